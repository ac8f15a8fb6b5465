import { times } from '../numerics/arrays'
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

/** Bits nearly tie in many records, which a coarse grid would break too well. They also cost little. */
const GRIDS = { bits: gridOf(80), soft: gridOf(16) }

/** For each state, the LLR's law on the nodes. */
type Laws = Pair<Float64Array>

/** Where each kind of outcome takes each node's LLR: the node below, the share that goes to the next, and the decision. */
interface Moves {
  below: Uint8Array
  /** For − and for +, and then 1 where the LLR says + or a half for a tie. */
  shares: Float64Array
}

/** The shares keep the mean of e^(∓LLR/2), which sets the tail, so a coarse grid serves. */
function movesOf({ stayed, flipped }: Transitions, roots: Float64Array): Moves {
  const nodes = roots.length
  const below = new Uint8Array(stayed.minus.length * nodes)
  const shares = new Float64Array(3 * below.length)
  for (let kind = 0, at = 0, lower = 0; at < below.length; kind++) {
    for (let node = 0; node < nodes; node++, at++) {
      const odds = roots[node] * roots[node]
      const ratio =
        (stayed.plus[kind] * odds + flipped.plus[kind]) / (stayed.minus[kind] + flipped.minus[kind] * odds)
      const root = Math.min(Math.max(Math.sqrt(ratio), roots[0]), roots[nodes - 1])
      while (root < roots[lower]) lower--
      while (root > roots[lower + 1]) lower++
      below[at] = lower
      shares[3 * at] = (root - roots[lower]) / (roots[lower + 1] - roots[lower])
      shares[3 * at + 1] = (shares[3 * at] * roots[lower + 1]) / root
      shares[3 * at + 2] = (1 + Math.sign(ratio - 1)) / 2
    }
  }
  return { below, shares }
}

/** Puts one more readout in front of those that gave `later`, and returns the mean error. */
function prepend({ stayed, flipped }: Transitions, { below, shares }: Moves, later: Laws, out: Laws): number {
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
      wrong += minus * shares[3 * at + 2] + plus * (1 - shares[3 * at + 2])
      out.minus[lower] += minus * (1 - shares[3 * at])
      out.minus[lower + 1] += minus * shares[3 * at]
      out.plus[lower] += plus * (1 - shares[3 * at + 1])
      out.plus[lower + 1] += plus * shares[3 * at + 1]
    }
  }
  return wrong / 2
}

/**
 * Each call gives the chance that the hidden Markov decoder misjudges the first state with one more readout. Its LLR
 * for N + 1 readouts follows from the first outcome and the LLR for the other N, so one recursion on the LLR's law
 * gives every N. The outcomes follow `actual`, while the decoder assumes `believed`.
 */
export function repeatErrors(actual: Transitions, believed = actual): () => number {
  const roots = actual.stayed.minus.length <= 2 ? GRIDS.bits : GRIDS.soft
  const moves = movesOf(believed, roots)
  const laws = times(2, () => perState(() => new Float64Array(roots.length)))
  laws[0].minus[roots.length >> 1] = laws[0].plus[roots.length >> 1] = 1
  return () => {
    const [out, later] = laws.reverse()
    out.minus.fill(0)
    out.plus.fill(0)
    return prepend(actual, moves, later, out)
  }
}
