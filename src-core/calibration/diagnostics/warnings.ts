import { thresholdErrors } from '../../readout/channel'
import { formatCount, formatPercent } from '../../numbers'
import { STATE_SIGN, STATES, type Warning } from '../../values'
import type { Calibration } from '../calibration'
import { logLoss, scoredShots } from '../held-out'
import { rivalSolutions, unlabelled } from '../unlabelled/warnings'
import { isMisfit } from './histogram'
import { overconfidence } from './reliability'

type Findings = Omit<Calibration, 'warnings'>
type Check = (findings: Findings) => Warning | null

const FEW_SHOTS = 1000

/** The axis is chosen on all shots, which flatters pure noise a little; hence the strict 3.5σ. */
function areIndistinguishable({ error, scores }: Findings): boolean {
  const shots = scoredShots(scores)
  // Were the states alike, both would read + equally often; with rare photons that is far from half the time.
  const plusRate =
    (error.minus.value * shots.minus + (1 - error.plus.value) * shots.plus) / (shots.minus + shots.plus)
  const standardError = Math.sqrt(plusRate * (1 - plusRate) * (1 / shots.minus + 1 / shots.plus)) / 2
  return error.mean.value > 0.5 - 3.5 * standardError && logLoss(scores).high > 0.99
}

const indistinguishable: Check = (findings) =>
  areIndistinguishable(findings)
    ? {
        code: 'indistinguishable',
        message:
          'The two states cannot be told apart: the error is consistent with guessing. Check the state labels and the signal column.'
      }
    : null

const alreadyThresholded: Check = ({ frame }) =>
  frame.binary
    ? {
        code: 'already-thresholded',
        message:
          'The signal takes only two values, so the data is already thresholded and has no soft information. Import the analog signal instead.'
      }
    : null

const fewShots: Check = ({ shots }) => {
  const fewest = Math.min(shots.minus, shots.plus)
  if (fewest >= FEW_SHOTS) return null
  return {
    code: 'few-shots',
    message: `There are few shots: only ${formatCount(fewest)} for one state. The tails are poorly known and the intervals are wide. Take at least ${formatCount(FEW_SHOTS)} a state.`
  }
}

const noOverlap: Check = ({ scores, error }) => {
  const misread = thresholdErrors(scores)
  const clean = STATES.filter((state) => misread[state] === 0)
  if (clean.length === 0) return null
  const [subject, bound] =
    clean.length === 2
      ? ['No overlap was observed: no shot', error.mean]
      : [`No ${STATE_SIGN[clean[0]]} shot`, error[clean[0]]]
  return {
    code: clean.length === 2 ? 'no-overlap' : 'no-errors-in-one-state',
    message: `${subject} was misread, so that error has only an upper bound, ${formatPercent(bound.high, 2)}. Best values assume half a misread shot.`
  }
}

const misfit: Check = ({ goodness, settings }) =>
  isMisfit(goodness)
    ? {
        code: 'misfit',
        message: `The ${settings.model} model is a misfit: χ² is ${goodness.chiSquare.toFixed(0)} for ${goodness.bins} bins. Look at the residuals${settings.model === 'auto' ? '' : ', and try auto'}.`
      }
    : null

const physicalMisfit: Check = ({ ranking, merit, settings, plusShare }) => {
  const physical = ranking.find(({ model }) => model === merit.physicalModel)
  if (!physical || physical.model === settings.model || !isMisfit(physical.goodness)) return null
  const effect = plusShare
    ? 'Take them as rough: their intervals leave out that misfit.'
    : 'They allow for a third blob or heavy tails, and their intervals are widened for any misfit that is left.'
  return {
    code: 'physical-misfit',
    message: `The SNR and the split of the error by cause come from the ${physical.model} model, which does not describe these shots well. ${effect} The counted errors and those of codes do not depend on them; predicted repeats do.`
  }
}

const physicalAmbiguous: Check = ({ merit: { physicalModel, rivalModel } }) => {
  if (!rivalModel) return null
  const remedy =
    rivalModel === 'peak'
      ? 'If O is the peak of a trace, choose that model'
      : 'Choose the one that suits the readout'
  return {
    code: 'physical-ambiguous',
    message: `The SNR and the split of the error by cause come from the ${physicalModel} model, but the ${rivalModel} model fits these shots as well and gives other figures. The intervals span both. ${remedy}. The error rates do not depend on this.`,
    hint: { model: rivalModel }
  }
}

const clipped: Check = ({ frame }) =>
  frame.clipped > 0
    ? {
        code: 'clipped',
        message: `The signal saturates: ${formatPercent(frame.clipped, 2)} of the shots sit at the end of its range. The held-out error rates hold, but the fitted curves and the SNR do not. Lower the gain if you can.`
      }
    : null

const tailMisfit: Check = ({ reliability, settings }) => {
  const found = overconfidence(reliability)
  return (
    found && {
      code: 'tail-misfit',
      message: `Misfit in the tails: ${formatCount(found.wrong)} confident held-out shots were wrong where the model expects ${found.claimed.toFixed(1)}. Soft decoding with it can be worse than thresholding${settings.model === 'auto' ? '' : '; try auto'}.`
    }
  )
}

const leakage: Check = ({ merit, shots }) => {
  const leaks = STATES.flatMap((state) => {
    const { value: fraction = 0, low = 0 } = merit.leakage?.[state] ?? {}
    return low > 0 && fraction >= 0.01 && fraction * shots[state] >= 15
      ? [`${formatPercent(fraction, 2)} of ${STATE_SIGN[state]} shots`]
      : []
  })
  if (leaks.length === 0) return null
  return {
    code: 'leakage',
    message: `Possible leakage: ${leaks.join(' and ')} lie in a third blob, away from both states. A higher level would do that, but so would a neighbour or a jump of the signal. The mixture model accounts for it.`
  }
}

const drift: Check = (findings) =>
  findings.drift && findings.drift.pValue < 1e-4 && findings.drift.largest > 0.15
    ? {
        code: 'drift',
        message: `The signal moves by up to ${findings.drift.largest.toFixed(2)} noise widths over the order of the shots. Check for drift, or for files from different qubits or settings.`
      }
    : null

export function calibrationWarnings(findings: Findings): Warning[] {
  const decisive = indistinguishable(findings) ?? alreadyThresholded(findings)
  const checks = decisive
    ? [fewShots]
    : [
        unlabelled,
        rivalSolutions,
        fewShots,
        noOverlap,
        clipped,
        tailMisfit,
        misfit,
        physicalMisfit,
        physicalAmbiguous,
        leakage,
        drift
      ]
  return [decisive, ...checks.map((check) => check(findings))].filter((warning) => warning !== null)
}
