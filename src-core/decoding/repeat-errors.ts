import { dot, times } from '../numerics/arrays'
import { perState, type Pair } from '../values'

/** For each starting state, the chance of each kind of outcome together with staying in that state, and with leaving it. */
export interface Transitions {
  stayed: Pair<number[]>
  flipped: Pair<number[]>
}

const LARGEST_LLR = 32

/** e^(LLR/2) at each node. The nodes are closest near zero, where errors are decided. */
function gridOf(nodesASide: number): Float64Array {
  return Float64Array.from(
    times(2 * nodesASide + 1, (node) => node / nodesASide - 1),
    (place) => Math.exp((LARGEST_LLR * place * Math.abs(place)) / 2)
  )
}

/** Records of bits often nearly tie, and a coarse grid would decide those better than the decoder can. A fine one costs little here. */
const GRIDS = { bits: gridOf(80), soft: gridOf(16) }

/** For each state, the probability of the LLR at each node. */
type OnNodes = Pair<Float64Array>

/** How each kind of outcome moves the LLR at each node. The new LLR is split between the node `below` it and the next. */
interface Moves {
  below: Uint8Array
  /** Three numbers a move: the fraction for the upper node given − and given +, and the decision (1 for +, ½ for a tie). */
  splits: Float64Array
}

/** The split keeps the mean of e^(∓LLR/2), which sets the tail, so a coarse grid serves. */
function movesOf({ stayed, flipped }: Transitions, roots: Float64Array): Moves {
  const nodes = roots.length
  const below = new Uint8Array(stayed.minus.length * nodes)
  const splits = new Float64Array(3 * below.length)
  for (let kind = 0, at = 0, lower = 0; at < below.length; kind++) {
    for (let node = 0; node < nodes; node++, at++) {
      const odds = roots[node] * roots[node]
      const ratio =
        (stayed.plus[kind] * odds + flipped.plus[kind]) / (stayed.minus[kind] + flipped.minus[kind] * odds)
      const root = Math.min(Math.max(Math.sqrt(ratio), roots[0]), roots[nodes - 1])
      while (root < roots[lower]) lower--
      while (root > roots[lower + 1]) lower++
      below[at] = lower
      splits[3 * at] = (root - roots[lower]) / (roots[lower + 1] - roots[lower])
      splits[3 * at + 1] = (splits[3 * at] * roots[lower + 1]) / root
      splits[3 * at + 2] = (1 + Math.sign(ratio - 1)) / 2
    }
  }
  return { below, splits }
}

/** Puts one more readout in front of those that gave `later`, and returns the mean error. */
function prepend(
  { stayed, flipped }: Transitions,
  { below, splits }: Moves,
  later: OnNodes,
  out: OnNodes
): number {
  const nodes = out.minus.length
  let wrong = 0
  for (let kind = 0, at = 0; at < below.length; kind++) {
    const stayedMinus = stayed.minus[kind]
    const stayedPlus = stayed.plus[kind]
    const flippedMinus = flipped.minus[kind]
    const flippedPlus = flipped.plus[kind]
    for (let node = 0; node < nodes; node++, at++) {
      const minus = stayedMinus * later.minus[node] + flippedMinus * later.plus[node]
      const plus = stayedPlus * later.plus[node] + flippedPlus * later.minus[node]
      const lower = below[at]
      wrong += minus * splits[3 * at + 2] + plus * (1 - splits[3 * at + 2])
      out.minus[lower] += minus * (1 - splits[3 * at])
      out.minus[lower + 1] += minus * splits[3 * at]
      out.plus[lower] += plus * (1 - splits[3 * at + 1])
      out.plus[lower + 1] += plus * splits[3 * at + 1]
    }
  }
  return wrong / 2
}

/**
 * Each call gives the chance that the hidden Markov decoder misjudges the first state with one more readout. Its LLR
 * for N + 1 readouts follows from the first outcome and the LLR for the other N, so one recursion on the LLR's distribution
 * gives every N. The outcomes follow `actual`, while the decoder assumes `believed`.
 */
export function repeatErrors(actual: Transitions, believed = actual): () => number {
  const roots = actual.stayed.minus.length <= 2 ? GRIDS.bits : GRIDS.soft
  const moves = movesOf(believed, roots)
  const buffers = times(2, () => perState(() => new Float64Array(roots.length)))
  buffers[0].minus[roots.length >> 1] = buffers[0].plus[roots.length >> 1] = 1
  return () => {
    const [out, later] = buffers.reverse()
    out.minus.fill(0)
    out.plus.fill(0)
    return prepend(actual, moves, later, out)
  }
}

/** Pools the kinds of outcome into the two bits. `bits` is 1 for each kind that reads +. */
export function asBits({ stayed, flipped }: Transitions, bits: number[]): Transitions {
  const sides = [bits.map((bit) => 1 - bit), bits]
  const pooled = (ofKinds: Pair<number[]>): Pair<number[]> =>
    perState((state) => sides.map((side) => dot(side, ofKinds[state])))
  return { stayed: pooled(stayed), flipped: pooled(flipped) }
}

/** The recursion is good to about this fraction, so a smaller gain is no reason to move a cut. */
const LEAST_GAIN = 0.02

/**
 * Each call gives the cut that errs least with one more readout, as its place in `cuts`. The first of them is the
 * single-shot threshold, which one readout keeps.
 */
export function bestOfCuts(cuts: Transitions[]): () => number {
  const curves = cuts.map((cut) => repeatErrors(cut))
  let [best, readouts] = [0, 0]
  return () => {
    const errors = curves.map((nextError) => nextError())
    const least = Math.min(...errors.filter(Number.isFinite))
    if (++readouts > 1 && least < (1 - LEAST_GAIN) * errors[best]) best = errors.indexOf(least)
    return best
  }
}
