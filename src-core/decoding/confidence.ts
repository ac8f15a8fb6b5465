import { sum, times } from '../numerics/arrays'
import { binomialInterval } from '../numerics/intervals'
import { quickExp } from '../numerics/quick'
import { exactly, type Decoders, type Interval } from '../values'
import { wrongness } from './tally'

export interface KeptPoint {
  kept: number
  error: Interval
}

/** How many records have a soft LLR in each bin; by whether the decoders agree. */
export interface LlrHistogram {
  edges: number[]
  agree: number[]
  disagree: number[]
}

const LLR_BINS = 60
const CONFIDENCE_LEVELS = 4096
/** A function that is called many times is compiled better than one long loop. */
const BLOCK = 4096

function largestMagnitude(values: Float64Array): number {
  let largest = 1e-6
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i])
  return largest
}

// These two add records and their errors to bins of |LLR|. One loop for both takes half as long again.

function addMeasured(
  llr: Float64Array,
  labels: Int8Array,
  scale: number,
  records: Float64Array,
  wrong: Float64Array
): void {
  for (let record = 0; record < llr.length; record++) {
    if (labels[record] < 0) continue
    const level = (Math.abs(llr[record]) * scale + 0.5) | 0
    records[level]++
    wrong[level] += wrongness(llr[record], labels[record])
  }
}

function addClaimed(llr: Float64Array, scale: number, records: Float64Array, wrong: Float64Array): void {
  for (let record = 0; record < llr.length; record++) {
    const size = Math.abs(llr[record])
    const level = (size * scale + 0.5) | 0
    records[level]++
    wrong[level] += 1 / (1 + quickExp(size))
  }
}

/** The error among the most confident records, as more and more are kept. */
export function postSelection(llr: Float64Array, labels: Int8Array | null): KeptPoint[] {
  const scale = (CONFIDENCE_LEVELS - 1) / largestMagnitude(llr)
  const records = new Float64Array(CONFIDENCE_LEVELS)
  const wrong = new Float64Array(CONFIDENCE_LEVELS)
  for (let from = 0; from < llr.length; from += BLOCK) {
    const some = llr.subarray(from, from + BLOCK)
    if (labels) addMeasured(some, labels.subarray(from, from + BLOCK), scale, records, wrong)
    else addClaimed(some, scale, records, wrong)
  }
  const total = sum(records)
  const points: KeptPoint[] = []
  for (let level = CONFIDENCE_LEVELS - 1, kept = 0, errors = 0; kept < total; level--) {
    kept += records[level]
    errors += wrong[level]
    if (kept < total && kept / total < (points.at(-1)?.kept ?? 0.075) + 0.025) continue
    points.push({
      kept: kept / total,
      error: labels ? binomialInterval(errors, kept) : exactly(errors / kept)
    })
  }
  return points
}

export function llrHistogram({ soft, thresholded }: Decoders<Float64Array>): LlrHistogram {
  const reach = 1.001 * largestMagnitude(soft)
  const counts = new Float64Array(2 * LLR_BINS)
  for (let record = 0; record < soft.length; record++) {
    const differs = +(soft[record] > 0) ^ +(thresholded[record] > 0)
    counts[differs * LLR_BINS + ((((soft[record] + reach) / (2 * reach)) * LLR_BINS) | 0)]++
  }
  return {
    edges: times(LLR_BINS + 1, (i) => reach * ((2 * i) / LLR_BINS - 1)),
    agree: [...counts.subarray(0, LLR_BINS)],
    disagree: [...counts.subarray(LLR_BINS)]
  }
}
