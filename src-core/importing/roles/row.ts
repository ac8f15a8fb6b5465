import type { Role } from '../mapping'

/** One line of the table in which the user says what each part of the files is. */
export interface RoleRow {
  id: string
  /** `signals` stands for several signals together, and says what tells them apart. */
  kind: 'file' | 'array' | 'axis' | 'column' | 'signals'
  name: string
  /** Empty for a file. */
  shape: number[]
  unit: string
  head: string[]
  /** `roleLabel` puts it in words. An axis may have any entry of `axes`, such as qubit*iq. */
  role: string
  roles: string[]
  /** With the role `index`: the one that is kept. */
  index?: number
  /** The one prepared state that a signal's column or a file holds, or null. Absent where it cannot hold one. */
  state?: Role | null
  /** For an axis: the names by which a mapping may refer to it. */
  columns?: string[]
}

export type RoleChange = Partial<Pick<RoleRow, 'role' | 'index' | 'state'>>

export function entryOf({ role, index = 0 }: Pick<RoleRow, 'role' | 'index'>): string {
  return role === 'index' ? String(index) : role
}

/** The rows of the arrays' axes, in their order. */
export function axisRows(rows: RoleRow[]): RoleRow[] {
  return rows.filter(({ columns }) => columns)
}

/** The two axes of a text table or a sheet. */
export const TABLE_ROWS = 'table:rows'
export const TABLE_COLUMNS = 'table:columns'

const LABELS: Record<string, string | undefined> = {
  unused: 'Not used',
  used: 'Used',
  signal: 'Signal',
  i: 'I',
  q: 'Q',
  iq: 'I and Q',
  magnitude: 'Magnitude',
  phase: 'Phase',
  herald: 'Herald',
  bin: 'Bins',
  counts: 'Counts in the bins',
  shot: 'Shots',
  record: 'Number of the record',
  qubit: 'Qubit',
  state: 'Prepared state',
  time: 'Time in a trace',
  sweep: 'Sweep',
  readout: 'Readout in a record',
  sequence: 'Random sequence',
  basis: 'Basis',
  columns: 'Separate columns',
  index: 'One index only'
}

export function roleLabel(role: string): string {
  return role
    .split('*')
    .map((part) => {
      const [word, size] = part.split(':')
      return (LABELS[word] ?? `Index ${word}`) + (size ? ` (${size})` : '')
    })
    .join(' × ')
}
