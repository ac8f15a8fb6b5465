import { channelSampler, REPLICATES, tailShare } from '../../calibration/bootstrap'
import { hasWarning, type Calibration } from '../../calibration/calibration'
import { heldOutChannel } from '../../calibration/held-out'
import { cutsForCodes, heldOutPicker } from '../../decoding/best-cut'
import { errorsInReplicate } from '../../decoding/paired-cuts'
import { qubitsToReach, softErrors, type AnyDecoder, type WithBestCut } from '../../decoding/repetition'
import { withDoubts } from '../../doubts'
import { times } from '../../numerics/arrays'
import { percentileInterval } from '../../numerics/intervals'
import { Random } from '../../numerics/random'
import { binaryChannel, thresholdErrors, withEncodingError, type Channel } from '../../readout/channel'
import { filterSentence } from '../../traces/gain'
import {
  exactly,
  perDecoder,
  type Interval,
  type Pair,
  type ReportProgress,
  type Warning
} from '../../values'
import {
  ALL_DECODERS,
  chernoffRatio,
  codeCutOf,
  codePerformance,
  CURVE_S0,
  cutForEstimate,
  perAnyDecoder,
  performanceToTarget,
  quotedCut,
  replicatePerformance,
  type CodePerformance
} from './evaluate'
import { heldOutMse } from './held-out-mse'
import { refitNoise } from './refit-noise'
import { predictRepeats } from './repeats'
import type { Comparison, RepetitionRow } from './result'
import type { CompareSettings } from './settings'
import { isExtrapolated, tooFewShots } from './too-few-shots'
import { twoCutsOf } from './two-cuts'
import { hasSignificantGain, verdictOf, boundaryWarnings } from './verdict'

const NO_GAIN: Warning = {
  code: 'no-gain',
  message: 'No gain to be had: on these shots soft decoding is not significantly better than thresholding.'
}

const ROWS_IN_FULL = 30

/** Tries each size up to `inFull`. Beyond it, errors fall steadily enough to bisect up to `most`. */
function fewestThat(reaches: (qubits: number) => boolean, inFull: number, most: number): number | null {
  for (let qubits = 1; qubits <= inFull; qubits++) if (reaches(qubits)) return qubits
  if (!reaches(most)) return null
  let [fails, holds] = [inFull, most]
  while (holds - fails > 1) {
    const middle = (fails + holds) >> 1
    if (reaches(middle)) holds = middle
    else fails = middle
  }
  return holds
}

/** Compares the decoders on a calibration's held-out shots, with intervals from a paired bootstrap. */
export function compareHeldOut(
  calibration: Calibration,
  settings: CompareSettings,
  report: ReportProgress = () => {}
): Comparison {
  const { maxQubits, encodingError, target, s0 } = settings
  const { scores, frame } = calibration
  // Two values are one bit: the folds' slightly different LLRs would only pass for soft information.
  const asSeen = (each: Channel): Channel => (frame.binary ? binaryChannel(thresholdErrors(each)) : each)
  const channel = asSeen(heldOutChannel(calibration))
  const isNoise = hasWarning(calibration, 'indistinguishable')
  const pick = heldOutPicker(calibration)
  const cutFor = cutsForCodes(pick, encodingError)
  const cutErrors = (qubits: number): Pair<number> => cutFor(qubits).errors
  // No number of qubits is quoted for noise, so there is no need to look for the target.
  const best = isNoise
    ? codePerformance(channel, cutErrors, encodingError, maxQubits)
    : performanceToTarget(channel, cutErrors, settings, 1.5)
  const count = best.errors.soft.length

  const random = new Random(settings.seed, 300)
  const [drawChannel, pairedWith] = [channelSampler(scores), errorsInReplicate(calibration)]
  const replicates = times(REPLICATES, () => {
    const drawn = drawChannel(random)
    return { channel: asSeen(drawn), errorsOf: pairedWith(drawn) }
  })
  const draws = replicates.map(({ channel: replicate, errorsOf }, i) => {
    if (i % 20 === 0) report(i / REPLICATES, 'Bootstrapping the intervals')
    return replicatePerformance(replicate, (qubits) => errorsOf(cutFor(qubits)), encodingError, count)
  })
  const interval = (of: (performance: Pick<CodePerformance, 'chernoff'>) => number): Interval =>
    percentileInterval(of(best), draws.map(of), tailShare(scores))
  const refit = refitNoise(scores)
  const rowOf = (n: number): RepetitionRow & Required<WithBestCut<Interval>> => {
    const drawn = perAnyDecoder((decoder) => draws.map(({ errorOf }) => errorOf(decoder, n + 1)))
    const errors = perAnyDecoder((decoder) =>
      percentileInterval(best.errors[decoder][n], drawn[decoder], tailShare(scores))
    )
    const softOver = (decoder: AnyDecoder): Interval => {
      const ratio = percentileInterval(
        best.errors.soft[n] / best.errors[decoder][n] || 0,
        drawn.soft.map((soft, i) => soft / drawn[decoder][i] || 0),
        tailShare(scores)
      )
      return frame.binary ? ratio : refit.ofRatio(ratio, n + 1)
    }
    return {
      qubits: n + 1,
      ...errors,
      ratio: softOver('thresholded'),
      ratioToBestCut: softOver('bestCut'),
      cut: codeCutOf(cutFor(n + 1), encodingError, n + 1),
      extrapolated: perAnyDecoder((decoder) => isExtrapolated(errors[decoder]))
    }
  }
  // Beyond the first rows, only those are filled in that a count of qubits rests on.
  const rows = times(Math.min(count, Math.max(maxQubits, ROWS_IN_FULL)), rowOf)
  const inFull = rows.length

  if (hasWarning(calibration, 'no-overlap')) {
    // With no error to resample, one qubit's bound is the exact one that the calibration states.
    const bound = calibration.error.mean.high * (1 - 2 * encodingError) + encodingError
    for (const decoder of ALL_DECODERS) rows[0][decoder].high = Math.max(rows[0][decoder].high, bound)
  }

  const needed = (decoder: AnyDecoder, edge: keyof Interval): number | null => {
    if (isNoise) return null
    const reaches = (qubits: number): boolean =>
      (rows[qubits - 1] ??= rowOf(qubits - 1))[decoder][edge] <= target
    const qubits =
      edge === 'value' ? qubitsToReach(best.errors[decoder], target) : fewestThat(reaches, inFull, count)
    return qubits !== null && reaches(qubits) ? qubits : null
  }
  const mse = heldOutMse(calibration, channel, replicates)
  const findings = {
    settings,
    basis: calibration.plusShare ? ('model' as const) : ('held-out' as const),
    repetition: rows.slice(0, maxQubits),
    qubitsNeeded: perAnyDecoder((decoder) => needed(decoder, 'value')),
    qubitsNeededRange: perAnyDecoder((decoder) => ({
      low: needed(decoder, 'low'),
      high: needed(decoder, 'high')
    })),
    ...quotedCut(needed('bestCut', 'value'), cutFor, settings),
    ...(!isNoise && twoCutsOf(calibration, cutErrors, needed('bestCut', 'value'), settings)),
    ...mse.withSavings(s0, cutForEstimate(pick, s0)),
    mseCurve: CURVE_S0.map((at) => ({ s0: at, ...mse.at(at) })),
    chernoffInformation: perDecoder((decoder) => interval((each) => each.chernoff[decoder])),
    chernoffRatio: refit.ofRatio(interval(chernoffRatio), 1),
    otherModels: calibration.ranking
      .filter(({ weight }) => weight < 1)
      .map(({ model, scores }) => ({
        model,
        soft: softErrors([withEncodingError(heldOutChannel({ scores }), encodingError)], maxQubits, 'coarse')
      })),
    repeats: predictRepeats(calibration, settings),
    warnings: [...calibration.warnings]
  }
  // Between two decoders that both guess, or that both see only bits, any difference is noise or rounding.
  if (isNoise || frame.binary) {
    Object.assign(findings, { shotSaving: exactly(0), chernoffRatio: exactly(1) })
    findings.bestCutForEstimate.shotSaving = exactly(0)
  }
  if (!isNoise) findings.warnings.push(...tooFewShots(rows, findings, calibration))
  findings.warnings.push(...boundaryWarnings(s0))
  if (!isNoise && !hasSignificantGain(rows.slice(0, Math.max(maxQubits, 5)), findings.shotSaving))
    findings.warnings.push(NO_GAIN)
  const ofFilter = calibration.traces && !isNoise ? filterSentence(calibration.traces) : ''
  const verdict = `${ofFilter && `${ofFilter} What follows is on top of that filter. `}${verdictOf(findings, rows)}`
  return { ...findings, verdict: withDoubts(verdict, findings.warnings) }
}
