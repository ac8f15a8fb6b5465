import { binTotals } from '../numerics/bins'
import { dot, normalised, sum, times } from '../numerics/arrays'
import { diagonal } from '../numerics/linear-algebra'
import { probabilityEnd } from '../numerics/probability-profile'
import { minimiseSmooth, type SmoothMinimum } from '../numerics/quasi-newton'
import { chiSquarePValue } from '../numerics/significance'
import { otherState, perState, type Interval, type Pair } from '../values'
import type { Flips } from './hidden-markov'
import type { CellRecords } from './leakage-cells'
import {
  distributionsOf,
  expectedCounts,
  LEAKED,
  leakyChainAt,
  leakyCost,
  MINUS,
  PLUS,
  type LeakyChain
} from './leakage-likelihood'

/** The chances for each readout, with profile-likelihood intervals, in records that show a lasting third state. */
export interface LeakageFit {
  flips: Pair<Interval>
  leakage: Pair<Interval>
  /** The chance of a flip or a leak, averaged over both states. */
  meanLoss: Interval
}

const INDEX = { minus: MINUS, plus: PLUS }
const FALSE_ALARM_RATE = 1e-3
const TOLERANCE = 5e-3
const NEARLY_NONE = 1e-9
const FIRST_GUESS = 0.01
/** A leaked state fills up along a record. One that starts with more than this fraction of its later share is slow noise. */
const MOST_AT_START = 2 / 3

function cellCounts({ cells, width, size }: CellRecords, from: number, to: number): number[] {
  const isCounted = (at: number): boolean => at % width >= from && at % width < to
  return binTotals(cells.length, size + 1, (at) => (isCounted(at) ? cells[at] : size)).slice(0, size)
}

function movesWith(up: number, down: number, leak: number): number[][] {
  return [
    [1 - up, up, leak],
    [down, 1 - down, leak],
    [0.05, 0.05, 0.9]
  ]
}

/** A chain with no leaks, in which each state mostly has the signals on its side of the threshold. */
function withoutLeaks(records: CellRecords, flips: Flips): LeakyChain {
  const all = cellCounts(records, 0, records.width).map((count) => count + 1)
  const [minus, plus] = times(2, (bit) =>
    all.map((count, cell) => count * (records.bits[cell] === bit ? 1 : 0.02))
  )
  return {
    start: [sum(minus) / sum(all), sum(plus) / sum(all), NEARLY_NONE],
    moves: movesWith(flips.minus + NEARLY_NONE, flips.plus + NEARLY_NONE, NEARLY_NONE),
    signals: [minus, plus, all, all, all]
  }
}

/** Adds a leaked state in the cells that fill up along the records, beyond what flips bring to their side of the threshold. */
function withLeaks({ start, moves, signals }: LeakyChain, records: CellRecords): LeakyChain {
  const { bits, width } = records
  const [first, late] = [cellCounts(records, 0, 1), cellCounts(records, width >> 1, width)]
  const growth = [bits.map((bit) => 1 - bit), bits].map((side) => dot(side, late) / (dot(side, first) + 1))
  const gained = late.map((count, cell) => Math.max(0, count - growth[bits[cell]] * first[cell]) + 1)
  return {
    start: start.with(LEAKED, FIRST_GUESS / 10),
    moves: movesWith(moves[MINUS][PLUS], moves[PLUS][MINUS], FIRST_GUESS),
    signals: signals.with(LEAKED, gained)
  }
}

function isLeakage({ start, moves }: LeakyChain, width: number): boolean {
  let shares = start
  for (let n = 1; n < width; n++)
    shares = times(3, (to) => sum(shares.map((share, from) => share * moves[from][to])))
  return moves[LEAKED][LEAKED] > 0.5 && start[LEAKED] < MOST_AT_START * shares[LEAKED]
}

/** Null unless a third state, which lasts and fills up, explains the records significantly better than two do. */
export function fitLeakage(records: CellRecords, flips: Flips): LeakageFit | null {
  const cost = leakyCost(records)
  const chainOf = (point: number[]): LeakyChain => leakyChainAt(point, records.size)
  const fitFrom = (guess: LeakyChain, canLeak: boolean): SmoothMinimum => {
    const point = distributionsOf(guess).flatMap((own) => normalised(own).map(Math.sqrt))
    const variances = distributionsOf(expectedCounts(chainOf(point), records).counts).flatMap((counts, i) =>
      // The first three distributions are those of the start, and of the moves from − and from +.
      counts.map((_, k) => (!canLeak && i < 3 && k === LEAKED ? 0 : 1 / (10 + 2 * sum(counts))))
    )
    return minimiseSmooth(cost, point, diagonal(variances), TOLERANCE)
  }
  const plain = fitFrom(withoutLeaks(records, flips), false)
  const leaky = fitFrom(withLeaks(chainOf(plain.point), records), true)
  const [without, withThird] = [plain, leaky].map(
    ({ point }) => expectedCounts(chainOf(point), records).logLikelihood
  )
  // The third state adds its signal, its initial share and four rates.
  const pValue = chiSquarePValue(Math.max(0, 2 * (withThird - without)), records.size + 4)
  if (!(pValue < FALSE_ALARM_RATE && isLeakage(chainOf(leaky.point), records.width))) return null

  const intervalOf = (quantity: (moves: number[][]) => number): Interval => {
    const at = (point: number[]): number => quantity(chainOf(point).moves)
    const [low, high] = ([-1, 1] as const).map((end) =>
      probabilityEnd(cost, at, leaky, leaky.value, end, () => {})
    )
    return { value: at(leaky.point), low, high }
  }
  return {
    flips: perState((state) => intervalOf((moves) => moves[INDEX[state]][INDEX[otherState(state)]])),
    leakage: perState((state) => intervalOf((moves) => moves[INDEX[state]][LEAKED])),
    meanLoss: intervalOf((moves) => 1 - (moves[MINUS][MINUS] + moves[PLUS][PLUS]) / 2)
  }
}
