import type { State } from '../values'

/** What the data is imported for. */
export type Purpose = 'calibration' | 'records' | 'estimation'

/** A third prepared state, such as |2⟩, only informs leakage. */
export type Role = State | 'third'
export const ROLES: readonly Role[] = ['minus', 'plus', 'third']

export const BIN_FORMS = ['centres', 'edges', 'left', 'right', 'bounds'] as const
export type BinForm = (typeof BIN_FORMS)[number]

export const LABEL_SOURCES = ['column', 'columns', 'files', 'none'] as const

/**
 * The columns that make one signal: O, or I and Q. For a histogram: the bin positions (one column,
 * or two for `bounds` and for centres or left edges with widths), then the counts.
 */
export type ColumnGroup = string[]

/** How a file's arrays become shots, histograms or records. Plain data, so it can be stored and reused. */
export interface Mapping {
  arrays: string[]
  /** The axis whose entries become columns. The other axes become rows, with columns axis0, axis1, … */
  columnAxis: number | null
  content: 'shots' | 'histogram'
  bins: BinForm
  /** Shots a state behind a histogram of densities. */
  totalShots: number | null
  /** One group for each qubit. */
  signal: ColumnGroup[]
  labels: (typeof LABEL_SOURCES)[number]
  stateColumn: string | null
  /** The values of `stateColumn` that mean each state. */
  stateValues: Record<Role, string[]>
  /** When each state has its own columns; again one group for each qubit. */
  stateColumns: Record<Role, ColumnGroup[]>
  /** When each file holds one state. */
  fileStates: (Role | null)[]
  /** Rows repeat with this period, which adds the columns `position` and `cycle`. */
  period: number | null
  /** The period restarts after this many rows. */
  block: number | null
  /** The column that names the qubit, or `file`. */
  qubit: string | null
  /** For records in long form: the column that says which record a row belongs to. */
  record: string | null
  /** For sweeps: the column to group by. */
  by: string | null
  /** Conditions such as `qubit=2` or `herald<0.3` that a row must meet. */
  where: string[]
  plusPeak: 'high' | 'low' | null
}

/** What the user has set. The rest is guessed. */
export type MappingChoices = Partial<Omit<Mapping, 'stateValues' | 'stateColumns'>> & {
  stateValues?: Partial<Mapping['stateValues']>
  stateColumns?: Partial<Mapping['stateColumns']>
}

/** What the calibrations in use lead one to expect of records or of an experiment's shots. */
export interface Expectation {
  signalNames: string[]
  calibrations: number
}

export const FILE_COLUMN = 'file'
export const POSITION_COLUMN = 'position'
export const CYCLE_COLUMN = 'cycle'

export function perRole<T>(make: (role: Role) => T): Record<Role, T> {
  return { minus: make('minus'), plus: make('plus'), third: make('third') }
}

export function blankMapping(): Mapping {
  return {
    arrays: [],
    columnAxis: null,
    content: 'shots',
    bins: 'centres',
    totalShots: null,
    signal: [],
    labels: 'none',
    stateColumn: null,
    stateValues: perRole(() => []),
    stateColumns: perRole(() => []),
    fileStates: [],
    period: null,
    block: null,
    qubit: null,
    record: null,
    by: null,
    where: [],
    plusPeak: null
  }
}
