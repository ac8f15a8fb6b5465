import { clamp, minBy, times } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import { normalInterval } from '../numerics/intervals'
import { profileEnd, RISE_95 } from '../numerics/profile-likelihood'
import type { Interval } from '../values'
import type { Place } from './likelihood'
import { extentOf, type Quantity } from './model'
import type { FittedParameter } from './result'
import { varianceAlong, type Solution } from './solution'

/** What one method says of one quantity. */
export interface Finding {
  interval: Interval | null
  bound?: FittedParameter['bound']
  /** The best fit lies at the end of the range that the model allows. */
  isPinned?: boolean
  /** The value in another optimum, outside the profile's interval, that the data does not rule out. */
  rival?: number
}

/** In the parameter's scales. A profile that is still allowed this far out has no end. */
const FURTHEST = 300
/** In lengths of the sweep. An upper end that lies further than this above the best value is as good as none. */
const LONGEST = 20
/** Another optimum is ruled out from this rise in −ln L on, which is odds of about 100 to 1. */
const RIVAL_RISE = 4.6
/** An interval from the curvature alone means nothing beyond this half-width, in the points' extent or in radians. */
const WIDEST = 3

interface End {
  /** The furthest allowed fit, with the profiled coordinate at the interval's end. */
  place: Place
  isOpen: boolean
}

function endOf(solution: Solution, index: number, sign: number, inflation: number): End {
  const { likelihood, parameters, place, cost, covariance } = solution
  const variance = covariance.joint[index][index]
  const { model, points, scales } = likelihood
  const limits = model.parameters[index].searched?.(points) ?? model.parameters[index].bounds
  const furthest = Math.min(FURTHEST, (sign * (limits[+(sign > 0)] - parameters[index])) / scales[index])
  if (!(furthest > 0)) return { place, isOpen: true }
  const mostRise = RISE_95 * inflation
  const { distance, tried } = profileEnd<Place>({
    start: { fit: place, rise: 0 },
    refit(distance, from) {
      const step = (sign * (distance - from.distance)) / variance
      const alongRidge = from.fit.map((each, a) =>
        clamp(each + step * covariance.joint[index][a], ...likelihood.bounds[a])
      )
      const starts = [from.fit, alongRidge].map((start) => start.with(index, sign * distance))
      const riseAt = (start: Place): number => (likelihood.costAt(start) || Infinity) - cost
      if (riseAt(minBy(starts, riseAt)) > 2 * mostRise)
        starts.push(likelihood.leastSquaresFrom(starts[0], index))
      const found = likelihood.optimumFrom(minBy(starts, riseAt), index)
      return { fit: found.place, distance, rise: found.cost - cost }
    },
    firstStep: Math.min(1, Z95 * Math.sqrt(variance * inflation)),
    furthest,
    mostRise,
    tolerance: 0.02,
    mostFits: 20
  })
  const inside = tried.filter(({ rise }) => rise < 1.1 * mostRise)
  const reached = minBy([{ fit: place, distance: 0 }, ...inside], (each) => -each.distance).fit
  const isOpen = distance === furthest || (tried.length === 20 && tried.every(({ rise }) => rise < mostRise))
  return { place: reached.with(index, sign * distance), isOpen }
}

/** The profile of one parameter. Scatter raises the rise that ends it, by as much as it raises the variance. */
function profileOf(solution: Solution, index: number): { ends: End[]; inflation: number } {
  const along = times(solution.likelihood.size, (a) => +(a === index))
  const inflation = varianceAlong(solution, along) / solution.covariance.joint[index][index]
  return { ends: [-1, 1].map((sign) => endOf(solution, index, sign, inflation)), inflation }
}

/** `allEnds` are those of every parameter's profile. */
function profiled(
  solution: Solution,
  { of, unit }: Quantity,
  { ends, inflation }: ReturnType<typeof profileOf>,
  allEnds: End[]
): Finding {
  const { likelihood, parameters, rivals, cost } = solution
  const value = of(parameters)
  let [low, high] = ends
    .map(({ place, isOpen }) => ({ at: of(likelihood.parametersAt(place)), isOpen }))
    .sort((a, b) => a.at - b.at)
  // Another parameter's profile may reach a branch that this one's cannot, such as another turning point of a fringe.
  // If that profile has no end and leaves this interval far behind, this one has none either.
  const width = high.at - low.at
  for (const { place, isOpen } of allEnds.filter((end) => !ends.includes(end))) {
    const reached = likelihood.parametersAt(place)
    const at = of(likelihood.model.canonical?.(reached) ?? reached)
    if (at === of(reached) && !isOpen) continue
    if (at < low.at) low = { at, isOpen: low.isOpen || (isOpen && at < low.at - width) }
    if (at > high.at) high = { at, isOpen: high.isOpen || (isOpen && at > high.at + width) }
  }
  const others = rivals
    .map((rival) => ({ at: of(rival.parameters), rise: (rival.cost - cost) / inflation }))
    .filter(({ at, rise }) => rise < RIVAL_RISE && (at < low.at || at > high.at))
  const allowed = [low.at, high.at, ...others.filter(({ rise }) => rise < RISE_95).map(({ at }) => at)]
  const interval = { value, low: Math.min(...allowed), high: Math.max(...allowed) }
  const reach = unit === 'x' ? LONGEST * extentOf(likelihood.points).x : Infinity
  const hasLow = !low.isOpen && Number.isFinite(interval.low)
  const hasHigh = !high.isOpen && interval.high - value < reach
  if (hasLow && hasHigh) return { interval, rival: others[0]?.at }
  return {
    interval: null,
    bound: hasLow ? { atLeast: interval.low } : hasHigh ? { atMost: interval.high } : undefined,
    isPinned: Number.isFinite(value) && (value === low.at || value === high.at)
  }
}

/** From the curvature, and widened to the quantity's values along the `profiles` of the others, which follow curved ridges. */
function linearised(solution: Solution, { of, unit }: Quantity, profiles: End[]): Finding {
  const { likelihood, parameters, place } = solution
  const error = Math.sqrt(varianceAlong(solution, likelihood.gradientOf(of, place)))
  const { value, low, high } = normalInterval(of(parameters), error)
  const values = [low, high, ...profiles.map((end) => of(likelihood.parametersAt(end.place)))]
  const interval = { value, low: Math.min(...values), high: Math.max(...values) }
  const extent = extentOf(likelihood.points)
  const size = { x: extent.x, '1/x': likelihood.points.x.length / extent.x, y: extent.y, '': 1 }[unit]
  return { interval: interval.high - interval.low < 2 * WIDEST * size ? interval : null }
}

/** The 95% interval or the bound of each of the model's quantities, by its key. */
export function findingsOf(solution: Solution): Map<string, Finding> {
  const { quantities } = solution.likelihood.model
  const indices = new Set(quantities.flatMap(({ parameter }) => (parameter ? [parameter.index] : [])))
  const profiles = new Map([...indices].map((index) => [index, profileOf(solution, index)]))
  const ends = [...profiles.values()].flatMap((profile) => profile.ends)
  const findingOf = (quantity: Quantity): Finding => {
    const profile = quantity.parameter && profiles.get(quantity.parameter.index)
    return profile ? profiled(solution, quantity, profile, ends) : linearised(solution, quantity, ends)
  }
  return new Map(quantities.map((quantity) => [quantity.key, findingOf(quantity)]))
}
