import type { Frame } from '../../calibration/frame'
import { clamp, sum, times } from '../../numerics/arrays'
import { normalInterval } from '../../numerics/intervals'
import { STATES, type Interval } from '../../values'
import type { Influence, SharedError } from './result'

/** One qubit's part of every joint shot: its prepared state, its held-out bit, and its signal in standard coordinates. */
export interface JointShots {
  qubit: string
  frame: Frame
  states: Int8Array
  bits: Float64Array
  u: Float64Array
  v: Float64Array | null
}

interface Estimate {
  value: number
  variance: number
}

const FEWEST_SHOTS = 30
/** In peak widths. Shots beyond it were mostly in the other state, and say nothing of this peak. */
const REACH = 3

/** Tukey's biweight centre of the peak near `start`, with its sandwich variance. */
function peakCentre(values: number[], start: number, width: number): Estimate {
  let [value, variance] = [start, Infinity]
  for (let round = 0; round < 8; round++) {
    let pull = 0
    let squares = 0
    let slope = 0
    for (const each of values) {
      const z = (each - value) / (REACH * width)
      const left = 1 - z * z
      if (left <= 0) continue
      pull += z * left * left
      squares += (z * left * left) ** 2
      slope += left * (1 - 5 * z * z)
    }
    if (!(slope > 0)) break
    value += REACH * width * clamp(pull / slope, -0.3, 0.3)
    variance = (REACH * width) ** 2 * (squares / slope ** 2)
  }
  return { value, variance }
}

/** Two more shots of each outcome keep the variance honest where errors are few. */
function shareOf(bits: number[]): Estimate {
  const padded = (sum(bits) + 2) / (bits.length + 4)
  return { value: sum(bits) / bits.length, variance: (padded * (1 - padded)) / bits.length }
}

function shotsIn({ states }: JointShots, row: number): number[] {
  return times(states.length, Number).filter((shot) => states[shot] === row)
}

function visibilityOf({ states, bits }: JointShots): number {
  const [shots, ones] = [new Float64Array(2), new Float64Array(2)]
  for (let shot = 0; shot < states.length; shot++) {
    shots[states[shot]]++
    ones[states[shot]] += bits[shot]
  }
  return Math.max(0.01, ones[1] / shots[1] - ones[0] / shots[0])
}

export function influencesOn(own: JointShots, all: JointShots[]): Influence[] {
  const { separation, spread } = own.frame
  const visibility = visibilityOf(own)
  return STATES.flatMap((state, row) => {
    const shots = shotsIn(own, row)
    return all.flatMap((neighbour) => {
      const halves = [0, 1].map((other) => shots.filter((shot) => neighbour.states[shot] === other))
      if (halves.some(({ length }) => length < FEWEST_SHOTS)) return []
      const change = (values: Float64Array, of: (half: number[]) => Estimate, unit: number): Interval => {
        const [before, after] = halves.map((half) => of(half.map((shot) => values[shot])))
        const error = Math.sqrt(before.variance + after.variance)
        return normalInterval((after.value - before.value) / unit, Math.min(error / unit, 1e3))
      }
      const distance = Math.max(separation, 0.01)
      return {
        qubit: own.qubit,
        state,
        neighbour: neighbour.qubit,
        along: change(own.u, (half) => peakCentre(half, (row - 0.5) * separation, spread[state]), distance),
        across: own.v && change(own.v, (half) => peakCentre(half, 0, 1), distance),
        bias: change(own.bits, shareOf, visibility)
      }
    })
  })
}

/**
 * The covariance of the two bits within each prepared state. Shared noise and shared flips give it the same sign where the
 * qubits were prepared alike and opposite signs elsewhere, so the two cases stay apart.
 */
export function sharedErrorsOf(first: JointShots, second: JointShots): SharedError[] {
  const tables = times(4, () => [0, 0, 0, 0])
  for (let shot = 0; shot < first.states.length; shot++)
    tables[2 * first.states[shot] + second.states[shot]][2 * first.bits[shot] + second.bits[shot]]++
  const visibility = visibilityOf(first) * visibilityOf(second)
  return (['alike', 'unlike'] as const).flatMap((prepared, i) => {
    const own = [tables[i], tables[3 - i]].filter((counts) => sum(counts) >= FEWEST_SHOTS)
    let [covariance, variance] = [0, 0]
    for (const counts of own) {
      const shots = sum(counts)
      const [a, b] = [(counts[2] + counts[3]) / shots, (counts[1] + counts[3]) / shots]
      const mean = counts[3] / shots - a * b
      covariance += shots * mean
      // A shot more in each cell stands for the double errors that were never seen.
      variance += sum(
        counts.map((count, cell) => (count + 1) * (((cell >> 1) - a) * ((cell & 1) - b) - mean) ** 2)
      )
    }
    const unit = (sum(own.flat()) * visibility) / 4
    const bias = normalInterval(covariance / unit, Math.sqrt(variance) / unit)
    return own.length > 0 ? { qubits: [first.qubit, second.qubit], prepared, bias } : []
  })
}
