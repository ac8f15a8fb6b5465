// Simulated readouts for the calibration tests. Their true densities share no formula with the models.
import { calibrate } from '../../src-core/calibration/calibrate'
import { shotLlr } from '../../src-core/calibration/calibrated-readout'
import { valuesOf } from '../../src-core/shots/sample'
import { countAtOrBelow, times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { peakDistribution } from '../../src-core/readout/peak-distribution'
import { simulateTrace } from '../../src-core/readout/peak-traces'
import { prepare, simulateCounts, simulateDecayShot } from './shot-physics'
import { perState } from '../../src-core/values'

// A source is `(state, random) => O` or `(state, random) => [I, Q]`. It may carry its true LLR as `llr`.

const bell = (x, mean, sigma) => Math.exp(-0.5 * ((x - mean) / sigma) ** 2) / sigma
const PERFECT = { minus: 0, plus: 0 }

function preparedLlr(minus, plus, error) {
  return Math.log(
    ((1 - error.plus) * plus + error.plus * minus) / ((1 - error.minus) * minus + error.minus * plus)
  )
}

/** Unit noise about ∓`mean`. */
export function gaussian(mean = 2, preparationError = PERFECT) {
  const draw = (state, random) =>
    (prepare(state, preparationError, random) === 'plus' ? mean : -mean) + random.normal()
  return Object.assign(draw, { llr: (x) => preparedLlr(1, Math.exp(2 * mean * x), preparationError) })
}

export const TRANSMON = {
  mean: { minus: -1, plus: 4 },
  sigma: 1.1,
  decayRate: 0.12,
  preparationError: { minus: 0.01, plus: 0.03 }
}

export function decay(physics = TRANSMON) {
  const { mean, sigma, decayRate, preparationError } = physics
  const moments = times(100, (i) => (i + 0.5) / 100)
  const llr = (x) => {
    let plus = Math.exp(-decayRate) * bell(x, mean.plus, sigma)
    for (const t of moments) {
      const landing = mean.minus + t * (mean.plus - mean.minus)
      plus += (decayRate * Math.exp(-decayRate * t) * bell(x, landing, sigma)) / moments.length
    }
    return preparedLlr(bell(x, mean.minus, sigma), plus, preparationError)
  }
  return Object.assign((state, random) => simulateDecayShot(physics, state, random), { llr })
}

export const ION = {
  mean: { minus: 0.6, plus: 14 },
  switchRate: { minus: 0.02, plus: 0.08 },
  preparationError: { minus: 0.004, plus: 0.01 }
}

/** The law of the count, by stepping the master equation over state and photon number. */
function countLaw({ mean, switchRate }, start) {
  const steps = 20_000
  const size = Math.ceil(3 * Math.max(mean.minus, mean.plus)) + 30
  let law = perState((state) => Float64Array.from({ length: size }, (_, k) => +(state === start && k === 0)))
  for (let step = 0; step < steps; step++) {
    const now = law
    law = perState((state) => {
      const other = state === 'plus' ? 'minus' : 'plus'
      return now[state].map((p, k) => {
        const gained = mean[state] * (k > 0 ? now[state][k - 1] : 0) + switchRate[other] * now[other][k]
        return p + (gained - (mean[state] + switchRate[state]) * p) / steps
      })
    })
  }
  return law.minus.map((p, k) => p + law.plus[k])
}

export function counts(physics = ION) {
  let laws
  const llr = (k) => {
    laws ??= perState((state) => countLaw(physics, state))
    return preparedLlr(laws.minus[k], laws.plus[k], physics.preparationError)
  }
  return Object.assign((state, random) => simulateCounts(physics, state, random), { llr })
}

export function poisson(minus, plus, switchRate = PERFECT) {
  return counts({ mean: { minus, plus }, switchRate, preparationError: PERFECT })
}

export const SPIN = { snr: 30, pulseRatio: 4, binTime: 0.25, bins: 8 }

/** The largest bin of a simulated trace that rests at `baseline` and pulses to `baseline` + 2·`gain`. */
export function peak(shape = SPIN, gain = 1, baseline = -1) {
  const distribution = peakDistribution(shape)
  const out = new Float64Array(2)
  const llr = (x) => {
    distribution.densities((x - baseline) / gain - 1, out)
    return Math.log(out[1] / out[0])
  }
  const draw = (state, random) =>
    baseline + gain * (1 + Math.max(...simulateTrace(shape, state, random).binAverages))
  return Object.assign(draw, { llr })
}

/** Adds a Q that holds only noise. */
export function inPlane(source, sigma = 1) {
  return Object.assign((state, random) => [source(state, random), sigma * random.normal()], {
    llr: source.llr
  })
}

export function mapped(source, change) {
  return (state, random) => change(source(state, random), random)
}

/** Sends a share of the + shots to a third blob of unit noise. */
export function leaking(source, share, centre) {
  return (state, random) => {
    if (state === 'minus' || random.uniform() >= share) return source(state, random)
    return Array.isArray(centre) ? centre.map((each) => each + random.normal()) : centre + random.normal()
  }
}

export function mixed(source, plusShare) {
  return (_, random) => source(random.uniform() < plusShare ? 'plus' : 'minus', random)
}

export function studentNoise(random, degrees = 3) {
  return random.normal() / Math.sqrt((2 * random.gamma(degrees / 2)) / degrees)
}

export function sampleOf(shots) {
  const isPlane = Array.isArray(shots[0])
  return {
    x: Float64Array.from(shots, (shot) => (isPlane ? shot[0] : shot)),
    y: isPlane ? Float64Array.from(shots, (shot) => shot[1]) : null,
    weight: null,
    width: null
  }
}

/** `shots` is a number for both states, or a pair. */
export function simulate(source, shots, seed = 1) {
  return perState((state, row) => {
    const random = new Random(seed, 900 + row)
    return sampleOf(times(shots[state] ?? shots, () => source(state, random)))
  })
}

/** The same shots after `change(x, y)`, which gives O or [I, Q]. */
export function transformed(samples, change) {
  return perState((state) =>
    sampleOf(Array.from(samples[state].x, (x, i) => change(x, samples[state].y?.[i])))
  )
}

export function histogramOf({ x }, edges) {
  const weight = new Float64Array(edges.length - 1)
  for (const value of x) {
    const bin = countAtOrBelow(edges, value) - 1
    if (bin >= 0 && bin < weight.length) weight[bin]++
  }
  return {
    x: weight.map((_, i) => (edges[i] + edges[i + 1]) / 2),
    y: null,
    weight,
    width: weight.map((_, i) => edges[i + 1] - edges[i])
  }
}

export function histograms(samples, edges) {
  return perState((state) => histogramOf(samples[state], edges))
}

export function fit(samples, model = 'auto', settings = {}) {
  const names = (samples.minus ?? samples.unlabelled).y ? ['I', 'Q'] : ['O']
  return calibrate({ signal: { names, unit: '' }, samples, skipped: 0 }, { model, seed: 1, ...settings })
}

export function llrsOf(llr, samples) {
  return perState((state) => valuesOf(samples[state], llr))
}

export function fittedLlrs(calibration, samples) {
  return llrsOf(shotLlr(calibration, samples.minus.x.length + samples.plus.x.length), samples)
}

export function warningCodes({ warnings }) {
  return warnings.map(({ code }) => code)
}

export function estimateOf({ ranking }, model, key) {
  return ranking.find((each) => each.model === model).estimates.find((each) => each.key === key)
}

/** How far the truth lies from the best value, where 1 is that end of the 95% interval. */
export function missBy({ value, low, high }, truth) {
  return truth === value ? 0 : (truth - value) / ((truth > value ? high : low) - value)
}

/** Applies a threshold by its documented formula. */
export function misreadShare({ angle, value, plusAbove }, samples, state) {
  const { x, y } = samples[state]
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  let wrong = 0
  for (let i = 0; i < x.length; i++) {
    const readsPlus = x[i] * cos + (y ? y[i] : 0) * sin >= value === plusAbove
    if (readsPlus !== (state === 'plus')) wrong++
  }
  return wrong / x.length
}
