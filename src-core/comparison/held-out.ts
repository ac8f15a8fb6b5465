import { hasWarning, type Calibration } from '../calibration/calibration'
import { heldOutChannel, scoresAsChannel } from '../calibration/held-out'
import { DECODERS, perDecoder, qubitsToReach, softErrors } from '../decoding/repetition'
import { withDoubts } from '../doubts'
import { times } from '../numerics/arrays'
import { percentileInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import { formatCount, formatRate } from '../numbers'
import { hasSignificantGain, verdictOf } from './verdict'
import { binaryChannel, thresholdErrors, withEncodingError, type Channel } from '../readout/channel'
import { exactly, type Interval, type ReportProgress, type Warning } from '../values'
import { channelSampler, REPLICATES } from '../calibration/bootstrap'
import { requireValidSettings, type CompareSettings, type Comparison, type RepetitionRow } from './comparison'
import { chernoffRatio, codePerformance, CURVE_S0, performanceToTarget } from './evaluate'
import { heldOutMse } from './held-out-mse'

/** An interval that spans more than this factor amounts to about three observed errors. */
const EXTRAPOLATED_SPAN = 10
const SETTLED_SPAN = 4

function spanOf({ low, high }: Interval): number {
  return Math.log(high / Math.max(low, 1e-300))
}

function tooFewShots(
  rows: RepetitionRow[],
  { qubitsNeeded, settings }: Pick<Comparison, 'qubitsNeeded' | 'settings'>,
  calibration: Calibration
): Warning[] {
  const shaky = DECODERS.flatMap((decoder) => {
    const row = rows[(qubitsNeeded[decoder] ?? 0) - 1]
    // A wide interval that lies wholly below the target still settles the question.
    return row?.extrapolated[decoder] && row[decoder].high > settings.target ? [spanOf(row[decoder])] : []
  })
  if (shaky.length === 0) return []
  const shots = Math.min(calibration.shots.minus, calibration.shots.plus)
  const enough = shots * Math.min(100, (Math.max(...shaky) / Math.log(SETTLED_SPAN)) ** 2)
  return [
    {
      code: 'too-few-shots-for-target',
      message: `Too few shots for a target of ${formatRate(settings.target)}: that error is an extrapolation, uncertain by over a factor of 10. About ${formatCount(Number(enough.toPrecision(1)))} shots a state would settle it to within a factor of 2.`
    }
  ]
}

/** Compares the decoders on a calibration's held-out shots, with intervals from a paired bootstrap. */
export function compareHeldOut(
  calibration: Calibration,
  settings: CompareSettings,
  report: ReportProgress = () => {}
): Comparison {
  requireValidSettings(settings)
  const { maxQubits, encodingError, target, s0 } = settings
  // Two values are one bit: the folds' slightly different LLRs would only pass for soft information.
  const asSeen = (each: Channel): Channel =>
    calibration.frame.binary ? binaryChannel(thresholdErrors(each)) : each
  const channel = asSeen(heldOutChannel(calibration))
  const isNoise = hasWarning(calibration, 'indistinguishable')
  // No number of qubits is quoted for noise, so there is no need to look for the target.
  const best = isNoise
    ? codePerformance(channel, encodingError, maxQubits, 'fine')
    : performanceToTarget(channel, settings, 1.5)
  const count = best.errors.soft.length

  const random = new Random(settings.seed, 300)
  const drawChannel = channelSampler(calibration.scores)
  const replicates = times(REPLICATES, () => asSeen(drawChannel(random)))
  const draws = replicates.map((replicate, i) => {
    if (i % 20 === 0) report(i / REPLICATES, 'Bootstrapping the intervals')
    return codePerformance(replicate, encodingError, count, 'coarse')
  })
  const interval = (of: (performance: typeof best) => number): Interval =>
    percentileInterval(of(best), draws.map(of))
  const rows = times(count, (n): RepetitionRow => {
    const errors = perDecoder((decoder) => interval((each) => each.errors[decoder][n]))
    return {
      qubits: n + 1,
      ...errors,
      ratio: interval((each) => each.errors.soft[n] / each.errors.thresholded[n] || 0),
      extrapolated: perDecoder((decoder) => spanOf(errors[decoder]) > Math.log(EXTRAPOLATED_SPAN))
    }
  })

  if (hasWarning(calibration, 'no-overlap')) {
    // With no error to resample, one qubit's bound is the exact one that the calibration states.
    const bound = calibration.error.mean.high * (1 - 2 * encodingError) + encodingError
    for (const decoder of DECODERS) rows[0][decoder].high = Math.max(rows[0][decoder].high, bound)
  }

  const needed = (decoder: 'soft' | 'thresholded', edge: keyof Interval): number | null =>
    isNoise
      ? null
      : qubitsToReach(
          rows.map((row) => row[decoder][edge]),
          target
        )
  const mseAt = (at: number): ReturnType<typeof heldOutMse> =>
    heldOutMse(calibration, channel, replicates, at)
  const findings = {
    settings,
    basis: calibration.plusShare ? ('model' as const) : ('held-out' as const),
    repetition: rows.slice(0, maxQubits),
    qubitsNeeded: perDecoder((decoder) => needed(decoder, 'value')),
    qubitsNeededRange: perDecoder((decoder) => ({
      low: needed(decoder, 'low'),
      high: needed(decoder, 'high')
    })),
    ...mseAt(s0),
    mseCurve: CURVE_S0.map((at) => ({ s0: at, ...mseAt(at).scaledMse })),
    chernoffInformation: perDecoder((decoder) => interval((each) => each.chernoff[decoder])),
    chernoffRatio: interval(chernoffRatio),
    otherModels: calibration.ranking
      .filter(({ weight }) => weight < 1)
      .map(({ model, scores }) => ({
        model,
        soft: softErrors([withEncodingError(scoresAsChannel(scores), encodingError)], maxQubits, 'coarse')
      })),
    warnings: [...calibration.warnings]
  }
  // Between two decoders that both guess, or that both see only bits, any difference is noise or rounding.
  if (isNoise || calibration.frame.binary)
    Object.assign(findings, { shotSaving: exactly(0), chernoffRatio: exactly(1) })
  if (!isNoise) findings.warnings.push(...tooFewShots(rows, findings, calibration))
  if (Math.abs(s0) > 0.95) {
    findings.warnings.push({
      code: 'near-boundary',
      message:
        'Near s₀ = ±1 the large-N formulas for the MSE hold poorly, since the estimate is constrained there.'
    })
  }
  if (!isNoise && !hasSignificantGain(rows.slice(0, Math.max(maxQubits, 5)), findings.shotSaving)) {
    findings.warnings.push({
      code: 'no-gain',
      message:
        'No gain to be had: on these shots soft decoding is not significantly better than thresholding.'
    })
  }
  return { ...findings, verdict: withDoubts(verdictOf(findings, rows), findings.warnings) }
}
