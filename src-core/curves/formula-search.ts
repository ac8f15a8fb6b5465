import { minBy, times } from '../numerics/arrays'
import { Random } from '../numerics/random'
import { DEFAULT_SEED } from '../values'
import { extentOf, type CurveModel, type Points } from './model'
import { lorentzian } from './models/lorentzian'
import { ramsey } from './models/ramsey'
import { t1 } from './models/t1'
import { gridStep } from './spacing'
import { bestStarts, optimumNear, travelOf, withBestLinear, type Optimum } from './starts'

const SEARCH = { drawsPerParameter: 300, pursued: 8, rounds: 4, redraws: 25, steps: 5, mostPoints: 300 }

/**
 * Draws a value for a parameter whose meaning is unknown. It may be a length or a place along x, a rate, a frequency, a
 * number near 1, the base of a power, or a level of y. The built-in shapes tell which periods, places and widths the data have.
 */
function valueDrawer(points: Points, random: Random): () => number {
  const { x: span, y: height } = extentOf(points)
  const [[, frequency], [rate], [centre, width]] = [ramsey, t1, lorentzian].map(
    (model) => bestStarts(model, points)[0]?.parameters ?? []
  )
  const pick = <T>(items: T[]): T => items[random.below(items.length)]
  const around = (value: number, decades: number): number =>
    value * 10 ** (decades * (2 * random.uniform() - 1))
  const length = (): number => around(pick([span / 3, span / 3, width, 1 / rate]), 0.8)
  const angular = (): number => frequency * pick([1, 2, Math.PI, 2 * Math.PI, 2 * Math.PI])
  const kinds = [
    length,
    () => pick([1, 1, -1]) / length(),
    () => pick([1, 1, -1]) * length() ** pick([2, -2]),
    () => Math.exp(-1 / length()),
    angular,
    () => (2 * Math.PI) / angular(),
    () => pick([centre, centre, pick(points.x)]),
    () => around(1, 0.5),
    () => Math.PI * (2 * random.uniform() - 1),
    () => pick([pick(points.y), around(height, 0.5)]),
    () => pick([1, -1]) * around(pick([1, span, 1 / span]), 4)
  ]
  return () => pick(kinds)()
}

/** A random subset keeps the shape of a long sweep, and unlike a regular one it has no aliases. */
function thinned(points: Points, random: Random): Points {
  const isKept = points.x.map(() => random.uniform() * points.x.length < SEARCH.mostPoints)
  const [x, y, sigma] = [points.x, points.y, points.sigma].map((values) => values.filter((_, i) => isKept[i]))
  return { x, y, sigma }
}

/**
 * Starts for a model about which nothing is known. The best of many random draws are improved by turns: each parameter is
 * drawn afresh with the others kept, and then all move downhill. The seed is fixed, so the same points give the same starts.
 */
export function searchedStarts(model: CurveModel, all: Points, held: Map<number, number>): number[][] {
  const searched = model.parameters.flatMap(({ isLinear }, index) =>
    isLinear || held.has(index) ? [] : [index]
  )
  const filled = (make: () => number): number[] =>
    model.parameters.map((_, index) => held.get(index) ?? make())
  if (searched.length === 0) return [filled(() => 0)]
  const pinned: CurveModel = {
    ...model,
    canonical: undefined,
    parameters: model.parameters.map((parameter, index) => {
      const value = held.get(index)
      return value === undefined ? parameter : { ...parameter, isLinear: false, bounds: [value, value] }
    })
  }
  const random = new Random(DEFAULT_SEED)
  const draw = valueDrawer(all, random)
  const points = thinned(all, random)
  const scored = (parameters: number[]): Optimum => withBestLinear(pinned, points, parameters)
  // Below the Nyquist frequency, a fringe travels on average at most π/2 times as far as its points do.
  const isEven = gridStep(all.x) !== null
  const isAlias = (optimum: Optimum): boolean =>
    isEven && travelOf(model, all.x, optimum) > 2 * travelOf(model, all.x, optimum, [0])
  const bestOf = (optima: Optimum[], count: number): Optimum[] => {
    const sorted = optima.toSorted((a, b) => a.chiSquare - b.chiSquare || 0)
    const kept: Optimum[] = []
    for (const optimum of sorted.slice(0, 10 * count))
      if (kept.length < count && !isAlias(optimum)) kept.push(optimum)
    return kept.length > 0 ? kept : sorted.slice(0, count)
  }
  const improved = (start: Optimum): Optimum => {
    let best = optimumNear(pinned, points, start.parameters, SEARCH.steps)
    for (const index of searched) {
      const { parameters } = best
      const rivals = times(SEARCH.redraws, () => scored(parameters.with(index, draw())))
      const rival = minBy(rivals, ({ chiSquare }) => chiSquare)
      if (rival.chiSquare < best.chiSquare && !isAlias(rival)) best = rival
    }
    return best
  }
  let leaders = times(SEARCH.drawsPerParameter * searched.length, () => scored(filled(draw)))
  const found: Optimum[] = []
  for (let round = 0; round < SEARCH.rounds; round++) {
    leaders = bestOf(leaders, Math.ceil((SEARCH.pursued * searched.length) / 2 ** round)).map(improved)
    found.push(...bestOf(leaders, SEARCH.pursued / 2))
  }
  return found.map(({ parameters }) => parameters)
}
