import { InputError } from '../../errors'
import { quantiles, sum, times } from '../../numerics/arrays'
import { OpenQuestion } from '../question'
import { NAMES } from '../names'
import type { BinForm, Mapping } from '../mapping'
import type { Sample } from '../../shots/sample'

/** One histogram's rows: one or two position columns, and the counts. */
export interface HistogramRows {
  first: number[]
  second: number[] | null
  counts: number[]
  countsName: string
}

interface Bin {
  centre: number
  width: number
  value: number
}

/** Bins that touch fix each other's widths but for one free number, which is chosen to make the widths change least. */
function touchingWidths(gaps: number[]): number[] {
  const widths = [0]
  gaps.forEach((gap, i) => widths.push(2 * gap - widths[i]))
  const sign = (i: number): number => (i % 2 === 0 ? 1 : -1)
  const [first] = quantiles(
    gaps.map((_, i) => (sign(i) * (widths[i + 1] - widths[i])) / 2),
    null,
    [0.5]
  )
  return widths.map((width, i) => width + sign(i) * first)
}

function widthsFromCentres(centres: number[]): number[] {
  const gaps = centres.slice(1).map((centre, i) => centre - centres[i])
  const [least, usual] = quantiles(gaps, null, [0, 0.5])
  const isMultiple = (gap: number): boolean => Math.abs(gap / least - Math.round(gap / least)) < 1e-6
  // Even bins, perhaps with the empty ones left out.
  if (gaps.every(isMultiple) && usual < 1.5 * least) return centres.map(() => least)
  // Even bins whose centres were rounded.
  const mean = sum(gaps) / gaps.length
  if (
    gaps.every((gap) => Math.abs(gap / mean - 1) < 0.05) &&
    Math.abs(gaps[0] - gaps[gaps.length - 1]) < 0.01 * mean
  )
    return centres.map(() => mean)
  const touching = touchingWidths(gaps)
  return touching.every((width) => width > least / 4)
    ? touching
    : centres.map((_, i) => ((gaps[i - 1] ?? gaps[0]) + (gaps[i] ?? gaps[i - 1])) / 2)
}

function binsOf({ first, second, counts }: HistogramRows, form: BinForm): Bin[] {
  const order = times(first.length, (i) => i).sort((a, b) => first[a] - first[b])
  const at = order.map((i) => first[i])
  const repeated = at.find((position, i) => position === at[i - 1])
  if (repeated !== undefined) {
    throw new InputError(
      `A histogram has two bins at ${repeated}. If the table holds several histograms, name the column that tells them apart.`,
      { hint: { stateColumn: null, qubit: null, by: null, where: null } }
    )
  }
  const gap = (i: number): number =>
    at[Math.min(Math.max(i, 1), at.length - 1)] - at[Math.min(Math.max(i, 1), at.length - 1) - 1]
  const even = form === 'centres' && !second ? widthsFromCentres(at) : []
  const bins = order.map((row, i): Bin => {
    const value = counts[row]
    if (form === 'centres') return { centre: at[i], width: second?.[row] ?? even[i], value }
    const width =
      form === 'right' ? -gap(i) : !second ? gap(i + 1) : form === 'left' ? second[row] : second[row] - at[i]
    return { centre: at[i] + width / 2, width: Math.abs(width), value }
  })
  if (bins.some(({ width }) => !(width > 0)))
    throw new InputError('A histogram bin has no width. Check the columns of bin edges.')
  return bins.filter(({ value }) => Number.isFinite(value))
}

/** The number of shots, if the shares are all whole multiples of one shot's. */
function shotsBehind(shares: number[]): number | null {
  const least = shares.reduce((min, share) => (share > 0 && share < min ? share : min), 1)
  for (let inLeast = 1; inLeast <= 20; inLeast++) {
    const counts = shares.map((share) => (share * inLeast) / least)
    const testable = counts.filter((count) => count > 0 && count < 300)
    const fits = testable.every((count) => Math.abs(count - Math.round(count)) < 0.01 + 2e-4 * count)
    if (fits && new Set(testable.map(Math.round)).size >= 5) return Math.round(sum(counts))
  }
  return null
}

function countsOf(bins: Bin[], name: string, totalShots: number | null): number[] {
  const values = bins.map(({ value }) => value)
  if (values.some((value) => value < 0))
    throw new InputError(
      `The histogram "${name}" has negative counts. Import raw counts, without background subtraction.`
    )
  const areas = bins.map(({ value, width }) => value * width)
  const isNear = (total: number, target: number): boolean => Math.abs(total / target - 1) < 0.02
  const isDensity = NAMES.density.test(name) || (isNear(sum(areas), 1) && !isNear(sum(values), 1))
  if (!isDensity && values.every((value) => Math.abs(value - Math.round(value)) < 1e-6))
    return values.map(Math.round)
  const masses = isDensity ? areas : values
  const total = sum(masses)
  const shares = masses.map((mass) => mass / total)
  const shots = totalShots ?? shotsBehind(shares)
  if (shots === null) {
    throw new OpenQuestion(
      `"${name}" holds densities or shares, not counts, and the intervals depend on the number of shots behind them. Give that number for one state.`,
      { totalShots: null }
    )
  }
  // Rounding the running total keeps thin tails that rounding each bin would lose.
  let running = 0
  return shares.map((share) => -Math.round(running) + Math.round((running += share * shots)))
}

export function histogramSample(rows: HistogramRows, { bins: form, totalShots }: Mapping): Sample {
  if (rows.first.length === 1 && !rows.second) rows = { ...rows, first: [rows.first[0], rows.first[0] + 1] }
  if (rows.first.length === 0)
    return { x: new Float64Array(), y: null, weight: new Float64Array(), width: new Float64Array() }
  const bins = binsOf(rows, form)
  return {
    x: Float64Array.from(bins, ({ centre }) => centre),
    y: null,
    weight: Float64Array.from(countsOf(bins, rows.countsName, totalShots)),
    width: Float64Array.from(bins, ({ width }) => width)
  }
}
