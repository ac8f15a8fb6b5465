import type { Interval } from './values'

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹'

function withMinusSign(text: string): string {
  return (Number(text) === 0 ? text.replace('-', '') : text).replace('-', '−')
}

export function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`
}

function exponentOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)) + 1e-9)
}

export function formatFixed(value: number, decimals: number): string {
  return withMinusSign(value.toFixed(decimals))
}

export function formatScientific(value: number, digits = 3): string {
  if (value === 0) return '0'
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e')
  const power = powerOfTen(Number(exponent))
  return Number(mantissa) === 1 ? power : `${withMinusSign(String(Number(mantissa)))}×${power}`
}

/** To `digits` significant digits; in powers of ten when very large or small. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return '—'
  const size = Math.abs(value)
  if (size !== 0 && (size < 1e-3 || size >= 1e5)) return formatScientific(value, digits)
  return withMinusSign(String(Number(value.toPrecision(digits))))
}

/** An error rate, which reads best as a power of ten once it is below 1%. */
export function formatRate(rate: number, digits = 3): string {
  if (rate === 0) return `< ${powerOfTen(-300)}`
  return rate < 0.01 ? formatScientific(rate, digits) : formatNumber(rate, digits)
}

export function formatPercent(share: number, digits = 3): string {
  return `${formatNumber(100 * share, digits)}%`
}

export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`
}

/** The three numbers, rounded to the interval's width and sharing one power of ten. */
function rounded({ value, low, high }: Interval): { texts: string[]; power: string } {
  const half = (high - low) / 2
  // A value that is lost in its interval would give the ends a row of zeros.
  const isLost = Math.abs(value) < half / 200
  const size = isLost ? Math.max(Math.abs(low), Math.abs(high)) : Math.abs(value)
  const exponent = size < 1e-3 || size >= 1e5 ? exponentOf(size) : 0
  // A lopsided interval keeps the digits that tell its value from either end, and its lower end from zero.
  const gaps = [value - low, high - value, low].filter((gap) => gap > half / 200)
  const lastDigit = Math.min(exponentOf(half / 3.5), ...gaps.map(exponentOf))
  const decimals = Math.min(12, Math.max(0, exponent - lastDigit))
  const coarse = 10 ** Math.max(0, lastDigit - exponent)
  const textOf = (each: number): string =>
    formatFixed(
      coarse > 1 ? Math.round(each / 10 ** exponent / coarse) * coarse : each / 10 ** exponent,
      decimals
    )
  return {
    texts: [value, low, high].map(textOf),
    power: exponent === 0 ? '' : `×${powerOfTen(exponent)}`
  }
}

/** "5.9 (5.2–6.7)": the best value and its 95% interval, rounded to that uncertainty. */
export function formatInterval(interval: Interval, unit = ''): string {
  const { value, low, high } = interval
  // An interval that only rounding has opened is no interval.
  if (!(high - low > 1e-13 * Math.abs(value))) return formatNumber(value, 4) + unit
  if (low >= 0 && value > 0 && high > 200 * (low || value)) {
    // One digit is enough for an end, unless it would be rounded past the value.
    const end = (each: number): string => formatNumber(each, each < 2 * value && value < 2 * each ? 2 : 1)
    return `${formatNumber(value, 2)}${unit} (${end(low)}${unit} to ${end(high)}${unit})`
  }
  const { texts, power } = rounded(interval)
  const range = `(${texts[1]}${low < 0 ? ' to ' : '–'}${texts[2]})`
  return power ? `${texts[0]} ${range} ${power}${unit}` : `${texts[0]}${unit} ${range}`
}

export function formatPercentInterval({ value, low, high }: Interval): string {
  return formatInterval({ value: 100 * value, low: 100 * low, high: 100 * high }, '%')
}

/** A probability or a correlator, which reads best without a power of ten, however small. */
export function formatBounded({ value, low, high }: Interval): string {
  const decimals = Math.min(8, Math.max(2, -exponentOf((high - low) / 7 || 1)))
  const [best, from, to] = [value, low, high].map((each) => formatFixed(each, decimals))
  return `${best} (${from}${from.startsWith('−') ? ' to ' : '–'}${to})`
}

/** To two significant digits, both shown, as a list has them. */
export function formatRoughPercent(share: number): string {
  return share >= 1e-4 && share < 0.995 ? `${(100 * share).toPrecision(2)}%` : formatPercent(share, 2)
}

/** The fewest significant digits, from three on, at which the different numbers among these read differently. */
export function digitsToTellApart(values: (string | number | null)[]): number {
  const numbers = [...new Set(values)].filter((value) => typeof value === 'number')
  let digits = 3
  while (digits < 15 && new Set(numbers.map((value) => value.toPrecision(digits))).size < numbers.length)
    digits++
  return digits
}
