import type { Calibration } from '../calibration/calibration'
import { PSEUDO_COUNT } from '../calibration/models/background'
import { dot, normalised, sum, times } from '../numerics/arrays'
import { binCentres, binTotals } from '../numerics/bins'
import { readsPlus, type Threshold } from '../readout/threshold'
import { otherState, perState, type Pair } from '../values'
import { heldOutPicker, type BitReadout } from './best-cut'
import { binChances, type Chain } from './chain'
import { midwayDistribution, outcomeBins } from './outcome-bins'
import { asBits, bestOfCuts, type Transitions } from './repeat-errors'

const MOST_CUTS = 64
/** Longer records keep the cut for this many readouts. */
const MOST_READOUTS = 300
/** Where subtracting leaves nothing of a state, this fraction of its shots still gives its shape. */
const LEFT_OVER = 1e-3

/**
 * The chain's transitions for each bin of the calibration's histogram, which is finer than the chain's own ranges.
 * The calibration gives the shape within a range, and the chain its weight, if it has fitted that position.
 */
function fineTransitions(calibration: Calibration, chain: Chain, position: number): Transitions {
  const { edges, expected } = calibration.histogram
  const { flips, during, preparationError } = chain
  const prepared = perState((state) => normalised(expected[state]))
  const midway = midwayDistribution(prepared)
  const { size, rangeOf } = outcomeBins(calibration)
  const ranges = binCentres(edges).map(rangeOf)
  const steady = perState((state) => {
    const excess = preparationError[state] / (1 - preparationError.minus - preparationError.plus)
    const shape = prepared[state].map((own, bin) => {
      const pure = own + excess * (own - prepared[otherState(state)][bin])
      return Math.max(pure - flips[state] * during[state] * midway[bin], LEFT_OVER * own)
    })
    const totals = binTotals(shape.length, size, (bin) => ranges[bin], shape)
    const weights = chain.steady.at(position)?.[state] ?? totals
    return normalised(shape.map((own, bin) => (own * weights[ranges[bin]]) / totals[ranges[bin]] || 0))
  })
  const { all, flipped } = binChances(chain, steady, { midway })
  return { stayed: perState((state) => all[state].map((each, bin) => each - flipped[state][bin])), flipped }
}

/** The cut along the threshold's axis with which the chain expects the fewest errors from each number of readouts. */
export function cutsForChain(
  calibration: Calibration,
  chain: Chain,
  position: number
): (readouts: number) => BitReadout {
  const usual = heldOutPicker(calibration)(() => 0)
  if (calibration.frame.binary) return () => usual
  const { edges, expected } = calibration.histogram
  const centres = binCentres(edges)
  const bitsOf = (threshold: Threshold): number[] => centres.map((at) => Number(readsPlus(threshold, at)))
  const errorsOf = (threshold: Threshold): Pair<number> =>
    perState((state) => {
      const wrong = bitsOf(threshold).map((bit) => (state === 'plus' ? 1 - bit : bit))
      return (dot(wrong, expected[state]) + PSEUDO_COUNT) / (sum(expected[state]) + 1)
    })
  const moved = edges.slice(1, -1).map((value): BitReadout => {
    const threshold = { ...usual.threshold, value }
    return { threshold, errors: errorsOf(threshold) }
  })
  // A cut far out in a tail reads both states alike.
  const contrast = ({ errors }: BitReadout): number => 1 - errors.minus - errors.plus
  const least = Math.max(...moved.map(contrast)) / 10
  const useful = moved.filter((cut) => contrast(cut) > least)
  const cuts = [usual, ...useful.filter((_, i) => i % Math.ceil(useful.length / MOST_CUTS) === 0)]
  const fine = fineTransitions(calibration, chain, position)
  const nextBest = bestOfCuts(cuts.map(({ threshold }) => asBits(fine, bitsOf(threshold))))
  const placed: number[] = []
  return (readouts) => {
    const count = Math.min(readouts, MOST_READOUTS)
    placed.push(...times(Math.max(0, count - placed.length), nextBest))
    return cuts[placed[count - 1]]
  }
}
