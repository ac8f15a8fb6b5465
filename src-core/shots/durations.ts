const UNITS: [string, number][] = [
  ['s', 1],
  ['ms', 1e-3],
  ['µs', 1e-6],
  ['ns', 1e-9],
  ['ps', 1e-12]
]
const PREFIXES: Record<string, string> = { milli: 'm', micro: 'µ', nano: 'n', pico: 'p', u: 'µ', μ: 'µ' }

export const DURATION_REMEDY =
  'Write a time above 0 with its unit, as in 20ns. The units are s, ms, us, ns and ps.'

/** The seconds in a unit of time, or undefined if it is none. */
export function secondsIn(unit: string): number | undefined {
  const short = unit
    .trim()
    .replace(/^(milli|micro|nano|pico|u|μ)/, (prefix) => PREFIXES[prefix])
    .replace(/sec(ond)?s?$/, 's')
  return UNITS.find(([name]) => name === short)?.[1]
}

/** A time such as "20ns" in seconds, or null if it is not one. */
export function parseDuration(text: string): number | null {
  const [, number, unit = ''] = /^\s*([\d.]+(?:e[+-]?\d+)?)(\D+)$/i.exec(text) ?? []
  const seconds = Number(number) * (secondsIn(unit) ?? NaN)
  return seconds > 0 && Number.isFinite(seconds) ? Number(seconds.toPrecision(12)) : null
}

/** The largest unit that does not exceed a time. */
export function unitFor(seconds: number): { unit: string; seconds: number } {
  const [unit, size] = UNITS.find(([, size]) => seconds >= size * (1 - 1e-9)) ?? UNITS[UNITS.length - 1]
  return { unit, seconds: size }
}

export function formatDuration(seconds: number, digits = 6): string {
  const { unit, seconds: size } = unitFor(seconds)
  return `${Number((seconds / size).toPrecision(digits))} ${unit}`
}
