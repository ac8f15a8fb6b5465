import { sum, times } from '../../numerics/arrays'
import { meanTrace, type Batch } from '../batch'
import { denoised } from '../denoise'
import type { CountLevels, LevelsFit } from './model'

/** A digitiser also gives whole numbers. Those of photons vary from bin to bin by as much as their mean. */
export function arePhotons({ areCounts, traces, length }: Batch): boolean {
  if (!areCounts) return false
  const some = traces.slice(0, 500)
  const mean = meanTrace(some)
  let squares = 0
  for (const trace of some)
    for (let t = 1; t < length; t++) squares += (trace[t] - trace[t - 1] - mean[t] + mean[t - 1]) ** 2
  const ratio = squares / (some.length * (2 * sum(mean) - mean[0] - mean[length - 1]))
  return ratio > 0.7 && ratio < 1.5
}

/** A bin's log-likelihood ratio of high to low is its count times the weight, plus the bias. */
export function countEvidence({ low, high }: CountLevels): { weights: Float64Array; bias: Float64Array } {
  return {
    weights: Float64Array.from(low, (mean, t) => Math.log(high[t] / mean)),
    bias: Float64Array.from(low, (mean, t) => mean - high[t])
  }
}

function meansOf(photons: Float64Array, shots: Float64Array, isSteady: boolean): number[] {
  const overall = (sum(photons) + 0.5) / (sum(shots) + 1)
  if (isSteady) return times(shots.length, () => overall)
  const seen = photons.map((count, t) => (count + overall) / (shots[t] + 1))
  const means = denoised(
    seen,
    shots.map((count, t) => Math.max(overall, seen[t]) / (count + 1))
  )
  return Array.from(means, (mean) => Math.max(mean, overall / 10))
}

export class CountFit implements LevelsFit {
  levels: CountLevels
  private evidence!: ReturnType<typeof countEvidence>
  private logLow!: Float64Array
  private sums!: Record<'lowShots' | 'highShots' | 'lowPhotons' | 'highPhotons', Float64Array>

  constructor(
    private readonly batch: Batch,
    start?: CountLevels
  ) {
    const ones = times(batch.length, () => 1)
    this.levels = start ?? { noise: 'poisson', low: ones, high: ones }
    this.prepare()
  }

  private prepare(): void {
    const [lowShots, highShots, lowPhotons, highPhotons] = times(4, () => new Float64Array(this.batch.length))
    this.sums = { lowShots, highShots, lowPhotons, highPhotons }
    this.evidence = countEvidence(this.levels)
    this.logLow = Float64Array.from(this.levels.low, Math.log)
  }

  weigh(shot: number, evidence: Float64Array): number {
    const [trace, { weights, bias }, { low }] = [this.batch.traces[shot], this.evidence, this.levels]
    let logLikelihood = 0
    for (let t = 0; t < trace.length; t++) {
      evidence[t] = trace[t] * weights[t] + bias[t]
      logLikelihood += trace[t] * this.logLow[t] - low[t]
    }
    return logLikelihood
  }

  absorb(shot: number, high: Float64Array): void {
    const [trace, { lowShots, highShots, lowPhotons, highPhotons }] = [this.batch.traces[shot], this.sums]
    for (let t = 0; t < trace.length; t++) {
      highShots[t] += high[t]
      lowShots[t] += 1 - high[t]
      highPhotons[t] += high[t] * trace[t]
      lowPhotons[t] += (1 - high[t]) * trace[t]
    }
  }

  update(isSteady: boolean): void {
    const { lowShots, highShots, lowPhotons, highPhotons } = this.sums
    const [low, high] = [meansOf(lowPhotons, lowShots, isSteady), meansOf(highPhotons, highShots, isSteady)]
    this.levels = { noise: 'poisson', low, high }
    this.prepare()
  }

  slopes(shot: number, high: Float64Array): number[] {
    const slopes = [0, 0, 0, 0]
    this.batch.traces[shot].forEach((count, t, { length }) => {
      const onHigh = high[t] * (count - this.levels.high[t])
      const onLow = (1 - high[t]) * (count - this.levels.low[t])
      slopes[0] += onHigh
      slopes[1] += onLow
      slopes[2] += (onHigh * t) / length
      slopes[3] += (onLow * t) / length
    })
    return slopes
  }
}
