import { InvalidArgumentError, Option } from 'commander'
import { messageOf } from '../../src-core/errors'
import { requireInRange, type Setting } from '../../src-core/limits'
import { DURATION_REMEDY, parseDuration } from '../../src-core/shots/durations'

export function toNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.')
  return Number(text)
}

export function inRange(setting: Setting): (text: string) => number {
  return (text) => {
    try {
      requireInRange(setting, toNumber(text))
      return Number(text)
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error))
    }
  }
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = toNumber(text)
    if (Number.isInteger(value) && value >= min && value <= max) return value
    throw new InvalidArgumentError(
      `It must be a whole number ${max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`}.`
    )
  }
}

export function positive(text: string): number {
  if (toNumber(text) > 0) return Number(text)
  throw new InvalidArgumentError('It must be above 0.')
}

export function duration(text: string): number {
  const seconds = parseDuration(text)
  if (seconds === null) throw new InvalidArgumentError(DURATION_REMEDY)
  return seconds
}

const SEPARATOR = /(?<!\\),(?![^[(]*[\])])/g

/** A comma inside brackets, or after a backslash, belongs to a name. */
export function list(text: string): string[] {
  return text.split(SEPARATOR).map((part) => part.trim().replaceAll('\\,', ','))
}

export function listText(items: (string | number)[]): string {
  return items.map((item) => String(item).replace(SEPARATOR, '\\,')).join()
}

export function once(text: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError('It can be given only once.')
  return text
}

export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)]
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices)
}
