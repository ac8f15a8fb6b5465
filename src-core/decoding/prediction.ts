import type { Calibration } from '../calibration/calibration'
import { channelSampler, tailShare } from '../calibration/bootstrap'
import { heldOutChannel } from '../calibration/held-out'
import { times } from '../numerics/arrays'
import { percentileInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import { logistic, Z95 } from '../numerics/elementary'
import { normalQuantile } from '../numerics/special'
import { formatCount, plural } from '../numbers'
import {
  binaryChannel,
  mixtureOf,
  thresholdErrors,
  withEncodingError,
  type Channel,
  type Distribution
} from '../readout/channel'
import {
  DECODERS,
  perDecoder,
  perState,
  type Decoders,
  type Interval,
  type Pair,
  type Warning
} from '../values'
import { encodedErrors, type BitReadout } from './best-cut'
import type { Precision } from './convolution'
import { errorsInReplicate } from './paired-cuts'
import type { DecodeSettings } from './settings'
import { softErrors, thresholdedError, type ErrorsAt } from './repetition'

const REPLICATES = 120
const FALSE_ALARM_RATE = 0.005
const OVERCONFIDENT = 1.25
const NO_OUTCOME: Distribution = { llr: [0], weight: [1], bit: [0], signal: [0] }

/** The thresholded errors with one calibration's `cuts`, which are placed for N = 1, 2, … */
function bestCutErrors(
  calibration: Calibration,
  cuts: BitReadout[],
  replicates: Channel[],
  encodingError: number
): Interval[] {
  const drawn = replicates.map(errorsInReplicate(calibration))
  return cuts.map((cut, n) => {
    const errorOf = (errors: Pair<number>): number =>
      thresholdedError(encodedErrors(errors, encodingError), n + 1)
    return percentileInterval(
      errorOf(cut.errors),
      drawn.map((errorsOf) => errorOf(errorsOf(cut))),
      tailShare(calibration.scores)
    )
  })
}

/**
 * The errors that independent qubits would give, from the calibrations and each qubit's fraction of missing outcomes.
 * That of `bestCuts` is given only where all qubits are alike, since others would need a convolution for each N.
 */
export function predictErrors(
  calibrations: Calibration[],
  missing: number[],
  settings: DecodeSettings,
  bestCuts?: BitReadout[]
): ErrorsAt[] {
  const alike = calibrations.length === 1 && missing.every((each) => each === 0)
  const errorsOf = (channels: Channel[], precision: Precision): Decoders<number[]> => {
    const soft = channels.map((channel) => withEncodingError(channel, settings.encodingError))
    const thresholded = soft.map((channel) => binaryChannel(thresholdErrors(channel)))
    // Two values are one bit: the folds' slightly different LLRs would only pass for soft information.
    const seen = {
      thresholded,
      soft: soft.map((channel, n) => (calibrations[n].frame.binary ? thresholded[n] : channel))
    }
    return perDecoder((decoder) => {
      const qubits = missing
        .slice(0, alike ? 1 : undefined)
        .map((probability, n) =>
          perState((state) => mixtureOf(seen[decoder][n % channels.length][state], NO_OUTCOME, probability))
        )
      return softErrors(qubits, missing.length, precision)
    })
  }
  const best = errorsOf(calibrations.map(heldOutChannel), missing.length <= 15 ? 'fine' : 'coarse')
  const random = new Random(settings.seed, 400)
  const samplers = calibrations.map(({ scores }) => channelSampler(scores))
  const replicates = times(REPLICATES, () => samplers.map((draw) => draw(random)))
  const draws = replicates.map((channels) => errorsOf(channels, 'coarse'))
  const moved =
    alike && bestCuts && bestCutErrors(calibrations[0], bestCuts, replicates.flat(), settings.encodingError)
  return missing.map((_, n) => ({
    qubits: n + 1,
    ...perDecoder((decoder) =>
      percentileInterval(
        best[decoder][n],
        draws.map((draw) => draw[decoder][n]),
        Math.min(...calibrations.map(({ scores }) => tailShare(scores)))
      )
    ),
    ...(moved && { bestCut: moved[n] })
  }))
}

export const UNBALANCED: Warning = {
  code: 'unbalanced-labels',
  message:
    'The records do not hold both logical states about equally often, so their error is not comparable with the prediction from the calibration, which is left out.'
}

/** The prediction averages over both logical states, so their fractions must be nearly equal, or those of a fair coin. */
export function isBalanced(plusShare: number, records: number): boolean {
  return Math.abs(plusShare - 0.5) <= Math.min(0.15, Math.max(0.025, 2 / Math.sqrt(records)))
}

/** One test over all N and both decoders, with Bonferroni's correction. Separate 95% intervals would often disagree by chance. */
export function predictionWarnings(
  measured: ErrorsAt[],
  predicted: ErrorsAt[],
  plusShare: number,
  hasMissing: boolean
): Warning[] {
  const bonferroni = -normalQuantile(FALSE_ALARM_RATE / (2 * DECODERS.length * measured.length)) / Z95
  // Unequal numbers of the two states move the measured error by at most this fraction.
  const slack = Math.abs(2 * plusShare - 1)
  const exceeds = (upper: Interval, lower: Interval): boolean =>
    upper.value - (1 + slack) * lower.value >
    bonferroni * Math.hypot(upper.value - upper.low, lower.high - lower.value)
  const first = measured.find((row, n) =>
    DECODERS.some(
      (decoder) =>
        exceeds(row[decoder], predicted[n][decoder]) || exceeds(predicted[n][decoder], row[decoder])
    )
  )
  if (!first) return []
  const cause =
    first.qubits === 1
      ? 'One qubit alone already differs, so the calibration or η does not match these records; the qubits may also not be independent.'
      : `The qubits are probably not independent: look for crosstalk, or for errors that they share${hasMissing ? ', or for outcomes that go missing together' : ''}.`
  return [
    {
      code: 'prediction-mismatch',
      message: `With ${plural(first.qubits, 'qubit')}, the measured error disagrees with the prediction from the calibration. ${cause}`
    }
  ]
}

/** Repeated readouts have no prediction, but their own posteriors say how many records should be wrong. */
export function overconfidenceWarnings(llr: Float64Array, labels: Int8Array, wrong: number): Warning[] {
  const claimed = llr.reduce(
    (total, each, record) => total + (labels[record] < 0 ? 0 : logistic(-Math.abs(each))),
    0
  )
  if (wrong < OVERCONFIDENT * claimed + 4 * Math.sqrt(claimed + 1)) return []
  return [
    {
      code: 'overconfident',
      message: `The posteriors are too sure: they expect ${formatCount(claimed)} of these records to be wrong, and ${formatCount(wrong)} are. Quote the measured error. If the records are prepared worse than the calibration, add that as η.`
    }
  ]
}
