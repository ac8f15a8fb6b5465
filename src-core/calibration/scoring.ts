import { times } from '../numerics/arrays'
import type { Law } from '../readout/channel'
import { logLikelihoodRatio, MAX_LLR, type LogDensities } from '../readout/readout'
import type { Threshold } from '../readout/threshold'
import { perState, type Pair } from '../values'
import { FOLDS, type FoldedSample } from './folds'
import { narrowestSpread, toU, toV, type Frame } from './frame'
import type { Scores } from './held-out'

/** Shots that share a fold, a thresholded bit and very nearly a place. */
export interface Clumps {
  u: number[]
  v: number[]
  shots: number[]
  /** Twice the fold, plus the bit. */
  kind: number[]
}

const KINDS = 2 * FOLDS
const ACROSS_REACH = 6
const ATOMS_PER_UNIT = 48
const ATOMS_A_SIDE = Math.ceil(ATOMS_PER_UNIT * Math.sqrt(MAX_LLR))

/** One pass over the shots, after which scoring a model costs the same for any number of them. */
export function clumpsOf(
  { x, y, weight, fold }: FoldedSample,
  frame: Frame,
  thresholds: Threshold[]
): Clumps {
  const isPlane = frame.dimensions === 2
  const [from, to] = frame.range
  const perU = Math.min((isPlane ? 16 : 64) / narrowestSpread(frame), (isPlane ? 2000 : 50_000) / (to - from))
  const perV = isPlane ? 4 : 0
  const rows = 2 * ACROSS_REACH * perV + 1
  const sums = new Float64Array((Math.ceil((to - from) * perU) + 1) * rows * KINDS * 3)
  const clumps: Clumps = { u: [], v: [], shots: [], kind: [] }
  const keep = (u: number, v: number, shots: number, kind: number): void => {
    clumps.u.push(u)
    clumps.v.push(v)
    clumps.shots.push(shots)
    clumps.kind.push(kind)
  }
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const cos = Float64Array.from(thresholds, ({ angle }) => Math.cos(angle))
  const sin = Float64Array.from(thresholds, ({ angle }) => Math.sin(angle))
  const cut = Float64Array.from(thresholds, ({ value }) => value)
  const below = Uint8Array.from(thresholds, ({ plusAbove }) => Number(!plusAbove))

  for (let i = 0; i < x.length; i++) {
    const q = y ? y[i] : 0
    const count = weight ? weight[i] : 1
    const own = fold[i]
    const kind = 2 * own + (+(x[i] * cos[own] + q * sin[own] >= cut[own]) ^ below[own])
    const u = uOf(x[i], q)
    const v = vOf(x[i], q)
    if (u > from && u < to && v > -ACROSS_REACH && v < ACROSS_REACH) {
      const at = 3 * (((((u - from) * perU) | 0) * rows + (((v + ACROSS_REACH) * perV) | 0)) * KINDS + kind)
      sums[at] += count
      sums[at + 1] += count * u
      sums[at + 2] += count * v
    } else if (count > 0) keep(u, v, count, kind)
  }
  for (let at = 0; at < sums.length; at += 3) {
    if (sums[at] > 0) keep(sums[at + 1] / sums[at], sums[at + 2] / sums[at], sums[at], (at / 3) % KINDS)
  }
  return clumps
}

/** Pools nearly equal LLRs, most finely near zero, where they decide errors. */
function lawOf({ u, v, shots, kind }: Clumps, densities: LogDensities[]): Law {
  const llrs = densities.map(logLikelihoodRatio)
  const sums = new Float64Array((2 * ATOMS_A_SIDE + 1) * 2 * 3)
  for (let i = 0; i < u.length; i++) {
    const llr = llrs[kind[i] >> 1](u[i], v[i])
    const level = (ATOMS_PER_UNIT * Math.sqrt(Math.abs(llr)) + 0.5) | 0
    const at = 3 * (2 * (ATOMS_A_SIDE + (llr < 0 ? -level : level)) + (kind[i] & 1))
    sums[at] += shots[i]
    sums[at + 1] += shots[i] * llr
    sums[at + 2] += shots[i] * u[i]
  }
  const atoms = times(sums.length / 3, (atom) => atom).filter((atom) => sums[3 * atom] > 0)
  return {
    llr: atoms.map((atom) => sums[3 * atom + 1] / sums[3 * atom]),
    weight: atoms.map((atom) => sums[3 * atom]),
    bit: atoms.map((atom) => atom % 2),
    signal: atoms.map((atom) => sums[3 * atom + 2] / sums[3 * atom])
  }
}

/** Scores every shot with the threshold and the densities of its own fold. Both lists have one entry a fold. */
export function shotScorer(
  samples: Pair<FoldedSample>,
  frame: Frame,
  thresholds: Threshold[]
): (densities: LogDensities[]) => Scores {
  const clumps = perState((state) => clumpsOf(samples[state], frame, thresholds))
  return (densities) => perState((state) => lawOf(clumps[state], densities))
}
