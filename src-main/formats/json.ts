import { CALIBRATION_FORMAT } from '../../src-core/calibration/calibration'
import { roleOfLabel } from '../../src-core/importing/guess/names'
import { roughness } from '../../src-core/importing/guess/shape'
import type { Contents, NamedArray } from '../../src-core/importing/source'
import { InputError, messageOf } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { distinctNames, NAMING_FIELDS, toFloats, toLabels } from './arrays'
import { LIMITS, requireDepth } from './limits'
import { decodeNumpy } from './numpy'
import { parseCell } from './text/cells'

type JsonObject = Record<string, unknown>

const WIDEST_TABLE = 64
const FEW_KEYS = 3
const FEWEST_TO_JUDGE = 20
const [COMMA, OPEN_LIST, OPEN_OBJECT] = [44, 91, 123]

function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Python writes NaN and Infinity, which JSON lacks. */
function parse(text: string): unknown {
  const hasExtras = /\b(NaN|Infinity)\b/.test(text)
  return JSON.parse(
    hasExtras
      ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\b(?:NaN|Infinity)\b/g, (token) =>
          token[0] === '"' ? token : 'null'
        )
      : text
  )
}

/** The shape of nested lists, if they are rectangular and hold no object. */
function shapeOf(list: unknown[], depth: number): number[] | null {
  requireDepth(depth)
  if (!list.some((item) => typeof item === 'object' && item !== null)) return [list.length]
  const first = list.find(Array.isArray)
  const inner = first && shapeOf(first, depth + 1)
  const fits = (item: unknown): boolean =>
    Array.isArray(item) && item.length === inner?.[0] && String(shapeOf(item, depth + 1)) === String(inner)
  return inner && list.every(fits) ? [list.length, ...inner] : null
}

function fromScalars(name: string, shape: number[], items: unknown[]): NamedArray {
  if (items.every((item) => typeof item === 'number')) return { name, shape, values: toFloats(items) }
  const cells = items.map((item) =>
    typeof item === 'string' ? parseCell(item, '.') : item === null || item === undefined ? NaN : Number(item)
  )
  if (cells.filter((cell) => cell === null).length > cells.length / 2)
    return { name, shape, ...toLabels(items.map((item) => String(item ?? ''))) }
  const part = (index: number): Float64Array =>
    toFloats(cells.map((cell) => (Array.isArray(cell) ? cell[index] : index === 0 ? (cell ?? NaN) : 0)))
  return { name, shape, values: part(0), imaginary: cells.some(Array.isArray) ? part(1) : undefined }
}

/** A base64 array as QCoDeS, json-tricks and others write it. */
function fromBase64(name: string, object: JsonObject): NamedArray[] | null {
  const data = object.__ndarray__ ?? object.bdata ?? object.data
  const type = object.__data_type__ ?? object.dtype
  if (typeof data !== 'string' || typeof type !== 'string') return null
  const descriptor = type.replace(
    /^(float|int|uint|complex)(\d+)$/,
    (_, kind: string, bits: string) => kind[0] + Number(bits) / 8
  )
  const bytes = Buffer.from(data.replace(/^b64:/, ''), 'base64')
  const shape = object.__shape__ ?? object.shape
  return decodeNumpy(
    bytes,
    name,
    descriptor,
    Array.isArray(shape) ? shape.map(Number) : [bytes.length / Number(/\d+/.exec(descriptor)?.[0])],
    false
  )
}

/** Rows such as [0.3, 1.2, "g"] are a table: its columns are of different kinds, or have names. */
function fromRows(path: string[], rows: unknown[][], names: unknown): NamedArray[] | null {
  const width = rows[0].length
  const isNamed = Array.isArray(names) && names.length === width
  const isText = (item: unknown): boolean => typeof item === 'string' && parseCell(item, '.') === null
  if (!isNamed && !(width <= WIDEST_TABLE && rows[0].some(isText) && !rows[0].every(isText))) return null
  return times(width, (i) =>
    fromScalars(
      [...path, isNamed ? String(names[i]) : `column${i + 1}`].join('/'),
      [rows.length],
      rows.map((row) => row[i])
    )
  )
}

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
  const holdsLongList = (item: JsonObject): boolean =>
    Object.values(item)
      .flatMap((each) => (isObject(each) ? Object.values(each) : [each]))
      .some((each) => Array.isArray(each) && each.length > value.length && each.length > 16)
  const areObjects = value.every(isObject)
  if (!areObjects || value.some(holdsLongList)) {
    const names = distinctNames(value.map((item) => nameOf(item)))
    // Many entries, or ones that share a state, are points of a sweep or shots of several qubits, and are stacked.
    const areFew = value.length <= FEW_KEYS && !value.some((item) => roleOfLabel(nameOf(item) ?? ''))
    if (names || areFew || !areObjects) return within(value.map((item, i) => [names?.[i] ?? String(i), item]))
  }
  const keys = [...new Set(value.slice(0, 1000).flatMap(Object.keys))]
  return within(keys.map((key) => [key, value.map((row) => row[key] ?? null)]))
}

function requireFewValues(text: string): void {
  if (text.length < 2 * LIMITS.jsonValues) return
  let count = 0
  for (let at = 0; at < text.length && count <= LIMITS.jsonValues; at++) {
    const code = text.charCodeAt(at)
    if (code === COMMA || code === OPEN_LIST || code === OPEN_OBJECT) count++
  }
  if (count > LIMITS.jsonValues)
    throw new InputError(
      `it holds more than ${LIMITS.jsonValues / 1e6} million values, which is the limit for JSON. Save it as .npz or CSV.`
    )
}

export function readJson(text: string): Contents {
  requireFewValues(text)
  let format = 'JSON'
  let value: unknown
  try {
    value = parse(text)
  } catch (error) {
    format = 'JSON lines'
    value = text.split(/\r\n|\r|\n/).flatMap((line, index) => {
      try {
        return line.trim() ? [parse(line)] : []
      } catch {
        throw new InputError(
          index === 0
            ? `it is not valid JSON (${messageOf(error)}). It may be cut short.`
            : `line ${index + 1} is not valid JSON. It may be cut short.`
        )
      }
    })
  }
  if (isObject(value) && value.format === CALIBRATION_FORMAT)
    throw new InputError('it is a calibration, not data. Open it as a calibration (--calibration).')
  return { format, arrays: arraysIn(value, [], 0) }
}
