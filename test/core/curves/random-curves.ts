import { linearSpace, logSpace, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'

/** Noisy points of a curve. */
export function noisy(x, curve, noise, seed = 1) {
  const random = new Random(seed, 1)
  return { x, y: x.map((at) => curve(at) + noise * random.normal()), sigma: x.map(() => noise) }
}

/** Random true parameters of a built-in model, and noisy points at even, uneven or logarithmic spacing in any unit. */
export function randomCurve(model, seed) {
  const random = new Random(seed)
  const between = (low, high) => low + (high - low) * random.uniform()
  const decades = (low, high) => low * (high / low) ** random.uniform()
  const isBenchmark = model.name.startsWith('rb')
  const span = isBenchmark ? decades(50, 5000) : decades(1e-8, 1e4)
  const count = isBenchmark ? 8 + random.below(20) : [31, 41, 61, 101][random.below(4)]
  const spacing = ['even', 'even', 'uneven', 'logarithmic'][random.below(4)]
  let x = linearSpace(0, span, count)
  if (spacing === 'uneven') x = times(count, () => between(0, span))
  if (spacing === 'logarithmic') x = logSpace(span / 100, span, count)
  if (isBenchmark) x = x.map(Math.ceil)
  const amplitude = between(0.25, 0.5) * (random.below(2) ? 1 : -1)
  const offset = random.below(5) ? 0.5 : between(-1000, 1000)
  const rate = decades(0.1, 8) / span
  const frequency = decades(0.3, 0.4 * count) / span
  const tone = (size) => [between(0, 7)].flatMap((phase) => [size * Math.cos(phase), size * Math.sin(phase)])
  const decay = [rate, offset, -2 * amplitude * rate]
  const second = Math.min(frequency + decades(0.5, 10) / span, (0.47 * count) / span)
  let truth = {
    t1: decay,
    echo: decay,
    rb: decay,
    'rb-interleaved': [rate, rate * between(0, 2), amplitude, offset],
    ramsey: [rate, frequency, ...tone(amplitude), offset],
    'ramsey-two-tones': [
      rate / 2,
      frequency,
      second,
      ...tone(amplitude / 2),
      ...tone(amplitude * between(0.2, 0.6)),
      offset
    ],
    rabi: [random.below(2) * rate * 0.4, frequency, between(0.45, 0.55) / frequency, amplitude, offset],
    lorentzian: [between(0.05, 0.95) * span, decades(1 / count, 0.7) * span, 2 * amplitude, offset]
  }[model.name]
  if (model.name === 'rabi' && random.below(3) === 0) x = x.map((at) => at - span / 2)
  if (model.name === 'lorentzian') {
    x = x.map((at) => at + 1000 * span)
    truth = truth.with(0, truth[0] + 1000 * span)
  }
  const isInterleaved =
    model.name === 'rb-interleaved' ? [...x.map(() => false), ...x.map(() => true)] : undefined
  if (isInterleaved) x = [...x, ...x]
  const noise = decades(0.005, 0.06)
  const sigma = x.map(() => noise * between(0.7, 1.3))
  const y = x.map((at, i) => model.value(at, truth, isInterleaved?.[i]) + sigma[i] * random.normal())
  return { points: { x, y, sigma, isInterleaved }, truth, span, spacing }
}
