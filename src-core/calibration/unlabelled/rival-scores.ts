import { dot, minBy, sum, times } from '../../numerics/arrays'
import { pool, type Pool } from '../../numerics/bins'
import type { Distribution } from '../../readout/channel'
import { perState, STATES, type ShotFunction } from '../../values'
import type { Scores } from '../held-out'
import type { Clumps } from '../scoring'
import type { Explanations } from './allowed'
import type { Solution } from './solution'

const LEVELS_PER_UNIT = 24
/** In shots. */
const NEGLIGIBLE = 1e-4

/** The allowed solutions that take the share, an error, a mean or the overlap of the tails furthest either way. */
export function extremeSolutions({ preferred, allowed }: Explanations): Solution[] {
  const { minus, plus } = preferred.mixture.masses(preferred.values)
  const floor = 0.01 / sum(preferred.mixture.grid.counts) / minus.length
  const odds = plus.map((mass, cell) => Math.sqrt((mass + floor) / (minus[cell] + floor)))
  const features = [
    { minus: odds.map((each) => Number(each > 1)), plus: odds.map((each) => Number(each <= 1)) },
    { minus: odds, plus: odds.map((each) => 1 / each) }
  ]
  const { centres } = preferred.mixture.grid
  const measures = allowed.map(({ mixture, values }) => {
    const masses = mixture.masses(values)
    const [errors, overlaps] = features.map((feature) =>
      STATES.map((state) => dot(masses[state], feature[state]))
    )
    const means = STATES.map((state) => dot(masses[state], centres) / sum(masses[state]))
    const overlap = overlaps[0] * overlaps[1]
    return [values.plusShare, ...errors, sum(errors), ...means, overlap, overlap / (sum(errors) + floor)]
  })
  const indices = times(allowed.length, (i) => i)
  const extremes = measures[0].flatMap((_, k) =>
    [-1, 1].map((way) => minBy(indices, (i) => way * measures[i][k]))
  )
  return [...new Set(extremes)].map((i) => allowed[i])
}

/** Pools clumps of shots with nearly the same LLR into outcomes. Solutions disagree by place, so distant clumps stay apart. */
function outcomesOf({ u, kind, shots }: Clumps, llr: number[]): Pool {
  const keys = llr.map((value, clump) => {
    const level = Math.sign(value) * Math.round(LEVELS_PER_UNIT * Math.sqrt(Math.abs(value)))
    return 2 * (1000 * Math.round(u[clump]) + level) + kind[clump]
  })
  // Bins are numbered in order of the LLR.
  const ordered = new Set(
    times(llr.length, Number)
      .sort((a, b) => llr[a] - llr[b])
      .map((clump) => keys[clump])
  )
  const bins = new Map([...ordered].map((key, bin) => [key, bin]))
  return pool(keys.length, (clump) => bins.get(keys[clump]) ?? 0, shots)
}

/** Less than half a misread shot is none, so that such an error is given as a bound. */
function withoutUnseenErrors({ weight, bit }: Distribution, own: number): number[] {
  const misread = sum(weight.filter((_, outcome) => bit[outcome] !== own))
  return weight.map((shots, outcome) => (misread < 0.5 && bit[outcome] !== own ? 0 : shots))
}

/** Divides all shots between the states by their probabilities of +: the preferred solution's first, then each rival's. */
export function dividedScores(clumps: Clumps, llrAt: ShotFunction, chances: Float64Array[]): Scores {
  const llr = clumps.u.map((u, clump) => llrAt(u, clumps.v[clump]))
  const { totals, means } = outcomesOf(clumps, llr)
  return perState((_, row) => {
    const divided = chances.map((chance) => {
      // A rival may put a state beyond all shots. It keeps a trace of them, so that its error is unknown and not 0/0.
      const weights = totals(chance.map((plus) => Math.max(1e-15, row ? plus : 1 - plus)))
      const least = NEGLIGIBLE * Math.min(1, sum(weights))
      return weights.map((shots) => (shots < least ? 0 : Number(shots.toPrecision(5))))
    })
    const used = (values: number[]): number[] =>
      values.filter((_, outcome) => divided.some((weights) => weights[outcome] > 0))
    const [weight, ...rivals] = divided.map(used)
    const own = {
      llr: used(means(llr)),
      weight,
      bit: used(means(clumps.kind)).map(Math.round),
      signal: used(means(clumps.u))
    }
    return { ...own, weight: withoutUnseenErrors(own, row), rivals }
  })
}
