import { times } from '../../../src-core/numerics/arrays'
import { COMMENT } from './dialect'

export interface DescribedColumns {
  names: string[]
  units: string[]
  /** A second name for each column. */
  aliases?: string[]
}

const COLUMN = /^col(?:umn)?\.?\s*#?(\d+)\s*(?:[:=]\s*(.*))?$/i
const PROPERTY = /^(name|units?)\s*[:=]\s*(.*)$/i

/** A line for each column, as in "Column 1: I (mV)". QTLab gives the name and unit on the lines below it. */
function numberedColumns(comments: string[], width: number): DescribedColumns | null {
  const columns = new Map<number, { name: string; unit: string }>()
  let current: { name: string; unit: string } | undefined
  for (const comment of comments) {
    const [, number, name = ''] = COLUMN.exec(comment) ?? []
    if (number) columns.set(Number(number), (current = { name, unit: '' }))
    const [, key, value] = PROPERTY.exec(comment) ?? []
    if (key && current) current[/name/i.test(key) ? 'name' : 'unit'] = value
  }
  const first = columns.has(0) ? 0 : 1
  const listed = times(width, (i) => columns.get(first + i)).filter((column) => column !== undefined)
  if (listed.length < width || !listed.some(({ name }) => name)) return null
  return { names: listed.map(({ name }) => name), units: listed.map(({ unit }) => unit) }
}

/** QCoDeS writes a line of identifiers, a line of quoted labels, and the lengths of its loops. */
function qcodesColumns(comments: string[], width: number): DescribedColumns | null {
  const [first = '', second = '', lengths = ''] = comments.slice(-3)
  const identifiers = first.split(/\s+/)
  const labels = Array.from(second.matchAll(/"((?:[^"\\]|\\.)*)"/g), ([, label]) =>
    label.replace(/\\(.)/g, '$1').trim()
  )
  if (!/^\d[\d\s]*$/.test(lengths) || identifiers.length !== width || labels.length !== width) return null
  const areDistinct = new Set(labels).size === width
  const nameOf = (label: string, i: number): string =>
    label && areDistinct ? label : [...new Set([identifiers[i], label])].join(' ').trim()
  return { names: labels.map(nameOf), units: [], aliases: identifiers }
}

/** The columns, if the comments above the data describe all `width` of them over several lines. */
export function namesInComments(above: string[], width: number): DescribedColumns | null {
  const comments = above
    .filter((line) => COMMENT.test(line))
    .map((line) => line.replace(/^\s*(#+|%+|\/\/)/, '').trim())
  return numberedColumns(comments, width) ?? qcodesColumns(comments, width)
}
