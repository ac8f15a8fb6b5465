import { quantiles, sum, times } from '../../numerics/arrays'

/** Two levels under Gaussian noise. Lists over time hold the values for I and then those for Q. */
export interface GaussianLevels {
  noise: 'gaussian'
  /** Taken off every trace first. */
  centre: number[]
  /** Makes the channels' noise equal and independent: I′ = a·I, and Q′ = b·I + c·Q. */
  mix: number[]
  /** How much of each earlier sample a sample repeats. What is left is white. */
  memory: number[]
  /** The low level in what is left, and the high one's distance from it. */
  base: number[]
  gap: number[]
  /** One over the white noise's standard deviation at each time. */
  precision: number[]
  /** Of a constant that is added to each mixed channel once a shot. */
  offsetVariance: number
}

export function mixInto(mixed: Float64Array, trace: Float64Array, centre: Float64Array, mix: number[]): void {
  const a = mix[0]
  const b = mix[1] ?? 0
  const c = mix[2] ?? 0
  if (mix.length === 1) for (let t = 0; t < trace.length; t++) mixed[t] = a * (trace[t] - centre[t])
  else
    for (let t = 0, q = trace.length / 2; q < trace.length; t++, q++) {
      const i = trace[t] - centre[t]
      mixed[t] = a * i
      mixed[q] = b * i + c * (trace[q] - centre[q])
    }
}

/** Takes from each sample what it repeats of earlier ones. */
export function forget(fresh: Float64Array, values: Float64Array, memory: number[], length: number): void {
  fresh.set(values)
  for (let k = 0; k < memory.length; k++) {
    const share = memory[k]
    for (let start = 0; start < values.length; start += length)
      for (let at = start + k + 1; at < start + length; at++) fresh[at] -= share * values[at - k - 1]
  }
}

/** How far an offset of 1 moves each whitened sample. */
export function offsetLoads({ memory, precision }: GaussianLevels): Float64Array {
  return Float64Array.from(precision, (own, t) => own * (1 - sum(memory.slice(0, t))))
}

/** Turns traces into white noise of variance 1, around 0 on the low level and around `gap` on the high one. */
export class Whitener {
  readonly gap: Float64Array
  private readonly centre: Float64Array
  private readonly base: Float64Array
  private readonly precision: Float64Array
  private readonly mixed: Float64Array
  private readonly white: Float64Array

  constructor(private readonly levels: GaussianLevels) {
    const { centre, base, gap, precision } = levels
    this.precision = Float64Array.from(gap, (_, i) => precision[i % precision.length])
    this.gap = this.precision.map((own, i) => own * gap[i])
    this.centre = Float64Array.from(centre)
    this.base = Float64Array.from(base)
    this.mixed = new Float64Array(gap.length)
    this.white = new Float64Array(gap.length)
  }

  /** The result is overwritten by the next one. */
  of(trace: Float64Array): Float64Array {
    mixInto(this.mixed, trace, this.centre, this.levels.mix)
    return this.ofMixed(this.mixed)
  }

  ofMixed(mixed: Float64Array): Float64Array {
    const { white, base, precision, levels } = this
    if (levels.memory.length > 0) forget(white, mixed, levels.memory, levels.precision.length)
    const fresh = levels.memory.length > 0 ? white : mixed
    for (let i = 0; i < white.length; i++) white[i] = (fresh[i] - base[i]) * precision[i]
    return white
  }
}

/** The weights on the channels as they were recorded that match these on the mixed ones. */
export function unmixed(weights: number[], [a, b, c]: number[]): number[] {
  if (b === undefined) return weights.map((weight) => a * weight)
  const length = weights.length / 2
  return [
    ...times(length, (t) => a * weights[t] + b * weights[length + t]),
    ...weights.slice(length).map((q) => c * q)
  ]
}

/** The weights on a trace that give, up to a constant, what these give on the whitened trace. */
export function weightsOnSignal({ memory, precision, mix }: GaussianLevels, weights: number[]): number[] {
  const { length } = precision
  const fresh = weights.map((weight, i) => weight * precision[i % length])
  const later = (i: number): number =>
    sum(memory.map((share, k) => ((i % length) + k + 1 < length ? share * fresh[i + k + 1] : 0)))
  return unmixed(
    fresh.map((weight, i) => weight - later(i)),
    mix
  )
}

/** How many samples pass before the gap between the levels has half its usual power. */
export function ringUpTime({ gap, precision }: GaussianLevels): number {
  const power = precision.map((_, t) => gap[t] ** 2 + (gap[precision.length + t] ?? 0) ** 2)
  const [usual] = quantiles(power, null, [0.5])
  return power.findIndex((own) => own >= usual / 2)
}
