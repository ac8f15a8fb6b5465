import type { NamedArray } from '../../../src-core/importing/source'
import { times } from '../../../src-core/numerics/arrays'
import { toFloats, toLabels } from '../arrays'
import { requireDepth } from '../limits'
import { parseCell } from '../text/cells'
import { withSpellingsApart, paddedWidth } from '../text/padding'

const WIDEST_TABLE = 64
/** So few entries are states or channels, and not shots. */
export const FEW_KEYS = 3

/** The shape of nested lists, if they are rectangular and hold no object. */
export function shapeOf(list: unknown[], depth: number): number[] | null {
  requireDepth(depth)
  if (!list.some((item) => typeof item === 'object' && item !== null)) return [list.length]
  const first = list.find(Array.isArray)
  const inner = first && shapeOf(first, depth + 1)
  const fits = (item: unknown): boolean =>
    Array.isArray(item) && item.length === inner?.[0] && String(shapeOf(item, depth + 1)) === String(inner)
  return inner && list.every(fits) ? [list.length, ...inner] : null
}

export function fromScalars(name: string, shape: number[], items: unknown[]): NamedArray {
  if (items.every((item) => typeof item === 'number')) return { name, shape, values: toFloats(items) }
  const cells = items.map((item) =>
    typeof item === 'string' ? parseCell(item, '.') : item === null || item === undefined ? NaN : Number(item)
  )
  if (cells.filter((cell) => cell === null).length > cells.length / 2)
    return { name, shape, ...toLabels(items.map((item) => String(item ?? ''))) }
  const part = (index: number): Float64Array =>
    toFloats(cells.map((cell) => (Array.isArray(cell) ? cell[index] : index === 0 ? (cell ?? NaN) : 0)))
  return withSpellingsApart(
    { name, shape, values: part(0), imaginary: cells.some(Array.isArray) ? part(1) : undefined },
    Uint8Array.from(items, (item) => (typeof item === 'string' ? paddedWidth(item) : 0))
  )
}

/** Rows such as [0.3, 1.2, "g"] are a table: its columns are of different kinds, or have names. */
export function fromRows(path: string[], rows: unknown[][], names: unknown): NamedArray[] | null {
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

/** Rows such as [{"counts": [2]}, null, 0.5] share their form, and there are more of them than each has places. */
export function areNestedRows(rows: unknown[]): rows is unknown[][] {
  const width = Array.isArray(rows[0]) ? rows[0].length : Infinity
  return (
    rows.length > Math.max(width, FEW_KEYS) && rows.every((row) => Array.isArray(row) && row.length === width)
  )
}

/** Each place of the rows that ever holds something, with one entry a row. */
export function columnsOfRows(rows: (unknown[] | null)[], width: number): [string, unknown[]][] {
  const isFilled = (item: unknown): boolean => item !== null && !(Array.isArray(item) && item.length === 0)
  return times(width, (i): [string, unknown[]] => [
    `column${i + 1}`,
    rows.map((row) => (isFilled(row?.[i] ?? null) ? row?.[i] : null))
  ]).filter(([, items]) => items.some(isFilled))
}
