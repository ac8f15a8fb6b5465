import { channelSampler, REPLICATES, tailShare } from '../calibration/bootstrap'
import { hasWarning, type Calibration } from '../calibration/calibration'
import { heldOutChannel } from '../calibration/held-out'
import { cutsForCodes, heldOutPicker } from '../decoding/best-cut'
import { errorsInReplicate } from '../decoding/paired-cuts'
import { qubitsToReach, softErrors, type AnyDecoder } from '../decoding/repetition'
import { withDoubts } from '../doubts'
import { times } from '../numerics/arrays'
import { percentileInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import { binaryChannel, thresholdErrors, withEncodingError, type Channel } from '../readout/channel'
import { filterSentence } from '../traces/gain'
import { exactly, perDecoder, type Interval, type Pair, type ReportProgress, type Warning } from '../values'
import { NEAR_BOUNDARY, requireValidSettings, type CompareSettings, type Comparison } from './comparison'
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
  type CodePerformance
} from './evaluate'
import { heldOutMse } from './held-out-mse'
import { refitNoise } from './refit-noise'
import { predictRepeats } from './repeats'
import { isExtrapolated, tooFewShots } from './too-few-shots'
import { twoCutsOf } from './two-cuts'
import { hasSignificantGain, verdictOf } from './verdict'

const NO_GAIN: Warning = {
  code: 'no-gain',
  message: 'No gain to be had: on these shots soft decoding is not significantly better than thresholding.'
}

/** Compares the decoders on a calibration's held-out shots, with intervals from a paired bootstrap. */
export function compareHeldOut(
  calibration: Calibration,
  settings: CompareSettings,
  report: ReportProgress = () => {}
): Comparison {
  requireValidSettings(settings)
  const { maxQubits, encodingError, target, s0 } = settings
  const { scores, threshold, frame } = calibration
  // Two values are one bit: the folds' slightly different LLRs would only pass for soft information.
  const asSeen = (each: Channel): Channel => (frame.binary ? binaryChannel(thresholdErrors(each)) : each)
  const channel = asSeen(heldOutChannel(calibration))
  const isNoise = hasWarning(calibration, 'indistinguishable')
  const pick = heldOutPicker(calibration)
  const cutFor = cutsForCodes(pick, encodingError)
  const cutErrors = (qubits: number): Pair<number> => cutFor(qubits).errors
  // No number of qubits is quoted for noise, so there is no need to look for the target.
  const best = isNoise
    ? codePerformance(channel, cutErrors, encodingError, maxQubits, 'fine')
    : performanceToTarget(channel, cutErrors, settings, 1.5)
  const count = best.errors.soft.length

  const random = new Random(settings.seed, 300)
  const [drawChannel, pairedWith] = [channelSampler(scores), errorsInReplicate(scores)]
  const replicates = times(REPLICATES, () => {
    const drawn = drawChannel(random)
    const [usual, moved] = [thresholdErrors(drawn), pairedWith(drawn)]
    const errorsOf = (cut: ReturnType<typeof cutFor>): Pair<number> =>
      cut.threshold === threshold ? usual : moved(cut.errors)
    return { channel: asSeen(drawn), errorsOf }
  })
  const draws = replicates.map(({ channel: replicate, errorsOf }, i) => {
    if (i % 20 === 0) report(i / REPLICATES, 'Bootstrapping the intervals')
    return codePerformance(replicate, (qubits) => errorsOf(cutFor(qubits)), encodingError, count, 'coarse')
  })
  const interval = (of: (performance: CodePerformance) => number): Interval =>
    percentileInterval(of(best), draws.map(of), tailShare(scores))
  const refit = refitNoise(scores)
  const rows = times(count, (n) => {
    const errors = perAnyDecoder((decoder) => interval((each) => each.errors[decoder][n]))
    const softOver = (decoder: AnyDecoder): Interval => {
      const ratio = interval((each) => each.errors.soft[n] / each.errors[decoder][n] || 0)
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
  })

  if (hasWarning(calibration, 'no-overlap')) {
    // With no error to resample, one qubit's bound is the exact one that the calibration states.
    const bound = calibration.error.mean.high * (1 - 2 * encodingError) + encodingError
    for (const decoder of ALL_DECODERS) rows[0][decoder].high = Math.max(rows[0][decoder].high, bound)
  }

  const needed = (decoder: AnyDecoder, edge: keyof Interval): number | null =>
    isNoise
      ? null
      : qubitsToReach(
          rows.map((row) => row[decoder][edge]),
          target
        )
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
  if (Math.abs(s0) > 0.95) findings.warnings.push(NEAR_BOUNDARY)
  if (!isNoise && !hasSignificantGain(rows.slice(0, Math.max(maxQubits, 5)), findings.shotSaving))
    findings.warnings.push(NO_GAIN)
  const ofFilter = calibration.traces && !isNoise ? filterSentence(calibration.traces) : ''
  const verdict = `${ofFilter && `${ofFilter} What follows is on top of that filter. `}${verdictOf(findings, rows)}`
  return { ...findings, verdict: withDoubts(verdict, findings.warnings) }
}
