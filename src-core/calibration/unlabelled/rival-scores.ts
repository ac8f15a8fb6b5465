import { dot, minBy, sum, times } from '../../numerics/arrays'
import type { Distribution } from '../../readout/channel'
import { perState, STATES, type Pair, type ShotFunction } from '../../values'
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

/** Pools clumps of shots with nearly the same LLR into outcomes, in order. Solutions disagree by place, so distant clumps stay apart. */
function outcomesOf({ u, kind }: Clumps, llr: number[]): number[][] {
  const outcomes = new Map<number, number[]>()
  llr.forEach((value, clump) => {
    const level = Math.sign(value) * Math.round(LEVELS_PER_UNIT * Math.sqrt(Math.abs(value)))
    const key = 2 * (1000 * Math.round(u[clump]) + level) + kind[clump]
    const members = outcomes.get(key) ?? []
    outcomes.set(key, members)
    members.push(clump)
  })
  return [...outcomes.values()].sort((a, b) => llr[a[0]] - llr[b[0]])
}

/** Less than half a misread shot is none, so that such an error is given as a bound. */
function withoutUnseenErrors({ weight, bit }: Distribution, own: number): number[] {
  const misread = sum(weight.filter((_, outcome) => bit[outcome] !== own))
  return weight.map((shots, outcome) => (misread < 0.5 && bit[outcome] !== own ? 0 : shots))
}

/** Divides all shots between the states by their probabilities of +: the preferred solution's first, then each rival's. */
export function dividedScores(clumps: Clumps, llrAt: ShotFunction, chances: Float64Array[]): Scores {
  const llr = clumps.u.map((u, clump) => llrAt(u, clumps.v[clump]))
  const all = outcomesOf(clumps, llr)
  const total = (outcome: number[], of: (clump: number) => number): number =>
    outcome.reduce((shots, clump) => shots + clumps.shots[clump] * of(clump), 0)
  const shares: Pair<number[][]> = perState((_, row) =>
    chances.map((chance) => {
      // A rival may put a state beyond all shots. It keeps a trace of them, so that its error is unknown and not 0/0.
      const ownChance = (clump: number): number => Math.max(1e-15, row ? chance[clump] : 1 - chance[clump])
      const weights = all.map((outcome) => total(outcome, ownChance))
      const least = NEGLIGIBLE * Math.min(1, sum(weights))
      return weights.map((shots) => (shots < least ? 0 : Number(shots.toPrecision(5))))
    })
  )
  return perState((state, row) => {
    const isUsed = all.map((_, outcome) => shares[state].some((weights) => weights[outcome] > 0))
    const outcomes = all.filter((_, outcome) => isUsed[outcome])
    const [weight, ...rivals] = shares[state].map((weights) =>
      weights.filter((_, outcome) => isUsed[outcome])
    )
    const meansOf = (values: number[]): number[] =>
      outcomes.map((outcome) => total(outcome, (clump) => values[clump]) / total(outcome, () => 1))
    const distribution = {
      llr: meansOf(llr),
      weight,
      bit: outcomes.map(([first]) => clumps.kind[first]),
      signal: meansOf(clumps.u)
    }
    return { ...distribution, weight: withoutUnseenErrors(distribution, row), rivals }
  })
}
