// A large table is read in sections, which are divided among the threads, and they are then joined to what one pass would give.
import type { Contents, LineMap, NamedArray } from '../../../src-core/importing/source'
import { sharedFloats, sum, times } from '../../../src-core/numerics/arrays'
import { chunksOf } from '../chunks'
import { requireValues, KEPT_LABELS } from '../limits'
import { addLines, openingOf, planOf, rowsIn, type TextPlan } from './delimited'
import type { TextOptions } from './dialect'
import { asciiCompatible, utf16Of, wholeLines } from './encoding'
import { withSpellingsApart } from './padding'
import { TableBuilder } from './table-builder'

export interface Division {
  path: string
  plan: TextPlan
  /** The bytes of each section, and where its rows go in `room`. */
  sections: { from: number; to: number; row: number; capacity: number }[]
  room: Float64Array[]
}

export interface Section {
  arrays: NamedArray[]
  widths: TableBuilder['widths']
  /** Its lines are counted from 0. */
  lineMap: LineMap
  lines: number
  rows: number
  rowsWithContent: number
}

/** Null for what must be read in one pass: UTF-16, long rows, and lines that end in a bare return. */
export function divide(path: string, size: number, options: TextOptions, count: number): Division | null {
  const [head] = chunksOf(path)
  if (utf16Of(head)) return null
  const orderMark = head.length - [...asciiCompatible([head])][0].length
  const blocks = wholeLines(chunksOf(path, undefined, orderMark))
  const first = openingOf(blocks)
  blocks.return(undefined)
  const plan = planOf(first, options)
  const start = orderMark + plan.start
  const cuts = times(count - 1, (i) => {
    const near = start + Math.floor(((i + 1) * (size - start)) / count)
    const [next] = chunksOf(path, undefined, near)
    return near + (next?.indexOf(10) + 1 || NaN)
  })
  if (plan.hasLongRows || cuts.some(Number.isNaN)) return null
  let rows = 0
  const sections = [start, ...cuts].map((from, i) => {
    const to = cuts[i] ?? size
    const capacity = rowsIn(to - from, plan)
    return { from, to, capacity, row: (rows += capacity) - capacity }
  })
  requireValues(rows * plan.header.columns.length * 0.8)
  return { path, plan, sections, room: plan.header.columns.map(() => sharedFloats(rows)) }
}

/** Null where a cut has parted the lines of a quoted cell. */
export function readSection({ path, plan, sections, room }: Division, index: number): Section | null {
  const { from, to, row, capacity } = sections[index]
  const own = room.map((values) => values.subarray(row, row + capacity))
  const table = new TableBuilder(plan.header.columns, plan.mark, capacity, own)
  const blocks = wholeLines(chunksOf(path, undefined, from, to))
  const { nextLine, endsInQuotes } = addLines(table, blocks, 0, plan)
  const { rows, rowsWithContent } = table
  if (endsInQuotes && index < sections.length - 1) return null
  return { ...table.finish(rows), widths: table.widths, lines: nextLine, rows, rowsWithContent }
}

/** Gives each section's values the places of their labels among those of all. */
function sharedLabels(parts: NamedArray[]): string[] {
  const all = [...new Set(parts.flatMap(({ labels = [] }) => labels))].slice(0, KEPT_LABELS)
  const places = new Map(all.map((label, place) => [label, place]))
  for (const { values, labels = [] } of parts) {
    const moved = Float64Array.from(labels, (label) => places.get(label) ?? NaN)
    if (moved.every((place, own) => place === own)) continue
    for (let row = 0; row < values.length; row++) if (values[row] >= 0) values[row] = moved[values[row]]
  }
  return all
}

function joinedLines(parts: Section[], firstLine: number): LineMap {
  const joined: LineMap = { rows: [], lines: [] }
  let [rowsBefore, linesBefore] = [0, firstLine]
  for (const { lineMap, rows, lines } of parts) {
    lineMap.rows.forEach((own, i) => {
      const [row, line] = [rowsBefore + own, linesBefore + lineMap.lines[i]]
      const last = joined.rows.length - 1
      // An entry marks a gap between the lines, which a cut is not.
      if (line - row === joined.lines[last] - joined.rows[last]) return
      joined.rows.push(row)
      joined.lines.push(line)
    })
    rowsBefore += rows
    linesBefore += lines
  }
  return joined
}

export function join({ plan, sections, room }: Division, parts: Section[]): Contents {
  const starts = parts.map((_, i) => sum(parts.slice(0, i).map(({ rows }) => rows)))
  const total = sum(parts.map(({ rows }) => rows))
  const last = parts.findLastIndex(({ rowsWithContent }) => rowsWithContent > 0)
  const rows = last < 0 ? 0 : starts[last] + parts[last].rowsWithContent
  const fitsRoom = parts.every((part, i) => part.rows < sections[i].capacity)
  requireValues(rows * room.length * 0.8)
  const arrays = room.map((shared, column) => {
    const own = parts.map((part) => part.arrays[column])
    const labels = own[0].labels && sharedLabels(own)
    const values = fitsRoom ? shared : sharedFloats(total)
    const imaginary = own.some((part) => part.imaginary) ? sharedFloats(total) : undefined
    const widths = parts.some((part) => part.widths[column]) ? new Uint8Array(total) : undefined
    own.forEach((part, i) => {
      widths?.set(parts[i].widths[column]?.subarray(0, parts[i].rows) ?? [], starts[i])
      const { row } = sections[i]
      if (!fitsRoom) values.set(part.values, starts[i])
      else if (row > starts[i]) values.copyWithin(starts[i], row, row + parts[i].rows)
      if (part.imaginary) imaginary?.set(part.imaginary, starts[i])
    })
    const array = {
      ...own[0],
      shape: [rows],
      values: values.subarray(0, rows),
      imaginary: imaginary?.subarray(0, rows),
      labels
    }
    return withSpellingsApart(array, widths)
  })
  return { format: plan.format, arrays, lineMap: joinedLines(parts, plan.firstLine) }
}
