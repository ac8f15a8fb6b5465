import { UsageError } from '../../../errors'
import { clamp, sum, times } from '../../../numerics/arrays'
import { mapInterval, type Interval } from '../../../values'
import { unconstrainedInterval } from '../levels/interval'
import { calibrationVariance, type QubitScores } from './scores'

/** Beyond this many qubits there are too many pairs to list unasked. */
const MOST_FOR_PAIRS = 64

/** Those asked for; otherwise each qubit, each pair, and all of them. Qubits count from 1. */
export function correlatorsFor(count: number, asked: number[][] = []): number[][] {
  const all = times(count, (i) => i + 1)
  const wrong = asked.find(
    (qubits) =>
      qubits.length === 0 || new Set(qubits).size < qubits.length || qubits.some((n) => !all.includes(n))
  )
  if (wrong) {
    throw new UsageError(
      `The correlator ${wrong.join()} must name different qubits, counted from 1 to ${count}.`,
      { hint: { correlator: null } }
    )
  }
  if (asked.length > 0) return asked
  const pairs = count > MOST_FOR_PAIRS ? [] : all.flatMap((a) => all.slice(a).map((b) => [a, b]))
  return [...all.map((n) => [n]), ...pairs, ...(count > 2 ? [all] : [])]
}

/** The mean product, its mean square, and the mean product without each qubit in turn. */
function products(qubits: QubitScores[]): { mean: number; square: number; without: Float64Array } {
  const columns = qubits.map(({ scores }) => scores)
  const [count, shots] = [columns.length, columns[0].length]
  const [before, without] = [new Float64Array(count), new Float64Array(count)]
  let total = 0
  let squares = 0
  for (let shot = 0; shot < shots; shot++) {
    let product = 1
    for (let i = 0; i < count; i++) {
      before[i] = product
      product *= columns[i][shot]
    }
    total += product
    squares += product * product
    for (let i = count - 1, after = 1; i >= 0; i--) {
      without[i] += before[i] * after
      after *= columns[i][shot]
    }
  }
  return { mean: total / shots, square: squares / shots, without: without.map((each) => each / shots) }
}

/** The mean square of the product, were the qubits independent with these values of s. */
export function expectedSquare(qubits: QubitScores[], marginals: number[]): number {
  return qubits.reduce(
    (product, { noise }, i) =>
      product * (1 + (noise.plus * (1 + marginals[i]) + noise.minus * (1 - marginals[i])) / 2),
    1
  )
}

export function marginalOf({ scores }: QubitScores): number {
  return clamp(sum(scores) / scores.length, -1, 1)
}

/** The mean product of the qubits' s. It is unbiased, and so can leave [−1, 1]. */
export function correlatorOf(qubits: QubitScores[], marginals: number[]): Interval {
  const { mean, square, without } = products(qubits)
  const whole = clamp(mean, -1, 1)
  const slopes = Array.from(without, (each) => {
    const rest = clamp(each, -1, 1)
    return { minus: (rest - whole) / 2, plus: (rest + whole) / 2 }
  })
  const noise = (expectedSquare(qubits, marginals) - 1) / 4
  const even = unconstrainedInterval({
    mean: (1 + mean) / 2,
    shots: qubits[0].scores.length,
    observed: (square - mean * mean) / 4,
    noise: { within: noise, without: noise },
    calibration: calibrationVariance(qubits, slopes) / 4
  })
  return mapInterval(even, (p) => 2 * p - 1)
}
