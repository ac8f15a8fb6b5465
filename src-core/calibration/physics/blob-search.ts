import { clamp, minBy, sum } from '../../numerics/arrays'
import { quickExp } from '../../numerics/quick'
import type { Frame } from '../frame'
import type { Values } from '../models/likelihood'
import type { Nodes } from '../models/nodes'
import { noiseOf } from './extended-decay'

/** In noise widths: how near a search may start, and how far a blob's shots reach. */
const NEAREST_START = 1.5
const REACH = 3.7
/** The grid of places is coarsened if the shots' range is longer than this many noise widths. */
const MOST_STEPS = 60

/** In noise widths, from the two states and the path of decay between them. */
export function blobDistance(values: Values): number {
  const { blobAlong, blobAcross, meanMinus, meanPlus, acrossMinus, acrossPlus, acrossMean } = values
  const nearest = clamp(blobAlong, Math.min(meanMinus, meanPlus), Math.max(meanMinus, meanPlus))
  const aside = (2 * (blobAcross - acrossMean)) / (acrossMinus + acrossPlus)
  return Math.hypot((blobAlong - nearest) / noiseOf(values), aside)
}

/** The log-likelihood that one state gains from a blob, given the blob's density over the fit's at the shots near it. */
function gainOf(counts: number[], ratios: number[], shots: number): number {
  const elsewhere = shots - sum(counts)
  let share = 0.003
  for (let round = 0; round < 4; round++) {
    let slope = -elsewhere / (1 - share)
    let curvature = -slope / (1 - share)
    for (let i = 0; i < counts.length; i++) {
      const score = (ratios[i] - 1) / (1 + share * (ratios[i] - 1))
      slope += counts[i] * score
      curvature += counts[i] * score * score
    }
    // A step of EM settles a far blob at once, and Newton's steps a near one.
    const step = round === 0 ? (share * (1 - share) * slope) / shots : slope / curvature || 0
    share = clamp(share + step, share / 10, 0.45)
  }
  let gain = elsewhere * Math.log1p(-share)
  for (let i = 0; i < counts.length; i++) gain += counts[i] * Math.log1p(share * (ratios[i] - 1))
  return Math.max(0, gain)
}

/** Where a third blob would gain most with all else held, given the densities of a fit without one. */
export function likeliestPlace(
  values: Values,
  densities: Float64Array,
  nodes: Nodes,
  frame: Frame
): Values | null {
  const { u, v, cell, weight, size, counts } = nodes
  const noise = noiseOf(values)
  const spacing = Math.max(noise, (frame.range[1] - frame.range[0]) / MOST_STEPS)
  const places = new Map<string, Values>()
  u.forEach((each, node) => {
    const [step, blobAcross] = [Math.round(each / spacing), Math.round(v[node])]
    places.set(`${step} ${blobAcross}`, { blobAlong: spacing * step, blobAcross })
  })
  const shots = [sum(counts.subarray(0, size)), sum(counts.subarray(size))]
  const peak = 1 / (noise * (2 * Math.PI) ** (frame.dimensions / 2))
  const gainAt = ({ blobAlong, blobAcross }: Values): number => {
    const near = shots.map(() => ({ counts: [] as number[], ratios: [] as number[] }))
    for (let node = 0; node < u.length; node++) {
      const squaredDistance = ((u[node] - blobAlong) / noise) ** 2 + (v[node] - blobAcross) ** 2
      if (squaredDistance > REACH ** 2) continue
      const density = peak * quickExp(-squaredDistance / 2)
      for (let row = 0, at = cell[node]; row < 2; row++, at += size) {
        if (counts[at] === 0) continue
        near[row].counts.push(weight[node] * counts[at])
        near[row].ratios.push(density / densities[at])
      }
    }
    return sum(near.map((each, row) => gainOf(each.counts, each.ratios, shots[row])))
  }
  const apart = [...places.values()].filter((place) => blobDistance({ ...values, ...place }) >= NEAREST_START)
  return apart.length > 0 ? minBy(apart, (place) => -gainAt(place)) : null
}
