import { sizeOf, squeezed } from '../../../src-core/importing/source'
import { InputError } from '../../../src-core/errors'
import { sharedFloats } from '../../../src-core/numerics/arrays'
import { distinctNames, NAMING_FIELDS, toLabels, type Values } from '../arrays'
import type { Listed } from '../listing'

// Cell arrays and struct arrays, in every version. An entry is the arrays in one cell or element, each
// named by what follows the entry's own name: "" for the content of a cell, "/I" for a field.

/** So few entries are states or channels, and not shots. */
const FEW_ENTRIES = 3
const LONGEST_LABEL = 64
const UNEVEN =
  'its entries differ in size or kind, so they make no column. Save it as an array with one row a shot.'

/** The rows of a character matrix, whose codes are given row after row. */
export function textRows(
  codes: ArrayLike<number>,
  rows: number,
  decode = (row: number[]) => String.fromCodePoint(...row)
): Values {
  const length = codes.length / rows
  const rowAt = (row: number): number[] =>
    Array.from({ length: Math.min(length, LONGEST_LABEL) }, (_, i) => codes[row * length + i])
  return toLabels(Array.from({ length: rows }, (_, row) => decode(rowAt(row))))
}

export function under(path: string, arrays: Listed[]): Listed[] {
  return arrays.map((array) => ({ ...array, name: path + array.name }))
}

function isScalar({ shape }: Listed): boolean {
  return sizeOf(shape) === 1
}

function stackValues(parts: (Listed | undefined)[], kind: Listed['kind'], width: number): Values {
  if (kind === 'text') return toLabels(parts.map((part) => part?.load().labels?.[0] ?? ''))
  const values = sharedFloats(parts.length * width).fill(NaN)
  const imaginary = kind === 'complex' ? sharedFloats(values.length) : undefined
  parts.forEach((part, row) => {
    const own = part?.load()
    if (own) values.set(own.values, row * width)
    if (own?.imaginary) imaginary?.set(own.imaginary, row * width)
  })
  return { values, imaginary }
}

/** One array with a row for each part. An empty part is missing. */
function stacked(name: string, parts: (Listed | undefined)[]): Listed {
  const filled = parts.filter((part) => part !== undefined)
  const [first] = filled
  const fits = (part: Listed): boolean =>
    first.kind === 'text'
      ? part.kind === 'text' && isScalar(part)
      : part.kind !== 'text' && String(squeezed(part)) === String(squeezed(first))
  // MATLAB stores a complex number without an imaginary part as a real one.
  const kind = filled.some((part) => part.kind === 'complex') ? 'complex' : first.kind
  if (!filled.every(fits)) {
    const load = (): never => {
      throw new InputError(UNEVEN)
    }
    return { name, shape: [], kind, obstacle: UNEVEN, load }
  }
  const shape = [parts.length, ...(isScalar(first) ? [] : squeezed(first))]
  const obstacle = filled.find((part) => part.obstacle)?.obstacle
  return { name, shape, kind, obstacle, load: () => stackValues(parts, kind, sizeOf(first.shape)) }
}

function asColumns(entries: Listed[][]): Listed[] {
  const columns = new Map<string, (Listed | undefined)[]>()
  entries.forEach((entry, row) => {
    for (const array of entry.filter(({ shape }) => sizeOf(shape) > 0)) {
      const parts = columns.get(array.name) ?? Array.from<Listed | undefined>({ length: entries.length })
      parts[row] = array
      columns.set(array.name, parts)
    }
  })
  return Array.from(columns, ([name, parts]) => stacked(name, parts))
}

export function byPlace(entries: Listed[][]): Listed[] {
  return entries.flatMap((entry, i) => under(`/${i}`, entry))
}

/** Cells that each hold one text, or many that each hold one number, become one array. */
export function listCells(cells: Listed[][]): Listed[] {
  const arrays = cells.flat().filter(({ shape }) => sizeOf(shape) > 0)
  const areTexts = arrays.every(({ kind, name }) => kind === 'text' && name === '')
  const areShots = cells.length > FEW_ENTRIES && arrays.every(({ name }) => !/\/\d/.test(name))
  const columns = arrays.every(isScalar) && (areTexts || areShots) ? asColumns(cells) : null
  return columns?.every(({ obstacle }) => !obstacle) ? columns : byPlace(cells)
}

function textOf(array: Listed | undefined): string | undefined {
  if (!array || !isScalar(array) || array.obstacle) return undefined
  const { labels, values } = array.load()
  return labels ? labels[0] : String(values[0])
}

/**
 * A struct array with more elements than any of them has values holds one shot in each, and is a table.
 * Other elements go by a field that names them; null if there is none.
 */
export function listElements(elements: Listed[][]): Listed[] | null {
  const isSmall = ({ shape }: Listed): boolean => sizeOf(shape) < elements.length
  if (elements.length > FEW_ENTRIES && elements.every((element) => element.every(isSmall)))
    return asColumns(elements)
  for (const pattern of NAMING_FIELDS) {
    const names = distinctNames(
      elements.map((element) => textOf(element.find(({ name }) => pattern.test(name.slice(1)))))
    )
    if (names) return elements.flatMap((element, i) => under(`/${names[i]}`, element))
  }
  return null
}
