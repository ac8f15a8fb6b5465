import { CALIBRATION_FORMAT } from '../../../src-core/calibration/calibration'
import { InputError } from '../../../src-core/errors'
import { roleOfLabel } from '../../../src-core/importing/names'
import { roughness } from '../../../src-core/importing/shape'
import type { Contents, NamedArray } from '../../../src-core/importing/source'
import { distinctNames, NAMING_FIELDS, toFloats } from '../arrays'
import { dateAmong } from '../dates'
import { LIMITS, requireDepth } from '../limits'
import { fromBase64 } from './encoded'
import { fromLabOneQ } from './laboneq'
import { areNestedRows, columnsOfRows, FEW_KEYS, fromRows, fromScalars, shapeOf } from './lists'
import { type JsonObject, isObject } from './objects'
import { fromQiskitRuntime, fromQiskitResult } from './qiskit'
import { parseJson } from './text'

const FEWEST_TO_JUDGE = 20

/** pandas writes a list as an object with the keys 0, 1, 2, … */
function isListInDisguise(object: JsonObject): boolean {
  const keys = Object.keys(object)
  return keys.length > FEW_KEYS && keys.every((key, i) => key === String(i))
}

/** An entry's state or name. One level down, as in Qiskit's header, only a state counts. */
function nameOf(item: unknown, isNested = false): string | undefined {
  if (!isObject(item)) return undefined
  const own = NAMING_FIELDS.flatMap((pattern) => Object.keys(item).filter((key) => pattern.test(key)))
    .flatMap((key) => (typeof item[key] === 'object' ? [] : String(item[key])))
    .find((name) => !isNested || roleOfLabel(name))
  return isNested
    ? own
    : (own ??
        Object.values(item)
          .map((child) => nameOf(child, true))
          .find(Boolean))
}

/** Python's Counter of each state's photon counts. Unlike pandas' columns, they do not share their keys. */
function asTallies(object: JsonObject): JsonObject {
  const isTally = (child: unknown): child is Record<string, number> =>
    isObject(child) &&
    Object.keys(child).length > 0 &&
    Object.entries(child).every(([key, count]) => /^\d+$/.test(key) && Number.isInteger(count))
  const tallies = Object.entries(object).flatMap(([name, child]) =>
    isTally(child) ? [{ name, bins: Object.keys(child).map(Number), counts: Object.values(child) }] : []
  )
  // Shots keyed by their row numbers look the same, but jump from one to the next.
  const areShots = ({ counts }: (typeof tallies)[number]): boolean =>
    counts.length >= FEWEST_TO_JUDGE && roughness(toFloats(counts)) > 1
  if (new Set(tallies.map(({ bins }) => bins.join())).size < 2 || tallies.some(areShots)) return object
  return { ...object, ...Object.fromEntries(tallies.map(({ name, ...tally }) => [name, tally])) }
}

function arraysIn(value: unknown, path: string[], depth: number): NamedArray[] {
  requireDepth(depth)
  const name = path.join('/') || 'data'
  const within = (entries: [string, unknown][]): NamedArray[] => {
    if (entries.length > LIMITS.arrays)
      throw new InputError(
        `"${name}" holds more than ${LIMITS.arrays} separate entries, which is the limit. Save lists of equal length.`
      )
    return entries.flatMap(([key, child]) =>
      arraysIn(child, /^(ndarray|__\w+__)$/.test(key) ? path : [...path, key], depth + 1)
    )
  }
  if (isObject(value)) {
    if (isListInDisguise(value) && !Array.isArray(value[0]))
      return arraysIn(Object.values(value), path, depth + 1)
    const { columns, data } = value
    const arrays =
      fromBase64(name, value) ??
      (columns && Array.isArray(data) && shapeOf(data, depth)?.length === 2
        ? fromRows(path, data, columns)
        : null) ??
      within(Object.entries(asTallies(value)).filter(([key]) => !['shape', 'set_arrays'].includes(key)))
    const unit = value.unit ?? value.units
    return typeof unit === 'string' ? arrays.map((array) => ({ unit, ...array })) : arrays
  }
  if (!Array.isArray(value) || value.length === 0) return []
  const shape = shapeOf(value, depth)
  if (shape)
    return (
      (shape.length === 2 && fromRows(path, value, null)) || [
        fromScalars(name, shape, value.flat(shape.length))
      ]
    )
  const entries = value.filter((item) => item !== null)
  const holdsLongList = (item: object): boolean =>
    Object.values(item)
      .flatMap((each) => (isObject(each) ? Object.values(each) : [each]))
      .some((each) => Array.isArray(each) && each.length > value.length && each.length > 16)
  if (areNestedRows(entries) && !entries.some(holdsLongList))
    return within(columnsOfRows(value, entries[0].length))
  const areObjects = entries.every(isObject) && (entries.length === value.length || entries.length > FEW_KEYS)
  if (!areObjects || entries.some(holdsLongList)) {
    const names = distinctNames(value.map((item) => nameOf(item)))
    // Many entries, or ones that share a state, are points of a sweep or shots of several qubits, and are stacked.
    const areFew = value.length <= FEW_KEYS && !value.some((item) => roleOfLabel(nameOf(item) ?? ''))
    if (names || areFew || !areObjects) return within(value.map((item, i) => [names?.[i] ?? String(i), item]))
  }
  const keys = [...new Set(entries.slice(0, 1000).flatMap(Object.keys))]
  return within(keys.map((key) => [key, value.map((row) => row?.[key] ?? null)]))
}

export function readJson(text: string): Contents {
  const { format, value } = parseJson(text)
  if (isObject(value) && value.format === CALIBRATION_FORMAT)
    throw new InputError('it is a calibration, not data. Open it as a calibration.', {
      hint: { calibration: null }
    })
  const date = isObject(value) ? dateAmong(Object.keys(value), (key) => value[key]) : undefined
  const runtime = fromQiskitRuntime(value)
  if (runtime) return { format, date, arrays: runtime }
  const known = fromQiskitResult(value) ?? fromLabOneQ(value)
  if (!known) return { format, date, arrays: arraysIn(value, [], 0) }
  return { format, date, arrays: known, former: formerArrays(value) }
}

/** What the first release refused has no saved mapping. */
function formerArrays(value: unknown): NamedArray[] {
  try {
    return arraysIn(value, [], 0)
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}
