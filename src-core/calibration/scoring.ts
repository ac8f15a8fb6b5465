import { clamp } from '../numerics/arrays'
import { pool } from '../numerics/bins'
import { quickExp } from '../numerics/quick'
import type { Distribution } from '../readout/channel'
import { MAX_LLR, type LogDensities } from '../readout/readout'
import type { Threshold } from '../readout/threshold'
import { perState, type Pair } from '../values'
import { logDensitiesAt } from './blend'
import { FOLDS, type FoldedSample } from './folds'
import { inBlocks, narrowestSpread, type Frame } from './frame'
import type { Scores } from './held-out'

/** Shots pooled by fold, by thresholded bit and into fine cells of (u, v). Each list has one entry for each such clump. */
export interface Clumps {
  u: number[]
  v: number[]
  shots: number[]
  /** Twice the fold, plus the bit. */
  kind: number[]
}

const KINDS = 2 * FOLDS
const ACROSS_REACH = 6
const BINS_PER_ROOT_LLR = 48

/** One pass over the shots, after which scoring a model costs the same for any number of them. */
export function clumpsOf(sample: FoldedSample, frame: Frame, thresholds: Threshold[]): Clumps {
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
  const cuts = Float64Array.from(
    thresholds.flatMap(({ angle, value }) => [Math.cos(angle), Math.sin(angle), value])
  )
  const below = Uint8Array.from(thresholds, ({ plusAbove }) => Number(!plusAbove))
  const grid = Float64Array.of(from, to, perU, perV, ACROSS_REACH)

  inBlocks(sample, frame, (us, vs, start) => {
    const { x, y, weight, fold } = sample
    const first = grid[0]
    const last = grid[1]
    const alongScale = grid[2]
    const acrossScale = grid[3]
    const reach = grid[4]
    for (let i = 0, shot = start; i < us.length; i++, shot++) {
      const count = weight ? weight[shot] : 1
      const own = fold[shot]
      const signal = x[shot] * cuts[3 * own] + (y ? y[shot] : 0) * cuts[3 * own + 1]
      const kind = 2 * own + (+(signal >= cuts[3 * own + 2]) ^ below[own])
      const u = us[i]
      const v = vs[i]
      if (u > first && u < last && v > -reach && v < reach) {
        const at =
          3 * (((((u - first) * alongScale) | 0) * rows + (((v + reach) * acrossScale) | 0)) * KINDS + kind)
        sums[at] += count
        sums[at + 1] += count * u
        sums[at + 2] += count * v
      } else if (count > 0) keep(u, v, count, kind)
    }
  })
  for (let at = 0; at < sums.length; at += 3) {
    if (sums[at] > 0) keep(sums[at + 1] / sums[at], sums[at + 2] / sums[at], sums[at], (at / 3) % KINDS)
  }
  return clumps
}

/** The log-densities of a blend at each clump, from its members' and their weights in the clump's fold. */
function blendedLogs({ kind }: Clumps, members: Float64Array[], weights: number[][]): Float64Array {
  const blend = new Float64Array(2 * kind.length)
  members.forEach((logs, member) => {
    const own = Float64Array.from(weights, (ofFold) => ofFold[member])
    for (let at = 0; at < blend.length; at++) blend[at] += own[kind[at >> 1] >> 1] * quickExp(logs[at])
  })
  return blend.map(Math.log)
}

/** The bin in which scores are pooled, which rises with the LLR. Bins are finest near zero, where LLRs decide errors. */
export function scoreBin(llr: number, bit: number): number {
  return 2 * Math.sign(llr) * Math.round(BINS_PER_ROOT_LLR * Math.sqrt(Math.abs(llr))) + bit
}

function distributionOf({ u, shots, kind }: Clumps, logs: Float64Array): Distribution {
  const llr = new Float64Array(u.length)
  for (let i = 0; i < llr.length; i++) llr[i] = clamp(logs[2 * i + 1] - logs[2 * i], -MAX_LLR, MAX_LLR) || 0
  const { bins, weights, means } = pool(llr.length, (i) => scoreBin(llr[i], kind[i] & 1), shots)
  return { llr: means(llr), weight: weights, bit: bins.map((bin) => bin & 1), signal: means(u) }
}

/** A model's scores, and the log-densities behind them. */
export interface Scored {
  scores: Scores
  logs: Pair<Float64Array>
}

/** Scores every shot with the threshold and the densities of its own fold. `densities` and `weights` have one entry a fold. */
export function shotScorer(
  samples: Pair<FoldedSample>,
  frame: Frame,
  thresholds: Threshold[]
): { ofModel(densities: LogDensities[]): Scored; ofBlend(members: Scored[], weights: number[][]): Scores } {
  const clumps = perState((state) => clumpsOf(samples[state], frame, thresholds))
  return {
    ofModel(densities) {
      const logs = perState((state) =>
        logDensitiesAt(clumps[state], (i) => densities[clumps[state].kind[i] >> 1])
      )
      return { logs, scores: perState((state) => distributionOf(clumps[state], logs[state])) }
    },
    ofBlend: (members, weights) =>
      perState((state) => {
        const own = members.map(({ logs }) => logs[state])
        return distributionOf(clumps[state], blendedLogs(clumps[state], own, weights))
      })
  }
}
