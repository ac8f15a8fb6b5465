import { times } from '../numerics/arrays'
import { binomialInterval } from '../numerics/intervals'
import type { Interval } from '../values'
import { wrongness } from './tally'
import type { Decoders } from './repetition'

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

function largestMagnitude(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-6)
}

/** The error among the most confident records, as more and more are kept. */
export function postSelection(llr: Float64Array, labels: Int8Array | null): KeptPoint[] {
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

export function llrHistogram(
  { soft }: Decoders<Float64Array>,
  differs: (record: number) => boolean
): LlrHistogram {
  const reach = 1.001 * largestMagnitude(soft)
  const [agree, disagree] = times(2, () => new Array<number>(LLR_BINS).fill(0))
  soft.forEach(
    (llr, record) =>
      (differs(record) ? disagree : agree)[Math.floor(((llr + reach) / (2 * reach)) * LLR_BINS)]++
  )
  return { edges: times(LLR_BINS + 1, (i) => reach * ((2 * i) / LLR_BINS - 1)), agree, disagree }
}
