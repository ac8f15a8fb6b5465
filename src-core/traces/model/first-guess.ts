import { dot, minBy, quantiles, rankedAt, sum, times } from '../../numerics/arrays'
import { accumulate, byState, directionOf, meanGap, meanTrace, type Batch } from '../batch'

// Rough paths from which the fit starts. `centred` holds the traces less their mean.

export interface Guess {
  /** Fills in when a shot seems to be on the high level. */
  high(shot: number, into: Float64Array): void
  /** The typical stay on it, in samples. */
  duration: number
}

/** Without labels, the shots are split across the pattern in which they vary most. + is the higher signal. */
export function steadyGuess({ labels, length }: Batch, centred: Float64Array[]): Guess {
  if (labels[0] >= 0) return { high: (shot, into) => into.fill(labels[shot]), duration: 20 * length }
  const some = centred.slice(0, 1000)
  let pattern: Float64Array = some[0].map((_, at) => (at < length ? 1 : 0.7))
  for (let round = 0; round < 8; round++) {
    const size = Math.sqrt(dot(pattern, pattern)) || 1
    const shares = some.map((trace) => dot(trace, pattern) / size)
    pattern = meanTrace(some.map((trace, shot) => trace.map((value) => value * shares[shot])))
  }
  const [i, q = 0] = directionOf(pattern, length, 0, length)
  const sign = Math.sign(Math.abs(i) >= Math.abs(q) ? i : q)
  return {
    high: (shot, into) => into.fill(Number(sign * dot(centred[shot], pattern) > 0)),
    duration: 20 * length
  }
}

/** Means of `width` samples around each time, less their median, which stands in for the shot's offset. */
export function smoothed(trace: Float64Array, direction: number[], width: number): Float64Array {
  const length = trace.length / direction.length
  const sums = new Float64Array(length + 1)
  accumulate(trace, direction, sums)
  const means = new Float64Array(length)
  for (let t = 0; t < length; t++) {
    const from = Math.max(0, Math.min(t - (width >> 1), length - width))
    means[t] = (sums[from + width] - sums[from]) / width
  }
  const median = rankedAt(means.slice(), length >> 1)
  for (let t = 0; t < length; t++) means[t] -= median
  return means
}

function skewness(traces: Float64Array[]): number {
  let squares = 0
  let cubes = 0
  for (const trace of traces)
    for (let t = 0; t < trace.length; t++) {
      squares += trace[t] * trace[t]
      cubes += trace[t] * trace[t] * trace[t]
    }
  return (cubes * Math.sqrt(traces.length * traces[0].length)) / squares ** 1.5 || 0
}

/** Pulses skew the signal. Their direction and width are those that skew it most. */
export function pulseGuess(batch: Batch, centred: Float64Array[]): Guess & { pulsed: number } {
  const { labels, length, channels } = batch
  const isLabelled = labels[0] >= 0
  const count = Math.max(200, Math.ceil(4e4 / length))
  const some = { ...batch, traces: centred.slice(0, count), labels: labels.subarray(0, count) }
  const widths = [1, 2, 4, 8, 16, 32, 64, 128].filter((width) => width === 1 || width <= length / 6)
  const axes =
    channels === 1
      ? [[1]]
      : isLabelled
        ? [directionOf(meanGap({ ...batch, traces: centred }), length, 0, length)]
        : times(4, (i) => [Math.cos((i * Math.PI) / 4), Math.sin((i * Math.PI) / 4)])
  const tried = axes.flatMap((axis) =>
    widths.map((width) => ({
      axis,
      width,
      skew: skewness(some.traces.map((trace) => smoothed(trace, axis, width)))
    }))
  )
  const { axis, width, skew } = minBy(tried, (each) => -Math.abs(each.skew))
  let direction = axis.map((part) => (skew < 0 ? -part : part))
  let pulsed = 1
  if (isLabelled) {
    // The pulses move their state's mean, and make it the more varied one.
    const states = Object.values(byState(some)) as Float64Array[][]
    const power = states.map((traces) => {
      const means = traces.map((trace) => smoothed(trace, axis, width))
      const mean = meanTrace(means.length > 0 ? means : [new Float64Array(length)])
      return sum(means.map((each) => dot(each, each))) / means.length - dot(mean, mean)
    })
    pulsed = Number(power[1] >= power[0])
    const towardsPlus = directionOf(meanGap({ ...batch, traces: centred }), length, 0, length)
    direction = towardsPlus.map((part) => (pulsed ? part : -part))
  }
  const values = some.traces.flatMap((trace) => [...smoothed(trace, direction, width)])
  const [low, top] = quantiles(values, null, [0.16, 0.995])
  const level = Math.max(-2 * low, top / 2)
  return {
    pulsed,
    duration: Math.max(2 * width, length / 20),
    high(shot, into) {
      if (isLabelled && labels[shot] !== pulsed) into.fill(0)
      else smoothed(centred[shot], direction, width).forEach((value, t) => (into[t] = Number(value > level)))
    }
  }
}
