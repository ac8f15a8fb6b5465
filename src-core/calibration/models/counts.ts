import { clamp } from '../../numerics/arrays'
import { gaussLegendre } from '../../numerics/quadrature'
import { logGamma } from '../../numerics/special'
import { STATES } from '../../values'
import { fromFrame, type Frame } from '../frame'
import type { AxisDensities } from './background'
import type { Family, FamilyParameter } from './family'
import type { Values } from './likelihood'
import { parametricModel } from './parametric'

const LARGEST_COUNT = 20_000

const MEANS: FamilyParameter[] = [
  { key: 'meanMinus', label: 'Mean count of −', scale: 'positive', min: 1e-6, max: 2 * LARGEST_COUNT },
  { key: 'meanPlus', label: 'Mean count of +', scale: 'positive', min: 1e-6, max: 2 * LARGEST_COUNT }
]

function peakCounts(frame: Frame): number[] {
  return [-0.5, 0.5].map((side) => Math.max(0.05, fromFrame(frame, side * frame.separation, 0)[0]))
}

/**
 * The density of the fraction of the window spent in the other state, for a telegraph process that
 * leaves at rate `away` and returns at rate `back`. The two series are Bessel functions.
 */
function occupancyDensity(fraction: number, away: number, back: number): number {
  const argument = away * back * fraction * (1 - fraction)
  let endsAway = 0
  let endsHome = 0
  for (let k = 0, term = 1; term > 1e-12; k++, term *= argument / (k * k)) {
    endsAway += term
    endsHome += term / (k + 1)
  }
  return (
    away * Math.exp(-away * (1 - fraction) - back * fraction) * (endsAway + back * (1 - fraction) * endsHome)
  )
}

function densities(
  { meanMinus, meanPlus, switchMinus = 0, switchPlus = 0 }: Values,
  frame: Frame
): AxisDensities {
  const means = [meanMinus, meanPlus]
  const weights = [
    [Math.exp(-switchMinus), 0],
    [0, Math.exp(-switchPlus)]
  ]
  if (switchMinus + switchPlus > 0) {
    // Poisson peaks are equally wide in √mean, so the nodes are spaced in that.
    const [from, to] = means.map(Math.sqrt)
    const [first, last] = peakCounts(frame).map(Math.sqrt)
    const rule = gaussLegendre(1 + Math.ceil(Math.abs(last - first) / 2.5))
    rule.nodes.forEach((t, i) => {
      const root = from + t * (to - from)
      const inPlus = (t * (root + from)) / (to + from)
      const length = (rule.weights[i] * 2 * root) / (to + from)
      means.push(root * root)
      weights.push([
        length * occupancyDensity(inPlus, switchMinus, switchPlus),
        length * occupancyDensity(1 - inPlus, switchPlus, switchMinus)
      ])
    })
  }
  const logMeans = means.map(Math.log)
  return (u, out) => {
    const count = frame.origin[0] + u / frame.along[0]
    out.fill(0)
    if (count < -1e-6) return
    const logNorm = logGamma(count + 1) + Math.log(frame.step)
    for (let i = 0; i < means.length; i++) {
      const log = count * logMeans[i] - means[i] - logNorm
      if (i >= 2 && log < -40) continue
      const probability = Math.exp(log)
      out[0] += weights[i][0] * probability
      out[1] += weights[i][1] * probability
    }
  }
}

function refusal(frame: Frame): string | null {
  if (!frame.counts)
    return 'it needs photon counts: one column of whole numbers, none negative, in steps of one'
  return Math.max(...peakCounts(frame)) > LARGEST_COUNT
    ? `it handles mean counts up to ${LARGEST_COUNT}`
    : null
}

/** Whole numbers may as well come from a digitiser; photon counts have a variance near their mean. */
function looksPoissonian(frame: Frame): boolean {
  if (frame.binary || refusal(frame)) return false
  return peakCounts(frame).every((mean, row) => {
    const fano = (frame.spread[STATES[row]] / frame.step) ** 2 / Math.max(mean, 0.5)
    return clamp(fano, 0.2, 30) === fano
  })
}

const photonCounts: Omit<Family, 'name' | 'role' | 'parameters' | 'transitions' | 'starts'> = {
  refusal,
  isPlausible: looksPoissonian,
  densities,
  snr: ({ meanMinus, meanPlus }) => (Math.sqrt(meanPlus) - Math.sqrt(meanMinus)) ** 2
}

function startingMeans(frame: Frame): Values {
  const [meanMinus, meanPlus] = peakCounts(frame)
  return { meanMinus, meanPlus }
}

export const poissonModel = parametricModel({
  ...photonCounts,
  name: 'poisson',
  role: 'baseline',
  parameters: MEANS,
  transitions: [],
  starts: (frame) => [startingMeans(frame)]
})

export const countsFamily: Family = {
  ...photonCounts,
  name: 'counts',
  role: 'physical',
  parameters: [
    ...MEANS,
    { key: 'switchMinus', label: 'Switching rate − to +, a window', scale: 'share', max: 5 },
    { key: 'switchPlus', label: 'Switching rate + to −, a window', scale: 'share', max: 5 }
  ],
  transitions: ['switchMinus', 'switchPlus'],
  starts: (frame) => [{ ...startingMeans(frame), switchMinus: 0.02, switchPlus: 0.02 }]
}

export const countsModel = parametricModel(countsFamily)
