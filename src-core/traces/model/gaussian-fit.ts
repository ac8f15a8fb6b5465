import { dot, quantiles, sum, times } from '../../numerics/arrays'
import { meanTrace, type Batch } from '../batch'
import { denoised } from '../denoise'
import { LevelMoments } from './level-moments'
import type { LevelsFit } from './model'
import { SampleMoments } from './sample-moments'
import { mixInto, offsetLoads, Whitener, type GaussianLevels } from './whitening'

/** The median of a squared standard normal number. */
const MEDIAN_SQUARE = 0.455
/** An offset is left out while its variance is below this share of what the noise alone would suggest. */
const FAINTEST_OFFSET = 0.3

/** From the steps between samples, in which the levels play little part. */
function mixOf({ traces, length, channels }: Batch, centre: Float64Array): number[] {
  let [ii, iq, qq] = [0, 0, 0]
  const some = traces.slice(0, 500)
  for (const trace of some) {
    const step = (at: number): number => trace[at] - trace[at - 1] - centre[at] + centre[at - 1]
    for (let t = 1; t < length; t++) {
      const i = step(t)
      const q = channels === 2 ? step(length + t) : 0
      ii += i * i
      iq += i * q
      qq += q * q
    }
  }
  // A dead channel must not be blown up.
  const [floor, size] = [1e-6 * (ii + qq) || 1, Math.sqrt(2 * some.length * length)]
  const a = size / Math.sqrt(ii + floor)
  const c = size / Math.sqrt(qq - iq ** 2 / (ii + floor) + floor)
  return channels === 1 ? [a] : [a, (-c * iq) / (ii + floor), c]
}

/** Where few shots are on one level, the gap stays as it was just before. */
function changingGap(seen: Float64Array, weights: number[], variances: number[]): Float64Array {
  const [inertia, { length }] = [2, weights]
  const held = new Float64Array(seen.length)
  seen.forEach((gap, at) => {
    const t = at % length
    held[at] = (weights[t] * gap + inertia * (t > 0 ? held[at - 1] : 0)) / (weights[t] + inertia)
  })
  return denoised(
    held,
    Float64Array.from(weights, (weight, t) => variances[t] / (weight + inertia))
  )
}

function steadyGap(seen: Float64Array, weights: number[], variances: number[]): Float64Array {
  const shares = weights.map((weight, t) => weight / variances[t])
  const { length } = shares
  const gaps = times(
    seen.length / length,
    (channel) => dot(shares, seen.subarray(channel * length)) / sum(shares)
  )
  return seen.map((_, at) => gaps[Math.floor(at / length)] || 0)
}

export class GaussianFit implements LevelsFit {
  levels: GaussianLevels
  /** The traces about their mean, with equal noise in the channels. */
  readonly mixed: Float64Array[]
  private readonly offsets: Float64Array[]
  private whitener!: Whitener
  private loads!: Float64Array
  private moments!: LevelMoments
  private sampleMoments: SampleMoments | null = null
  private white: Float64Array = new Float64Array(0)
  private seenOffsets: number[] = []
  private loadNorm = 0
  private logNorm = 0
  private isFitted: boolean

  /** `start` is a fit to traces like these. */
  constructor(
    private readonly batch: Batch,
    start?: GaussianLevels
  ) {
    const { traces, length, channels } = batch
    const centre = start ? Float64Array.from(start.centre) : meanTrace(traces)
    const mix = start?.mix ?? mixOf(batch, centre)
    const room = new Float64Array(traces.length * centre.length)
    this.mixed = traces.map((trace, shot) => {
      const own = room.subarray(shot * trace.length, (shot + 1) * trace.length)
      mixInto(own, trace, centre, mix)
      return own
    })
    this.offsets = traces.map(() => new Float64Array(channels))
    const zeros = times(centre.length, () => 0)
    const precision = times(length, () => 1)
    this.isFitted = start !== undefined
    this.levels = start ?? {
      noise: 'gaussian',
      centre: [...centre],
      mix,
      memory: [],
      base: zeros,
      gap: zeros,
      precision,
      offsetVariance: 0
    }
    this.prepare()
  }

  private prepare(): void {
    const { levels, batch } = this
    this.whitener = new Whitener(levels)
    this.loads = offsetLoads(levels)
    this.loadNorm = dot(this.loads, this.loads)
    this.logNorm =
      batch.channels *
      (sum(levels.precision.map(Math.log)) - Math.log1p(levels.offsetVariance * this.loadNorm) / 2)
    this.moments = new LevelMoments(batch.length, batch.channels)
    this.seenOffsets = []
  }

  weigh(shot: number, evidence: Float64Array): number {
    const { loads, levels, whitener } = this
    const white = (this.white = whitener.ofMixed(this.mixed[shot]))
    const { gap } = whitener
    const { length } = loads
    let squares = 0
    evidence.fill(0)
    for (let channel = 0; channel < this.batch.channels; channel++) {
      const offset = levels.offsetVariance > 0 ? this.offsets[shot][channel] : 0
      if (offset !== 0) squares += offset ** 2 / levels.offsetVariance
      for (let t = 0, at = channel * length; t < length; t++, at++) {
        const value = white[at] - loads[t] * offset
        const own = gap[at]
        evidence[t] += own * (value - 0.5 * own)
        squares += value * value
      }
    }
    return this.logNorm - squares / 2
  }

  absorb(shot: number, high: Float64Array): void {
    const { white, loads, loadNorm, levels } = this
    const { gap } = this.whitener
    const { length } = loads
    for (let channel = 0; channel < this.batch.channels; channel++) {
      let overlap = 0
      for (let t = 0, at = channel * length; t < length; t++, at++)
        overlap += loads[t] * (white[at] - high[t] * gap[at])
      // Before the first update the levels are unknown, and would pass for offsets.
      if (this.isFitted) this.seenOffsets.push(overlap ** 2 / loadNorm ** 2)
      this.offsets[shot][channel] = overlap / (loadNorm + 1 / levels.offsetVariance)
    }
    this.moments.add(this.mixed[shot], this.offsets[shot], high)
  }

  update(isSteady: boolean): void {
    const { moments, loadNorm, seenOffsets } = this
    const [{ shots }, { length }] = [moments, this.batch]
    if (this.sampleMoments?.shots !== shots)
      this.sampleMoments = new SampleMoments(this.mixed.slice(0, shots), length)
    moments.complete(this.sampleMoments)
    const memory = moments.memory()
    const variances = moments.variances(memory)
    const totals = moments.totals(memory)
    const weights = Array.from(moments.high, (high) => (high * (shots - high)) / shots + 1e-9)
    const seen = totals.high.map(
      (high, at) => (high - (totals.all[at] * moments.high[at % length]) / shots) / weights[at % length]
    )
    const gap = (isSteady ? steadyGap : changingGap)(seen, weights, variances)
    const base = totals.all.map((total, at) => (total - moments.high[at % length] * gap[at]) / shots)
    // The median passes over leaked shots, which would pass for large offsets.
    const excess =
      seenOffsets.length > 0 ? quantiles(seenOffsets, null, [0.5])[0] / MEDIAN_SQUARE - 1 / loadNorm : 0
    this.levels = {
      ...this.levels,
      memory,
      base: [...base],
      gap: [...gap],
      precision: variances.map((variance) => variance ** -0.5),
      offsetVariance: excess * loadNorm > FAINTEST_OFFSET ? excess : 0
    }
    this.isFitted = true
    this.prepare()
  }

  slopes(shot: number, high: Float64Array): number[] {
    const { white, loads } = this
    const { gap } = this.whitener
    const { length } = loads
    let onHigh = 0
    let onLow = 0
    let laterOnHigh = 0
    let laterOnLow = 0
    for (let channel = 0; channel < this.batch.channels; channel++) {
      const offset = this.offsets[shot][channel]
      for (let t = 0, at = channel * length; t < length; t++, at++) {
        const value = white[at] - loads[t] * offset
        const ownHigh = high[t] * gap[at] * (value - gap[at])
        const ownLow = (1 - high[t]) * gap[at] * value
        onHigh += ownHigh
        onLow += ownLow
        laterOnHigh += ownHigh * t
        laterOnLow += ownLow * t
      }
    }
    return [onHigh, onLow, laterOnHigh / length, laterOnLow / length]
  }
}
