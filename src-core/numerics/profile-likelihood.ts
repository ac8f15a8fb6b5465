import { clamp } from './arrays'
import { Z95 } from './elementary'

/** How far −ln L rises at the ends of a 95% interval. */
export const RISE_95 = Z95 ** 2 / 2

/** The best fit with one quantity held away from its estimate. */
export interface ProfilePoint<Fit> {
  fit: Fit
  /** How far the quantity is from its estimate, counted positive in the direction of the search. */
  distance: number
  /** −ln L, less its minimum. */
  rise: number
}

export interface ProfileSearch<Fit> {
  /** Where the search starts, at distance 0. */
  start: Omit<ProfilePoint<Fit>, 'distance'>
  /**
   * Fits the other parameters with the quantity held at this distance. `from` is the furthest allowed fit so far. If
   * the quantity is held by a penalty, the result gives the distance that was reached.
   */
  refit(distance: number, from: ProfilePoint<Fit>): ProfilePoint<Fit>
  /** The first distance to try, such as 1.96 standard errors. */
  firstStep: number
  /** The distance to the quantity's own limit, if it has one. */
  furthest?: number
  longestStep?: number
  /** The rise that ends the interval, `RISE_95` unless given. */
  mostRise?: number
  /** The error that the distance may have, as a fraction of it. */
  tolerance: number
  mostFits: number
}

export interface ProfileEnd<Fit> {
  /** It is exactly `furthest` if the data allow that. If the fits ran out first, it is the next that would be tried. */
  distance: number
  /** Every fit on the way, inside the interval or not. */
  tried: ProfilePoint<Fit>[]
}

/**
 * Finds one end of a profile-likelihood interval. Unlike a standard error, that follows curved ridges and respects
 * bounds. The search steps outwards until the rise is too large, and then interpolates in the root of the rise, which
 * is linear in the distance where the likelihood is Gaussian.
 */
export function profileEnd<Fit>(search: ProfileSearch<Fit>): ProfileEnd<Fit> {
  const { furthest = Infinity, longestStep = Infinity, mostRise = RISE_95, tolerance } = search
  /** It is 1 at the end of the interval. A fit that failed counts as outside. */
  const levelOf = ({ rise }: ProfilePoint<Fit>): number =>
    Number.isNaN(rise) ? Infinity : Math.sqrt(Math.max(0, rise) / mostRise)
  const tried: ProfilePoint<Fit>[] = []
  let inside: ProfilePoint<Fit> = { ...search.start, distance: 0 }
  let outside: ProfilePoint<Fit> | null = null
  let distance = Math.min(furthest, search.firstStep, longestStep)
  for (let fits = 0; fits < search.mostFits; fits++) {
    const trial = search.refit(distance, inside)
    const level = levelOf(trial)
    tried.push(trial)
    if (level < 1) {
      if (distance === furthest) break
      // A quantity that a penalty cannot move any further has come to a bound.
      if (!outside && trial.distance <= 1.01 * inside.distance) return { distance: inside.distance, tried }
      inside = trial
    } else outside = trial
    if (!outside) {
      const reached = trial.distance
      const guess = clamp((1.03 * reached) / level, 1.05 * reached, Math.max(3 * reached, distance))
      distance = Math.min(furthest, guess, reached + longestStep)
      continue
    }
    const span = outside.distance - inside.distance
    const part = (1 - levelOf(inside)) / (levelOf(outside) - levelOf(inside))
    const isClose = (Math.abs(level - 1) < tolerance && part > 0) || span < tolerance * outside.distance
    // Interpolation crawls where the rise ends in a wall, so the step is at least what the inside alone suggests.
    const least =
      inside.distance > 0 ? Math.min(0.2, (inside.distance * (1 / levelOf(inside) - 1)) / span) : 0.05
    distance = inside.distance + span * (isClose ? part : clamp(part, least, 0.9))
    if (isClose) break
  }
  return { distance, tried }
}
