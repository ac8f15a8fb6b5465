import type { Calibration } from '../../calibration/calibration'
import { llrHistogram, postSelection } from '../../decoding/confidence'
import {
  isBalanced,
  overconfidenceWarnings,
  predictErrors,
  predictionWarnings,
  UNBALANCED
} from '../../decoding/prediction'
import { measuredLengths } from '../../decoding/record-lengths'
import { mismatches } from '../../decoding/record-mismatch'
import type { DecodedRecords } from '../../decoding/records'
import type { DecodeSettings } from '../../decoding/settings'
import { wrongness } from '../../decoding/tally'
import { inheritedDoubts } from '../../doubts'
import { formatCount } from '../../numbers'
import { sum, times } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import { pairedPValue } from '../../numerics/significance'
import type { Records } from '../../shots/records'
import { perDecoder, perState, type Warning } from '../../values'
import type { Decoding, Disagreement } from './result'

const LISTED_DISAGREEMENTS = 100
const MOST_PREDICTED_QUBITS = 50

// Each count has a loop of its own, since a test passed in would cost several times more on millions of records.

function countAboveZero(values: Float64Array): number {
  let count = 0
  for (let i = 0; i < values.length; i++) count += +(values[i] > 0)
  return count
}

/** How often a label or a bit has this value, among every `stride`th from `first` on. */
function countEqual(values: Int8Array, wanted: number, first = 0, stride = 1): number {
  let count = 0
  for (let i = first; i < values.length; i += stride) count += +(values[i] === wanted)
  return count
}

/** McNemar's test, on the labelled records that only one of two decoders gets wrong. */
function pairedTest(
  soft: Float64Array,
  other: Float64Array,
  labels: Int8Array
): { onlyOtherWrong: number; onlySoftWrong: number; pValue: number } {
  let onlyOtherWrong = 0
  let onlySoftWrong = 0
  for (let record = 0; record < labels.length; record++) {
    if (labels[record] < 0 || soft[record] * other[record] > 0) continue
    // A tied record gets a fair coin's decision, here its parity, so that ties do not drop out of the test.
    const coin = 0.5 * (record & 1)
    const isSoftWrong = wrongness(soft[record], labels[record]) + coin >= 1
    const isOtherWrong = wrongness(other[record], labels[record]) + coin >= 1
    if (isSoftWrong === isOtherWrong) continue
    if (isSoftWrong) onlySoftWrong++
    else onlyOtherWrong++
  }
  return { onlyOtherWrong, onlySoftWrong, pValue: pairedPValue(onlyOtherWrong, onlySoftWrong) }
}

/** The calibrations' warnings that say not to rely on their LLRs, each kind once. */
function againstPosteriors(calibrations: Calibration[]): Warning[] {
  return ['unlabelled', 'tail-misfit'].flatMap((code) => {
    const found = calibrations.flatMap(({ warnings }) => warnings).find((warning) => warning.code === code)
    return found ? { code, message: `In the calibration: ${found.message}` } : []
  })
}

export function summariseDecoding(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings,
  decoded: DecodedRecords
): Decoding {
  const { width } = records
  const { llr, outcomeBit, bestCut, repeated } = decoded
  const count = llr.soft.length
  const [minus, plus] = [0, 1].map((label) => (records.labels ? countEqual(records.labels, label) : 0))
  const labelled = minus + plus
  const labels = labelled > 0 ? records.labels : null
  const differs = (record: number): boolean => llr.soft[record] > 0 !== llr.thresholded[record] > 0
  const missing = times(width, (n) => countEqual(outcomeBit, -1, n, width))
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
      ...perDecoder((decoder) => binomialInterval(decoded.errors[decoder][n], labelled)),
      ...(bestCut && { bestCut: binomialInterval(bestCut.errors[n], labelled) })
    }))
  const plusShare = plus / labelled
  const wantsPrediction = labels !== null && !settings.repeated && width <= MOST_PREDICTED_QUBITS
  const canPredict = wantsPrediction && isBalanced(plusShare, labelled)
  const predicted = canPredict
    ? predictErrors(
        calibrations,
        missing.map((each) => each / count),
        settings,
        bestCut?.cuts.map(([first]) => first)
      )
    : null
  const paired = labels && pairedTest(llr.soft, llr.thresholded, labels)
  const pairedWithBestCut =
    labels &&
    bestCut &&
    (bestCut.llr === llr.thresholded ? paired : pairedTest(llr.soft, bestCut.llr, labels))

  const histogram = llrHistogram(llr)

  const warnings = [
    ...inheritedDoubts(calibrations),
    ...againstPosteriors(calibrations),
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
    decidedPlus: perDecoder((decoder) => countAboveZero(llr[decoder])),
    disagreements: sum(histogram.disagree),
    firstDisagreements,
    llrHistogram: histogram,
    measured,
    predicted,
    paired: paired && {
      onlyThresholdedWrong: paired.onlyOtherWrong,
      onlySoftWrong: paired.onlySoftWrong,
      pValue: paired.pValue
    },
    pairedWithBestCut: pairedWithBestCut && {
      onlyBestCutWrong: pairedWithBestCut.onlyOtherWrong,
      onlySoftWrong: pairedWithBestCut.onlySoftWrong,
      pValue: pairedWithBestCut.pValue
    },
    bestCutThresholds: bestCut?.cuts.at(-1)?.map(({ threshold }) => threshold) ?? null,
    postSelection: perDecoder((decoder) => postSelection(llr[decoder], labels)),
    warnings
  }
}
