import { dot, logSpace, sum, times } from '../numerics/arrays'
import { extentOf, type Points } from './model'
import { distinctValues, stepsOf } from './spacing'

// Scans over the nonlinear parameters of a shape. Each place is scored by how far it lowers χ² below that of a constant,
// with the amplitude and the offset at their best.

/** The weight of each point, their total, and each y's weighted distance from the mean. */
function weighted({ y, sigma }: Points): { weights: number[]; total: number; pulls: number[] } {
  const weights = sigma.map((each) => each ** -2)
  const total = sum(weights)
  const mean = dot(weights, y) / total
  return { weights, total, pulls: y.map((value, i) => weights[i] * (value - mean)) }
}

/** Scores a shape with one amplitude. */
export function shapeScorer(points: Points): (shape: (x: number) => number) => number {
  const { weights, total, pulls } = weighted(points)
  return (shape) => {
    let [first, second, overlap] = [0, 0, 0]
    for (let i = 0; i < weights.length; i++) {
      const value = shape(points.x[i])
      first += weights[i] * value
      second += weights[i] * value * value
      overlap += pulls[i] * value
    }
    const variance = second - first ** 2 / total
    return variance > 1e-12 * second ? overlap ** 2 / variance : 0
  }
}

/** The places of the highest local maxima, the highest first. */
export function peaksOf(scores: number[], count: number): number[] {
  return times(scores.length, Number)
    .filter((i) => !(scores[i - 1] >= scores[i]) && !(scores[i + 1] > scores[i]))
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, count)
}

/** Values from `low` to `high`, each at most `ratio` times the one before. */
export function ladder(low: number, high: number, ratio: number): number[] {
  return logSpace(low, high, Math.max(2, Math.ceil(Math.log(high / low) / Math.log(ratio)) + 1))
}

/** The likeliest rates of an exponential decay. */
export function decayRates(points: Points): number[] {
  const span = extentOf(points).x
  const [first, second = first + span] = distinctValues(points.x)
  const rates = ladder(0.05 / span, 4 / (second - first), 1.5)
  const score = shapeScorer(points)
  const scores = rates.map((rate) => score((x) => Math.exp(-rate * (x - first))))
  return peaksOf(scores, 3).map((peak) => rates[peak])
}

/** exp(−rate·|x|)·cos(2π·frequency·x + phase) */
export interface Fringe {
  rate: number
  frequency: number
  phase: number
  score: number
}

/**
 * The highest frequency worth trying. For even spacing that is the Nyquist frequency. Uneven spacing resolves more, as its
 * shorter steps allow, but a cluster of nearly equal values must not make the scan endless.
 */
function highestFrequency(x: number[]): number {
  const steps = stepsOf(x)
  const periods = Math.max(steps.length / 2, Math.min(3 * steps.length, 300))
  return Math.min(0.5 / steps[Math.floor(steps.length / 4)], periods / sum(steps))
}

const FRINGE_SCAN = { triesPerPeak: 5, decayTimes: 4, fewestValues: 4 }

/** The peaks of the periodogram at one rate of decay, from the points at which the fringe has not yet died away. */
function fringesAtRate(points: Points, rate: number, count: number): Fringe[] {
  const { weights, total, pulls } = weighted(points)
  const nearest = points.x.reduce((least, x) => Math.min(least, Math.abs(x)), Infinity)
  const ageOf = (x: number): number => rate * (Math.abs(x) - nearest)
  const alive = times(weights.length, Number).filter((i) => ageOf(points.x[i]) < FRINGE_SCAN.decayTimes)
  const x = alive.map((i) => points.x[i])
  const values = distinctValues(x)
  if (values.length < (rate > 0 ? FRINGE_SCAN.fewestValues : 2)) return []
  const step = 1 / (FRINGE_SCAN.triesPerPeak * (values[values.length - 1] - values[0]))
  const [weight, pull] = [weights, pulls].map((all) => Float64Array.from(alive, (i) => all[i]))
  // Each point's phasor is turned from one frequency to the next, which spares the sines and cosines.
  const [turnCos, turnSin] = [Math.cos, Math.sin].map((f) =>
    Float64Array.from(x, (at) => f(2 * Math.PI * step * at))
  )
  const [cos, sin] = [Math.cos, Math.sin].map((f) =>
    Float64Array.from(x, (at) => Math.exp(-ageOf(at)) * f(Math.PI * step * at))
  )
  const power = sum(weight.map((w, i) => w * (cos[i] ** 2 + sin[i] ** 2)))
  const fringes = times(Math.max(1, Math.round(highestFrequency(x) / step)), (k): Fringe => {
    let sumC = 0
    let sumS = 0
    let sumCC = 0
    let sumCS = 0
    let pullC = 0
    let pullS = 0
    for (let i = 0; i < cos.length; i++) {
      const c = cos[i]
      const s = sin[i]
      const wc = weight[i] * c
      sumC += wc
      sumS += weight[i] * s
      sumCC += wc * c
      sumCS += wc * s
      pullC += pull[i] * c
      pullS += pull[i] * s
      cos[i] = c * turnCos[i] - s * turnSin[i]
      sin[i] = s * turnCos[i] + c * turnSin[i]
    }
    const cc = sumCC - sumC ** 2 / total + 1e-10 * power
    const ss = power - sumCC - sumS ** 2 / total + 1e-10 * power
    const cs = sumCS - (sumC * sumS) / total
    const a = (pullC * ss - pullS * cs) / (cc * ss - cs * cs)
    const b = (pullS * cc - pullC * cs) / (cc * ss - cs * cs)
    return { rate, frequency: (k + 0.5) * step, phase: Math.atan2(-b, a), score: a * pullC + b * pullS }
  })
  const scores = fringes.map(({ score }) => score)
  return peaksOf(scores, count).map((peak) => fringes[peak])
}

/** The likeliest damped fringes, the best first. The same peak may come at several rates. */
export function likelyFringes(points: Points, count: number, rates?: number[]): Fringe[] {
  const span = extentOf(points).x
  const tried = rates ?? [0, ...ladder(1.5 / span, 1.5 / (stepsOf(points.x)[0] ?? span), 2.5)]
  return tried
    .flatMap((rate) => fringesAtRate(points, rate, tried.length > 1 ? Math.ceil(count / 2) : count))
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
}
