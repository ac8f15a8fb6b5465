import { areFinite, rangeOf, sum } from '../numerics/arrays'
import { tallyValues } from './column'

// What a column's numbers look like, judged on its first rows.

export const ROWS_TO_JUDGE = 20_000
const STRETCHES = 20
const MOST_STEPS = 200
const FEWEST_NUMBERED = 50

/** Many readings ask the same of one column. */
export function remembering<T, Values extends object = Float64Array>(
  judge: (values: Values) => T
): (values: Values) => T {
  const known = new WeakMap<Values, T>()
  return (values) => {
    if (!known.has(values)) known.set(values, judge(values))
    return known.get(values) as T
  }
}

export const head = remembering((values) => {
  const first = values.subarray(0, ROWS_TO_JUDGE)
  return areFinite(first) ? first : first.filter(Number.isFinite)
})

/** Stretches of rows from all over the column, so that a table sorted by state shows both states. */
export function spread(values: Float64Array): Float64Array {
  if (values.length <= ROWS_TO_JUDGE) return values
  const stretch = ROWS_TO_JUDGE / STRETCHES
  const taken = new Float64Array(ROWS_TO_JUDGE)
  for (let i = 0; i < STRETCHES; i++) {
    const start = Math.floor((i * (values.length - stretch)) / (STRETCHES - 1))
    taken.set(values.subarray(start, start + stretch), i * stretch)
  }
  return taken
}

export function isCounts(values: Float64Array): boolean {
  return head(values).every((value) => value >= 0 && Number.isInteger(value))
}

/** Whole numbers that often fall to 0 or 1, as those of a digitiser do not. */
export function isPhotonCounts(values: Float64Array): boolean {
  const some = spread(values)
  return isCounts(values) && some.filter((value) => value <= 1).length > 0.02 * some.length
}

/** The share of steps from one row to the next that pass the test. */
function shareOfSteps(values: Float64Array, test: (step: number) => boolean): number {
  let passed = 0
  for (let i = 1; i < values.length; i++) if (test(values[i] - values[i - 1])) passed++
  return passed / Math.max(1, values.length - 1)
}

/** Rising or falling throughout, but for a few restarts. */
export const isOrdered = remembering((values) => {
  let [up, down] = [0, 0]
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1]) up++
    else if (values[i] < values[i - 1]) down++
  }
  const [most, least] = [Math.max(up, down), Math.min(up, down)]
  const restarts = values.length < 12 ? 0 : 0.125
  return values.length >= 3 && most > 0.3 * (values.length - 1) && least <= restarts * most
})

export function isRising(values: Float64Array): boolean {
  return shareOfSteps(values, (step) => step > 0) > 0.5
}

export function comesInBlocks(values: Float64Array): boolean {
  const likeFirst = values.filter((value) => value === values[0]).length / values.length
  return shareOfSteps(values, (step) => step !== 0) * values.length <= 4 && Math.abs(likeFirst - 0.5) < 0.4
}

/** Whether a value mostly stays for several rows. */
export function comesInRuns(values: Float64Array): boolean {
  return shareOfSteps(head(values), (step) => step === 0) > 0.3
}

export function isRowNumber(values: Float64Array): boolean {
  return isOrdered(values) && Number.isInteger(values[0]) && shareOfSteps(values, (step) => step === 1) > 0.85
}

/** Row numbers in any order: each whole number of a range equally often, as their count and their sum show. */
export const isNumbering = remembering((values) => {
  if (!isCounts(values)) return false
  const [least, most] = rangeOf(values)
  const range = most - least + 1
  return (
    range >= FEWEST_NUMBERED &&
    values.length % range === 0 &&
    2 * sum(values) === values.length * (least + most)
  )
})

export function isConstant(values: Float64Array): boolean {
  const first = values.find(Number.isFinite)
  return values.every((value) => value === first || Number.isNaN(value))
}

/** A few values, each about equally often, as a swept setting has. What is measured has rare values too. */
export const isStepped = remembering((values) => {
  const counts = [...(tallyValues(values, Math.min(MOST_STEPS, values.length / 20))?.values() ?? [])]
  return counts.length > 2 && Math.min(...counts) >= 0.9 * Math.max(...counts)
})

/** From one row to the next, which is mostly noise. */
export const meanStep = remembering((values) => {
  const first = head(values).subarray(0, 500)
  return sum(first.subarray(1).map((value, i) => Math.abs(value - first[i]))) / (first.length - 1)
})

function centred(values: Float64Array): Float64Array {
  const mean = sum(values) / values.length
  return values.map((value) => value - mean)
}

/** A histogram's counts change little from bin to bin, while independent shots give about 1.4. */
export function roughness(values: Float64Array): number {
  const steps = values.subarray(1).map((value, i) => Math.abs(value - values[i]))
  return sum(steps) / steps.length / (sum(centred(values).map(Math.abs)) / values.length)
}

/** How many standard errors the correlation between two columns is from zero. */
export function correlationScore(first: Float64Array, second: Float64Array): number {
  const length = Math.min(first.length, second.length, ROWS_TO_JUDGE)
  let [count, firstSum, secondSum, total, squares] = [0, 0, 0, 0, 0]
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(first[i] + second[i])) continue
    count++
    firstSum += first[i]
    secondSum += second[i]
  }
  for (let i = 0; i < length; i++) {
    const product = (first[i] - firstSum / count) * (second[i] - secondSum / count)
    if (!Number.isFinite(product)) continue
    total += product
    squares += product * product
  }
  return Math.abs(total) / Math.sqrt(squares) || 0
}

/** Two peaks of similar weight make the kurtosis far smaller than a Gaussian's 3. */
export function looksTwoPeaked(values: Float64Array): boolean {
  const first = head(values)
  const mean = sum(first) / first.length
  let [second, fourth] = [0, 0]
  for (let i = 0; i < first.length; i++) {
    const square = (first[i] - mean) * (first[i] - mean)
    second += square
    fourth += square * square
  }
  return (first.length * fourth) / second ** 2 < Math.min(2.2, 3 - 2.5 * Math.sqrt(24 / first.length))
}

/** Whether the values have a heavy side, as a small second peak gives them. */
export function looksLopsided(values: Float64Array): boolean {
  const first = head(values)
  const mean = sum(first) / first.length
  const moment = (power: number): number => sum(first.map((value) => (value - mean) ** power)) / first.length
  return moment(3) ** 2 > moment(2) ** 3
}

/** Whether one of the two peaks of `values` lies where `other` does, as when + decays to −. */
export function sharesAPeak(values: Float64Array, other: Float64Array): boolean {
  const [mean, otherMean] = [values, other].map((each) => sum(head(each)) / head(each).length)
  const deviation = Math.sqrt(sum(centred(head(values)).map((value) => value * value)) / head(values).length)
  return Math.abs(Math.abs(mean - otherMean) / deviation - 1) < 0.35
}

const alternationOf = remembering((values) => {
  const parities = new Float64Array(Math.min(values.length, ROWS_TO_JUDGE))
  for (let row = 1; row < parities.length; row += 2) parities[row] = 1
  return correlationScore(values, parities)
})

export function rowsAlternate(values: Float64Array): boolean {
  return alternationOf(values) > 8
}
