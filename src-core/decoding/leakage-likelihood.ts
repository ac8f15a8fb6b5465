import { normalised, sum, times } from '../numerics/arrays'
import type { SmoothCost } from '../numerics/quasi-newton'
import type { CellRecords } from './leakage-cells'

export const [MINUS, PLUS, LEAKED] = [0, 1, 2]

/** A hidden Markov model of −, + and a leaked state. It holds probabilities, or the expected counts of the same events. */
export interface LeakyChain {
  start: number[]
  /** From each state at one readout to each at the next. */
  moves: number[][]
  /** Over the cells: for each of the three states, and then for readouts with a flip − → + and + → −. */
  signals: number[][]
}

/** Which of the `signals` a readout has, for each move in turn. Without their own, flips would pass for a third state. */
const SIGNAL_OF_MOVE = [0, 3, 0, 4, 1, 1, 2, 2, 2]
/** Keeps the search from stalling at zero. */
const PSEUDO_COUNT = 0.02

export function distributionsOf({ start, moves, signals }: LeakyChain): number[][] {
  return [start, ...moves, ...signals]
}

/** The optimiser's coordinates are square roots of the probabilities, up to a factor for each distribution. */
function rootsAt(point: number[], cells: number): number[][] {
  let next = 0
  return times(9, (i) => point.slice(next, (next += i < 4 ? 3 : cells)))
}

export function leakyChainAt(point: number[], cells: number): LeakyChain {
  const [start, ...rest] = rootsAt(point, cells).map((roots) => normalised(roots.map((root) => root * root)))
  return { start, moves: rest.slice(0, 3), signals: rest.slice(3) }
}

/** ln L and the expected count of each event, by the forward and backward recursions. */
export function expectedCounts(
  { start, moves, signals }: LeakyChain,
  { cells, width, size }: CellRecords
): { logLikelihood: number; counts: LeakyChain } {
  const chances = moves.flat()
  const steps = new Float64Array(9 * (size + 1)).map(
    (_, at) => chances[at % 9] * (signals[SIGNAL_OF_MOVE[at % 9]][Math.floor(at / 9)] ?? 1)
  )
  const [slopes, forward, scales] = [steps.length, 3 * width, width].map((length) => new Float64Array(length))
  const starts = [0, 0, 0]
  let logLikelihood = 0
  for (let first = 0; first < cells.length; first += width) {
    let [a, b, c] = start
    let product = 1
    for (let n = 0; n < width; n++) {
      const at = 9 * cells[first + n]
      forward[3 * n] = a
      forward[3 * n + 1] = b
      forward[3 * n + 2] = c
      const minus = a * steps[at] + b * steps[at + 3] + c * steps[at + 6]
      const plus = a * steps[at + 1] + b * steps[at + 4] + c * steps[at + 7]
      const leaked = a * steps[at + 2] + b * steps[at + 5] + c * steps[at + 8]
      const scale = (scales[n] = 1 / (minus + plus + leaked))
      a = minus * scale
      b = plus * scale
      c = leaked * scale
      product *= scale
      if (product > 1e100 || n === width - 1) {
        logLikelihood -= Math.log(product)
        product = 1
      }
    }
    a = b = c = 1
    for (let n = width - 1; n >= 0; n--) {
      const at = 9 * cells[first + n]
      const minus = a * scales[n]
      const plus = b * scales[n]
      const leaked = c * scales[n]
      for (let from = 0; from < 3; from++) {
        slopes[at + 3 * from] += forward[3 * n + from] * minus
        slopes[at + 3 * from + 1] += forward[3 * n + from] * plus
        slopes[at + 3 * from + 2] += forward[3 * n + from] * leaked
      }
      a = steps[at] * minus + steps[at + 1] * plus + steps[at + 2] * leaked
      b = steps[at + 3] * minus + steps[at + 4] * plus + steps[at + 5] * leaked
      c = steps[at + 6] * minus + steps[at + 7] * plus + steps[at + 8] * leaked
    }
    starts[MINUS] += start[MINUS] * a
    starts[PLUS] += start[PLUS] * b
    starts[LEAKED] += start[LEAKED] * c
  }
  const counts = {
    start: starts,
    moves: moves.map(() => [0, 0, 0]),
    signals: signals.map((own) => own.map(() => 0))
  }
  slopes.forEach((slope, at) => {
    const [cell, move] = [Math.floor(at / 9), at % 9]
    counts.moves[Math.floor(move / 3)][move % 3] += slope * steps[at]
    if (cell < size) counts.signals[SIGNAL_OF_MOVE[move]][cell] += slope * steps[at]
  })
  return { logLikelihood, counts }
}

export function leakyCost(records: CellRecords): SmoothCost {
  return (point) => {
    const chain = leakyChainAt(point, records.size)
    const { logLikelihood, counts } = expectedCounts(chain, records)
    return {
      value: -logLikelihood - PSEUDO_COUNT * sum(distributionsOf(chain).flat().map(Math.log)),
      gradient() {
        const seen = distributionsOf(counts)
        return rootsAt(point, records.size).flatMap((roots, i) => {
          const pull = (sum(seen[i]) + PSEUDO_COUNT * roots.length) / sum(roots.map((root) => root * root))
          return roots.map((root, k) => 2 * (pull * root - (seen[i][k] + PSEUDO_COUNT) / root))
        })
      }
    }
  }
}
