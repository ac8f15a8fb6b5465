import type { LineMap, NamedArray } from '../../../src-core/importing/source'
import { sharedFloats } from '../../../src-core/numerics/arrays'
import { requireValues, KEPT_LABELS } from '../limits'
import { isBlank, parseCell, tidyLabel, type DecimalMark } from './cells'
import { decodeText } from './encoding'
import type { Header } from './header'
import { paddedWidth } from './padding'

/** Enough for the points of any sweep. Texts beyond these are ids or times, which seldom repeat. */
const REMEMBERED_SPELLINGS = 20_000

/** Collects rows of cells into columns. */
export class TableBuilder {
  rows = 0
  values: Float64Array[]
  readonly isText: boolean[]
  readonly imaginary: (Float64Array | undefined)[]
  /** The `paddedWidth` of each cell, for the columns that have a number such as 01. */
  readonly widths: (Uint8Array | undefined)[]
  private readonly labels: Map<string, number>[]
  /** Labels by a hash of their bytes, which spares decoding the same few again and again. */
  private readonly spellings: Map<number, { bytes: Uint8Array; value: number }>[]
  private readonly lineMap: LineMap = { rows: [], lines: [] }
  private nextLine = -1
  /** Spreadsheets leave rows of bare separators after the data. */
  rowsWithContent = 0

  constructor(
    private readonly columns: Header['columns'],
    readonly mark: DecimalMark,
    private capacity: number,
    /** Arrays of that length to fill, for as long as they suffice. */
    room?: Float64Array[]
  ) {
    requireValues(capacity * columns.length * 0.8)
    this.values = room ?? columns.map(() => sharedFloats(capacity))
    this.isText = columns.map(({ isText }) => isText)
    this.imaginary = columns.map(() => undefined)
    this.widths = columns.map(() => undefined)
    this.labels = columns.map(() => new Map())
    this.spellings = columns.map(() => new Map())
  }

  /** Sets a cell of the current row. What cannot be read becomes NaN, and is reported when the row is used. */
  setText(column: number, text: string): void {
    if (this.isText[column]) {
      const labels = this.labels[column]
      const label = tidyLabel(text).normalize()
      if (!labels.has(label) && labels.size < KEPT_LABELS && !isBlank(label)) labels.set(label, labels.size)
      this.values[column][this.rows] = labels.get(label) ?? NaN
      return
    }
    const width = paddedWidth(text.trim())
    if (width > 0) this.setWidth(column, this.rows, width)
    const cell = parseCell(text, this.mark) ?? parseCell(text, this.mark === '.' ? ',' : '.')
    this.values[column][this.rows] = Array.isArray(cell) ? cell[0] : (cell ?? NaN)
    if (Array.isArray(cell)) (this.imaginary[column] ??= sharedFloats(this.capacity))[this.rows] = cell[1]
  }

  setWidth(column: number, row: number, width: number): void {
    const widths = (this.widths[column] ??= new Uint8Array(this.capacity))
    widths[row] = width
  }

  /** As `setText`, for a text cell, given by its place in `bytes`. */
  setLabel(column: number, bytes: Uint8Array, start: number, end: number, hash: number): void {
    const spellings = this.spellings[column]
    const known = spellings.get(hash)
    let isSame = known?.bytes.length === end - start
    for (let at = start; isSame && at < end; at++) isSame = known?.bytes[at - start] === bytes[at]
    if (known && isSame) this.values[column][this.rows] = known.value
    else if (!known && this.labels[column].size === KEPT_LABELS) this.values[column][this.rows] = NaN
    else {
      this.setText(column, decodeText(bytes.subarray(start, end)))
      if (spellings.size < REMEMBERED_SPELLINGS)
        spellings.set(hash, { bytes: bytes.slice(start, end), value: this.values[column][this.rows] })
    }
  }

  /** Ends the current row, whose cells from `filled` on are missing. */
  endRow(line: number, filled: number, isEmpty = false): void {
    for (let column = filled; column < this.values.length; column++) this.values[column][this.rows] = NaN
    this.endRows(line, 1, isEmpty)
  }

  /** Ends rows that are already filled in, and follow the lines from `line` on. */
  endRows(line: number, count: number, areEmpty = false): void {
    if (count === 0) return
    if (line !== this.nextLine) {
      this.lineMap.rows.push(this.rows)
      this.lineMap.lines.push(line)
    }
    this.nextLine = line + count
    this.rows += count
    if (!areEmpty) this.rowsWithContent = this.rows
    if (this.rows === this.capacity) this.grow()
  }

  private grow(): void {
    requireValues(this.capacity * this.values.length)
    this.capacity = Math.ceil(this.capacity * 1.5)
    const grown = (values: Float64Array): Float64Array => {
      const larger = sharedFloats(this.capacity)
      larger.set(values)
      return larger
    }
    this.values = this.values.map(grown)
    this.widths.forEach((widths, column) => {
      if (widths) (this.widths[column] = new Uint8Array(this.capacity)).set(widths)
    })
    this.imaginary.forEach((values, column) => (this.imaginary[column] = values && grown(values)))
  }

  /** Without `rows`, empty ones at the end are left out. */
  finish(rows = this.rowsWithContent): { arrays: NamedArray[]; lineMap: LineMap } {
    const arrays = this.columns.map(({ name, unit, aliases, isText }, column) => ({
      name,
      unit,
      aliases,
      shape: [rows],
      values: this.values[column].subarray(0, rows),
      imaginary: this.imaginary[column]?.subarray(0, rows),
      labels: isText ? [...this.labels[column].keys()] : undefined
    }))
    return { arrays, lineMap: this.lineMap }
  }
}
