import type { Calibration } from '../calibration/calibration'
import { mismatchWarnings } from '../calibration/diagnostics/mismatch'
import { shotsSample, type Sample } from '../shots/sample'
import { times } from '../numerics/arrays'
import { binomialInterval } from '../numerics/intervals'
import { pairedPValue } from '../numerics/significance'
import { formatCount, formatPercent } from '../numbers'
import { inheritedDoubts } from '../doubts'
import type { Interval, Warning } from '../values'
import type { Flips } from './hidden-markov'
import {
  isBalanced,
  overconfidenceWarnings,
  predictErrors,
  predictionWarnings,
  UNBALANCED
} from './prediction'
import { wrongness, type DecodedRecords } from './records'
import type { Records } from '../shots/records'
import type { DecodeSettings } from './settings'
import { perDecoder, type Decoders, type ErrorsAt } from './repetition'

export interface Disagreement extends Decoders<number> {
  /** Counted from 1. */
  record: number
  label: number | null
}

export interface KeptPoint {
  kept: number
  error: Interval
}

/** What decoding a set of records showed. The records' own results are in `DecodedRecords`. */
export interface Decoding {
  settings: DecodeSettings
  records: number
  qubits: number
  missingOutcomes: number
  flips: Flips | null
  decidedPlus: Decoders<number>
  disagreements: number
  /** The first few, with each decoder's LLR. */
  firstDisagreements: Disagreement[]
  /** How many records have a soft LLR in each bin; by whether the decoders agree. */
  llrHistogram: { edges: number[]; agree: number[]; disagree: number[] }
  /** Only with known labels. */
  measured: ErrorsAt[] | null
  predicted: ErrorsAt[] | null
  paired: { onlyThresholdedWrong: number; onlySoftWrong: number; pValue: number } | null
  /** Measured with labels; otherwise what the posteriors claim. */
  postSelection: Decoders<KeptPoint[]>
  warnings: Warning[]
}

const LISTED_DISAGREEMENTS = 100
const MOST_PREDICTED_QUBITS = 50
const NOTABLE_PREPARATION_ERROR = 0.02
const LLR_BINS = 60
const CONFIDENCE_LEVELS = 4096

function countWhere(length: number, test: (index: number) => boolean): number {
  let count = 0
  for (let i = 0; i < length; i++) if (test(i)) count++
  return count
}

function largestMagnitude(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-6)
}

/** The error among the most confident records, as more and more are kept. */
function postSelection(llr: Float64Array, labels: Int8Array | null): KeptPoint[] {
  const scale = (CONFIDENCE_LEVELS - 1) / largestMagnitude(llr)
  const records = new Float64Array(CONFIDENCE_LEVELS)
  const wrong = new Float64Array(CONFIDENCE_LEVELS)
  llr.forEach((value, record) => {
    if (labels && labels[record] < 0) return
    const level = Math.round(Math.abs(value) * scale)
    records[level]++
    wrong[level] += labels ? wrongness(value, labels[record]) : 1 / (1 + Math.exp(Math.abs(value)))
  })
  const total = records.reduce((a, b) => a + b)
  const points: KeptPoint[] = []
  for (let level = CONFIDENCE_LEVELS - 1, kept = 0, errors = 0; kept < total; level--) {
    kept += records[level]
    errors += wrong[level]
    if (kept < total && kept / total < (points.at(-1)?.kept ?? 0.075) + 0.025) continue
    const rate = errors / kept
    points.push({
      kept: kept / total,
      error: labels ? binomialInterval(errors, kept) : { value: rate, low: rate, high: rate }
    })
  }
  return points
}

function llrHistogram(
  { soft }: Decoders<Float64Array>,
  differs: (record: number) => boolean
): Decoding['llrHistogram'] {
  const reach = 1.001 * largestMagnitude(soft)
  const [agree, disagree] = times(2, () => new Array<number>(LLR_BINS).fill(0))
  soft.forEach(
    (llr, record) =>
      (differs(record) ? disagree : agree)[Math.floor(((llr + reach) / (2 * reach)) * LLR_BINS)]++
  )
  return { edges: times(LLR_BINS + 1, (i) => reach * ((2 * i) / LLR_BINS - 1)), agree, disagree }
}

function outcomesOf({ width, x, y }: Records, position: number): Sample {
  const count = x.length / width
  const stride = Math.ceil(count / 100_000)
  const present = times(Math.ceil(count / stride), (i) => i * stride * width + position).filter((at) =>
    Number.isFinite(x[at] + (y?.[at] ?? 0))
  )
  return shotsSample(
    present.map((at) => x[at]),
    y && present.map((at) => y[at])
  )
}

function mismatches(records: Records, calibrations: Calibration[]): Warning[] {
  const samples = times(records.width, (position) => outcomesOf(records, position))
  return calibrations.flatMap((calibration, n) => {
    const own = (calibrations.length === 1 ? samples : [samples[n]]).filter(({ x }) => x.length > 0)
    return own.length === 0
      ? []
      : mismatchWarnings(
          calibration,
          own,
          calibrations.length === 1 ? 'these records' : `qubit ${n + 1} of the records`
        )
  })
}

export function summariseDecoding(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings,
  decoded: DecodedRecords
): Decoding {
  const { width } = records
  const { llr, outcomeBit } = decoded
  const count = llr.soft.length
  const labelled = records.labels
    ? countWhere(count, (record) => (records.labels as Int8Array)[record] >= 0)
    : 0
  const labels = labelled > 0 ? records.labels : null
  const differs = (record: number): boolean => llr.soft[record] > 0 !== llr.thresholded[record] > 0
  const missing = times(width, (n) => countWhere(count, (record) => outcomeBit[record * width + n] < 0))
  const missingOutcomes = missing.reduce((a, b) => a + b)

  const firstDisagreements: Disagreement[] = []
  for (let record = 0; record < count && firstDisagreements.length < LISTED_DISAGREEMENTS; record++) {
    if (!differs(record)) continue
    const label = labels && labels[record] >= 0 ? labels[record] : null
    firstDisagreements.push({ record: record + 1, label, ...perDecoder((decoder) => llr[decoder][record]) })
  }

  const measured =
    labels &&
    times(width, (n) => ({
      qubits: n + 1,
      ...perDecoder((decoder) => binomialInterval(decoded.errors[decoder][n], labelled))
    }))
  const plusShare = countWhere(count, (record) => labels?.[record] === 1) / labelled
  const wantsPrediction = labels !== null && !settings.repeated && width <= MOST_PREDICTED_QUBITS
  const canPredict = wantsPrediction && isBalanced(plusShare, labelled)
  const predicted = canPredict
    ? predictErrors(
        calibrations,
        missing.map((each) => each / count),
        settings
      )
    : null
  // A tied record gets a fair coin's decision, here its parity, so that ties do not drop out of the test.
  const isWrong = (values: Float64Array, record: number, label: number): boolean =>
    wrongness(values[record], label) + (record % 2) / 2 >= 1
  const onlyWrong = perDecoder((decoder) =>
    countWhere(count, (record) => {
      const label = labels?.[record] ?? -1
      return (
        label >= 0 &&
        isWrong(llr[decoder], record, label) &&
        !isWrong(llr[decoder === 'soft' ? 'thresholded' : 'soft'], record, label)
      )
    })
  )

  const warnings = [
    ...inheritedDoubts(calibrations),
    ...mismatches(records, calibrations),
    ...(measured && predicted ? predictionWarnings(measured, predicted, plusShare, missingOutcomes > 0) : []),
    ...(labels && settings.repeated
      ? overconfidenceWarnings(llr.soft, labels, decoded.errors.soft[width - 1])
      : []),
    ...(wantsPrediction && !canPredict ? [UNBALANCED] : [])
  ]
  const shared = decoded.sharedPreparationError
  if (shared && shared.minus + shared.plus > NOTABLE_PREPARATION_ERROR) {
    warnings.push({
      code: 'shared-preparation',
      message: `All readouts of a record share one preparation, which the calibration's model takes to be wrong for ${formatPercent(shared.minus, 2)} of − and ${formatPercent(shared.plus, 2)} of +. LLRs refer to the intended state, so no number of readouts removes that error.`
    })
  }
  if (missingOutcomes > 0) {
    warnings.push({
      code: 'missing-outcomes',
      message: `Missing outcomes: ${formatCount(missingOutcomes)} of ${formatCount(count * width)}. Each counts as no information.`
    })
  }
  return {
    settings,
    records: count,
    qubits: width,
    missingOutcomes,
    flips: decoded.flips,
    decidedPlus: perDecoder((decoder) => countWhere(count, (record) => llr[decoder][record] > 0)),
    disagreements: countWhere(count, differs),
    firstDisagreements,
    llrHistogram: llrHistogram(llr, differs),
    measured,
    predicted,
    paired: labels && {
      onlyThresholdedWrong: onlyWrong.thresholded,
      onlySoftWrong: onlyWrong.soft,
      pValue: pairedPValue(onlyWrong.thresholded, onlyWrong.soft)
    },
    postSelection: perDecoder((decoder) => postSelection(llr[decoder], labels)),
    warnings
  }
}
