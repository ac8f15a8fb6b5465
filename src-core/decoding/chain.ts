import { normalised } from '../numerics/arrays'
import { perState, type Pair } from '../values'
import type { Flips } from './hidden-markov'
import type { OutcomeBins } from './outcome-bins'

/** The parameters of the hidden Markov model for repeated readouts of one qubit, and of its calibration. */
export interface Chain {
  /** The probability of a flip from the start of one readout to that of the next. */
  flips: Flips
  /** The fraction of the flips that happen during the readout, and so show in its signal. */
  during: Pair<number>
  /** The fraction of records that start in +. */
  plusShare: number
  /** The fraction of the calibration's shots that started in the other state. */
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
  { midway }: Pick<OutcomeBins, 'midway'>
): BinChances {
  const flipped = perState((state) =>
    steady[state].map((own, bin) => flips[state] * (own + during[state] * (midway[bin] - own)))
  )
  const all = perState((state) =>
    steady[state].map((own, bin) => (1 - flips[state]) * own + flipped[state][bin])
  )
  return { all, flipped }
}

// The optimiser's coordinates have no bounds. Each bounded probability is the squared sine of one, and the
// probabilities of the bins are normalised squares.

const angleOf = (probability: number): number => Math.asin(Math.sqrt(Math.min(1, probability)))
const probabilityAt = (point: number[], index: number): number => Math.sin(point[index]) ** 2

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
    steady: chain.steady.map((own) => perState((state) => own[state].map(Math.sqrt)))
  })
}

export function probabilitiesAt(point: number[]): Omit<Chain, 'steady'> {
  return {
    flips: { minus: MOST_FLIPS * probabilityAt(point, 0), plus: MOST_FLIPS * probabilityAt(point, 1) },
    during: { minus: probabilityAt(point, 2), plus: probabilityAt(point, 3) },
    preparationError: {
      minus: MOST_PREPARATION_ERROR * probabilityAt(point, 4),
      plus: MOST_PREPARATION_ERROR * probabilityAt(point, 5)
    },
    plusShare: probabilityAt(point, 6)
  }
}

export function chainAt(point: number[], bins: OutcomeBins[]): Chain {
  let next = 7
  const steady = bins.map(({ size }) =>
    perState(() => normalised(point.slice(next, (next += size)).map((root) => root * root)))
  )
  const { flips, during, preparationError, plusShare } = probabilitiesAt(point)
  return { flips, during, preparationError, plusShare, steady }
}
