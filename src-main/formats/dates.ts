import type { Attributes } from './attributes'

/** The most telling name comes first. Quantify's `tuid` starts with the time. */
const DATE_NAMES = [
  /^(acquisition|measurement|run|start)[\s_-]?(date|time|datetime|timestamp)$/i,
  /^(date[\s_-]?(time)?|time[\s_-]?stamp|tuid)$/i,
  /^_*((date[\s_-]?)?created([\s_-]?(at|on))?|creation[\s_-]?(date|time)(_sec)?)_*$/i
]
const WRITTEN =
  /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)(?:[T\s_-](\d\d):?(\d\d)(?::?(\d\d)(?:\.\d+)?)?\s*(Z|[+-]\d\d:\d\d)?(?:-\d{3}-\w{6})?)?$/
/** Seconds since 1970, from 2001 to 2096. Any other number may as well be a duration or a count. */
const [EARLIEST, LATEST] = [1e9, 4e9]

/** Only a date with its year first is taken, since 01/02/2024 is ambiguous. */
function isoDate(value: unknown): string | undefined {
  if (typeof value === 'number')
    return value >= EARLIEST && value < LATEST
      ? `${new Date(1000 * value).toISOString().slice(0, 19)}Z`
      : undefined
  const [, year, month, day, hour, minute, second = '00', zone = ''] =
    (typeof value === 'string' && WRITTEN.exec(value.trim())) || []
  const date = `${year}-${month}-${day}${hour ? `T${hour}:${minute}:${second}${zone}` : ''}`
  return year && !Number.isNaN(Date.parse(date)) ? date : undefined
}

/** When the data was taken, if one of these named values says so. */
export function dateAmong(names: string[], valueOf: (name: string) => unknown): string | undefined {
  return DATE_NAMES.flatMap((pattern) => names.filter((name) => pattern.test(name)))
    .map((name) => isoDate(valueOf(name)))
    .find(Boolean)
}

export function dateIn(attributes: Attributes): string | undefined {
  return dateAmong(attributes.names(), (name) => {
    const { texts = [], numbers = [] } = attributes.get(name) ?? {}
    return texts[0] ?? numbers[0]
  })
}
