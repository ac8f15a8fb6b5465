import type { NamedArray } from '../../src-core/importing/source'
import { sharedFloats, sum } from '../../src-core/numerics/arrays'
import { requireValues, KEPT_LABELS } from './limits'

export type Values = Pick<NamedArray, 'values' | 'imaginary' | 'labels' | 'compact'>

export function toFloats(values: ArrayLike<number | bigint | boolean>): Float64Array {
  requireValues(values.length)
  const floats = sharedFloats(values.length)
  const isCopyable = ArrayBuffer.isView(values) && typeof values[0] === 'number'
  if (isCopyable) floats.set(values as ArrayLike<number>)
  else for (let i = 0; i < values.length; i++) floats[i] = Number(values[i])
  return floats
}

export function toLabels(texts: string[]): Values {
  const trimmed = texts.map((text) => text.replaceAll('\0', '').trim().normalize())
  const labels = [...new Set(trimmed)].filter(Boolean).slice(0, KEPT_LABELS)
  const index = new Map(labels.map((label, i) => [label, i]))
  return { labels, values: toFloats(trimmed.map((text) => index.get(text) ?? NaN)) }
}

/** Each text as often as its count says. */
export function repeatedLabels(texts: string[], counts: number[]): Values {
  const { labels, values } = toLabels(texts)
  return {
    labels,
    ...joinedValues(counts.map((count, i) => ({ values: new Float64Array(count).fill(values[i]) })))
  }
}

/** Arrays of numbers, end to end. */
export function joinedValues(parts: Values[]): Values {
  const count = sum(parts.map(({ values }) => values.length))
  requireValues(count)
  const values = sharedFloats(count)
  const imaginary = parts.some((part) => part.imaginary) ? sharedFloats(count) : undefined
  let at = 0
  for (const part of parts) {
    values.set(part.values, at)
    imaginary?.set(part.imaginary ?? [], at)
    at += part.values.length
  }
  return { values, imaginary }
}

/** Labels for numbers that stand for texts. `codes` is overwritten, and a code without a text is missing. */
export function labelCodes(codes: Float64Array, texts: Map<number, string>): Values {
  const used = [...new Set(codes)]
  const { labels, values } = toLabels(used.map((code) => texts.get(code) ?? ''))
  const places = new Map(used.map((code, i) => [code, values[i]]))
  for (let i = 0; i < codes.length; i++) codes[i] = places.get(codes[i]) ?? NaN
  return { labels, values: codes }
}

/** The fields that name an entry of a list, such as { state: "g", I: […] }, better than its place does. */
export const NAMING_FIELDS = [/^(prepared_?)?state$/i, /^prep(ared)?$/i, /^label$/i, /^name$/i]

/** The entries' own names, if they tell all of them apart. */
export function distinctNames(names: (string | undefined)[]): string[] | null {
  return names.every((name) => name !== undefined) && new Set(names).size === names.length ? names : null
}

/** Splits "I (mV)" or "I [mV]" into name and unit. */
export function splitUnit(heading: string): { name: string; unit: string } {
  const parts = /^(.*\S)\s*(?:\(([^()]*)\)|\[([^[\]]*)\])$/.exec(heading)
  const unit = parts?.[2] ?? parts?.[3] ?? ''
  // In "counts (dark)" or "I[0]" the brackets tell columns apart and hold no unit.
  const tellsApart =
    /^(\d+|[+\-−]|[gef]|ground|excited|dark|bright|up|down|\|.*)$/i.test(unit) || /\|/.test(unit)
  return parts && !tellsApart ? { name: parts[1], unit } : { name: heading, unit: '' }
}
