import { minBy, normalised, sum } from '../numerics/arrays'
import { diagonal } from '../numerics/linear-algebra'
import { probabilityEnd } from '../numerics/probability-profile'
import { RISE_95 } from '../numerics/profile-likelihood'
import { minimiseSmooth, type SmoothCost, type SmoothMinimum } from '../numerics/quasi-newton'
import { exactly, otherState, perState, type Interval, type Pair } from '../values'
import {
  chainAt,
  coordinates,
  MOST_FLIPS,
  MOST_PREPARATION_ERROR,
  pointOf,
  probabilitiesAt,
  type Chain
} from './chain'
import { chainCost, type ChainEvidence } from './chain-likelihood'
import type { Flips } from './hidden-markov'

/** The maximum-likelihood parameters, with profile-likelihood intervals. */
export interface ChainFit {
  chain: Chain
  flips: Pair<Interval>
  meanFlip: Interval
  plusShare: Interval
  preparationError: Pair<Interval>
}

const TOLERANCE = 5e-4
const MOST_RESTARTS = 3
/** The fit starts again only for this gain in ln L. */
const REAL_GAIN = 0.15
/** Two optima are the same if the square roots of their probabilities differ by less than this. */
const APART = 0.1
const NEARLY_NONE = 1e-4

const both = (value: number): Pair<number> => ({ minus: value, plus: value })

/** The same records, explained with the states' names exchanged. Only the calibration tells the two apart. */
function mirrored(chain: Chain, given: Flips | null): Chain {
  const swapped = <T>(pair: Pair<T>): Pair<T> => perState((state) => pair[otherState(state)])
  return {
    ...chain,
    flips: given ?? swapped(chain.flips),
    plusShare: 1 - chain.plusShare,
    steady: chain.steady.map(swapped)
  }
}

/** The optima reached from the simplest chain, and from flips that are rare, common and lopsided. */
function optima(cost: SmoothCost, { bins, width }: ChainEvidence, given: Flips | null): SmoothMinimum[] {
  const from = (start: Chain, isPlain = false): SmoothMinimum => {
    const variances = coordinates({
      flips: both(given || isPlain ? 0 : 0.01),
      during: both(isPlain ? 0 : 0.3),
      preparationError: both(isPlain ? 0 : 0.01),
      plusShare: 0.03,
      steady: bins.map(({ observed }) =>
        perState((state) => observed[state].map(() => 1 / (10 + sum(observed[state]))))
      )
    })
    return minimiseSmooth(cost, pointOf(start), diagonal(variances), TOLERANCE)
  }
  const plain: Chain = {
    flips: given ?? both(NEARLY_NONE / width),
    during: both(0.5),
    plusShare: 0.5,
    preparationError: both(NEARLY_NONE),
    steady: bins.map(({ observed }) => perState((state) => normalised(observed[state].map((n) => n + 0.5))))
  }
  const rare = Math.min(0.03, 0.5 / width)
  const starts = [
    chainAt(from(plain, true).point, bins),
    { ...plain, flips: given ?? both(0.15), preparationError: both(0.02) },
    { ...plain, flips: given ?? { minus: rare / 10, plus: rare }, plusShare: 0.9 },
    { ...plain, flips: given ?? { minus: rare, plus: rare / 10 }, plusShare: 0.1 }
  ]
  const found = starts.map((start) => from(start))
  return [...found, from(mirrored(chainAt(minBy(found, ({ value }) => value).point, bins), given))]
}

/** The best optimum, then each other one that the evidence allows. */
function rivalsAmong(found: SmoothMinimum[]): SmoothMinimum[] {
  const placeOf = ({ point }: SmoothMinimum): number[] => {
    const { flips, plusShare } = probabilitiesAt(point)
    return [flips.minus, flips.plus, plusShare].map(Math.sqrt)
  }
  const isSame = (a: SmoothMinimum, b: SmoothMinimum): boolean =>
    placeOf(a).every((each, i) => Math.abs(each - placeOf(b)[i]) < APART)
  const sorted = found.toSorted((a, b) => a.value - b.value)
  return sorted.filter(
    (fit, i) =>
      fit.value < sorted[0].value + RISE_95 && !sorted.slice(0, i).some((other) => isSame(fit, other))
  )
}

type Quantity = (chain: Omit<Chain, 'steady'>) => number

/** Fits what is not given by maximum likelihood. No label enters, so the records stay fair for testing. */
export function fitChain(evidence: ChainEvidence, given: Flips | null): ChainFit {
  const cost = chainCost(evidence)
  const found = optima(cost, evidence, given)
  for (let restarts = 0; ; restarts++) {
    const rivals = rivalsAmong(found)
    const [best] = rivals
    let lowest = best
    const visit = (fit: SmoothMinimum): void => {
      if (fit.value < lowest.value) lowest = fit
    }
    const intervalOf = (quantity: Quantity, most: number): Interval => {
      const scaled = (point: number[]): number => quantity(probabilitiesAt(point)) / most
      const ends = [scaled(best.point)]
      for (const direction of [-1, 1] as const) {
        for (const fit of rivals) {
          if (!ends.includes(direction > 0 ? 1 : 0))
            ends.push(probabilityEnd(cost, scaled, fit, best.value, direction, visit))
        }
      }
      return { value: most * ends[0], low: most * Math.min(...ends), high: most * Math.max(...ends) }
    }
    const fit = {
      chain: chainAt(best.point, evidence.bins),
      flips: perState((state) =>
        given ? exactly(given[state]) : intervalOf(({ flips }) => flips[state], MOST_FLIPS)
      ),
      meanFlip: given
        ? exactly((given.minus + given.plus) / 2)
        : intervalOf(({ flips }) => (flips.minus + flips.plus) / 2, MOST_FLIPS),
      plusShare: intervalOf(({ plusShare }) => plusShare, 1),
      preparationError: perState((state) =>
        intervalOf(({ preparationError }) => preparationError[state], MOST_PREPARATION_ERROR)
      )
    }
    if (lowest.value > best.value - REAL_GAIN || restarts === MOST_RESTARTS) return fit
    // The search for an interval's end has come upon a better solution.
    found.push(minimiseSmooth(cost, lowest.point, lowest.covariance, TOLERANCE))
  }
}
