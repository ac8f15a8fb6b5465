import type { Calibration } from '../calibration/calibration'
import { times } from '../numerics/arrays'
import { binomialInterval } from '../numerics/intervals'
import { pairedPValue } from '../numerics/significance'
import { formatCount } from '../numbers'
import { inheritedDoubts } from '../doubts'
import { perState, type Pair, type Warning } from '../values'
import { llrHistogram, postSelection, type KeptPoint, type LlrHistogram } from './confidence'
import {
  isBalanced,
  overconfidenceWarnings,
  predictErrors,
  predictionWarnings,
  UNBALANCED
} from './prediction'
import { measuredLengths } from './record-lengths'
import { mismatches } from './record-mismatch'
import type { RepeatedFindings } from './repeated-findings'
import { wrongness, type DecodedRecords } from './records'
import type { Records } from '../shots/records'
import type { DecodeSettings } from './settings'
import { perDecoder, type Decoders, type ErrorsAt } from './repetition'

export interface Disagreement extends Decoders<number> {
  /** Counted from 1. */
  record: number
  label: number | null
}

/** What decoding a set of records showed. The records' own results are in `DecodedRecords`. */
export interface Decoding extends Partial<RepeatedFindings> {
  settings: DecodeSettings
  records: number
  qubits: number
  missingOutcomes: number
  /** For repeated readouts, as given or fitted; null for a rate that the records do not determine. */
  flips: Pair<number | null> | null
  decidedPlus: Decoders<number>
  disagreements: number
  /** The first few, with each decoder's LLR. */
  firstDisagreements: Disagreement[]
  llrHistogram: LlrHistogram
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

function countWhere(length: number, test: (index: number) => boolean): number {
  let count = 0
  for (let i = 0; i < length; i++) if (test(i)) count++
  return count
}

export function summariseDecoding(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings,
  decoded: DecodedRecords
): Decoding {
  const { width } = records
  const { llr, outcomeBit, repeated } = decoded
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
    measuredLengths(width).map((qubits, n) => ({
      qubits,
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
    ...(measured && labels && repeated
      ? overconfidenceWarnings(llr.soft, labels, decoded.errors.soft[measured.length - 1])
      : []),
    ...(wantsPrediction && !canPredict ? [UNBALANCED] : []),
    ...(repeated?.warnings ?? [])
  ]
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
    flips:
      repeated &&
      (settings.flips ?? perState((state) => repeated.findings.flipIntervals?.[state]?.value ?? null)),
    ...repeated?.findings,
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
