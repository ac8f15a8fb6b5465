import { normalised } from '../numerics/arrays'
import { perState, type Pair } from '../values'
import type { Flips } from './hidden-markov'
import type { OutcomeBins } from './outcome-bins'

/** A qubit that is read again and again, and how its calibration was prepared. */
export interface Chain {
  /** In all, during a readout and after it. */
  flips: Flips
  /** The share of the flips that happen during the readout, and so show in its signal. */
  during: Pair<number>
  /** The share of records that start in +. */
  plusShare: number
  /** The share of the calibration's shots that started in the other state. */
  preparationError: Pair<number>
  /** For each calibration, the chances of its bins in a readout without a flip. */
  steady: Pair<number[]>[]
}

export const MOST_FLIPS = 0.5
export const MOST_PREPARATION_ERROR = 0.45

/** The chances that a readout falls in each bin, in all and together with a flip. */
export interface BinChances {
  all: Pair<number[]>
  flipped: Pair<number[]>
}

export function binChances(
  { flips, during }: Chain,
  steady: Pair<number[]>,
  { midway }: OutcomeBins
): BinChances {
  const flipped = perState((state) =>
    steady[state].map((own, bin) => flips[state] * (own + during[state] * (midway[bin] - own)))
  )
  const all = perState((state) =>
    steady[state].map((own, bin) => (1 - flips[state]) * own + flipped[state][bin])
  )
  return { all, flipped }
}

// A chain as a point without bounds: each share is the squared sine of a coordinate, and each chance a square.

const angleOf = (share: number): number => Math.asin(Math.sqrt(Math.min(1, share)))
const shareAt = (point: number[], index: number): number => Math.sin(point[index]) ** 2

/** Lists one number for each coordinate, in their order. */
export function coordinates({ flips, during, plusShare, preparationError, steady }: Chain): number[] {
  const pairs = [flips, during, preparationError].flatMap(({ minus, plus }) => [minus, plus])
  return [...pairs, plusShare, ...steady.flatMap(({ minus, plus }) => [...minus, ...plus])]
}

export function pointOf(chain: Chain): number[] {
  return coordinates({
    flips: perState((state) => angleOf(chain.flips[state] / MOST_FLIPS)),
    during: perState((state) => angleOf(chain.during[state])),
    preparationError: perState((state) => angleOf(chain.preparationError[state] / MOST_PREPARATION_ERROR)),
    plusShare: angleOf(chain.plusShare),
    steady: chain.steady.map((laws) => perState((state) => laws[state].map(Math.sqrt)))
  })
}

export function sharesAt(point: number[]): Omit<Chain, 'steady'> {
  return {
    flips: { minus: MOST_FLIPS * shareAt(point, 0), plus: MOST_FLIPS * shareAt(point, 1) },
    during: { minus: shareAt(point, 2), plus: shareAt(point, 3) },
    preparationError: {
      minus: MOST_PREPARATION_ERROR * shareAt(point, 4),
      plus: MOST_PREPARATION_ERROR * shareAt(point, 5)
    },
    plusShare: shareAt(point, 6)
  }
}

export function chainAt(point: number[], bins: OutcomeBins[]): Chain {
  let next = 7
  const steady = bins.map(({ size }) =>
    perState(() => normalised(point.slice(next, (next += size)).map((root) => root * root)))
  )
  const { flips, during, preparationError, plusShare } = sharesAt(point)
  return { flips, during, preparationError, plusShare, steady }
}
