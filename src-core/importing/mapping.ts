import type { View } from '../shots/payload'
import type { TraceFormat } from '../shots/traces'
import type { State } from '../values'

/** The view that a command's analysis will take, which is a hint to the guesser. */
export type Purpose = View

/** A third prepared state, such as |2⟩, gives leakage and the populations of three levels. */
export type Role = State | 'third'
export const ROLES: readonly Role[] = ['minus', 'plus', 'third']

export const BIN_FORMS = ['centres', 'edges', 'left', 'right', 'bounds'] as const
export type BinForm = (typeof BIN_FORMS)[number]

export const PHASE_UNITS = ['rad', 'deg'] as const

export const GROUP_ROLES = ['qubit', 'readout', 'sweep'] as const

export const LABEL_SOURCES = ['column', 'columns', 'files', 'none'] as const

/**
 * The columns that make one signal: O, or I and Q. For a histogram: the bin positions (one column,
 * or two for `bounds` and for centres or left edges with widths), then the counts.
 */
export type ColumnGroup = string[]

export type StateValues = Record<Role, string[]>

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
  stateValues: StateValues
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

  // The fields below are absent unless they are used.
  /** Where the labels describe several qubits at once: `stateValues` for each group of `signal`. */
  qubitValues?: StateValues[]
  /** The rows come in this many consecutive runs, which adds the column `run`. */
  runs?: number
  /** The axis along which time runs. In a table, 1 means that a row is a trace. */
  timeAxis?: number
  /** I and Q take turns along the time axis. False keeps that from being guessed. */
  interleaved?: boolean
  /** In seconds. It overrides the file's times. */
  sampleTime?: number
  /** The signal's two columns are magnitude and phase, and this is the phase's unit. */
  polar?: (typeof PHASE_UNITS)[number]
  /** A shot with exactly this value, or this I and Q, is missing. */
  ignore?: number[]
  /** The signal wraps around with this period. */
  unwrap?: number
  /** Only √(I² + Q²) is read, since the phase means nothing. */
  magnitude?: true
  /** For each group of `signal`: the columns of a readout before the preparation. */
  herald?: ColumnGroup[]
  /** The positions of the points prepared in 0, in 1 and perhaps in 2, in the order taken. −1 is the last. */
  calibrationPoints?: number[][]
  /** The shots of several qubits were taken together, for a joint estimate. */
  joint?: true
  /** The second swept column. */
  secondBy?: string
  /** The column that numbers random sequences. */
  sequence?: string
  /** The column that holds the basis, or one for each qubit. */
  basis?: string[]
  /** The column or axis that gives the place in a record. */
  readout?: string
  /** What several groups of `signal` are. */
  groupsAre?: (typeof GROUP_ROLES)[number]
  /** The role of each axis of the arrays in use, such as `qubit`, `qubit*iq`, `state:3`, or `0` to pick an entry. */
  axes?: string[]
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
  /** The names of each calibration's signal, if there are several. */
  signals?: string[][]
  /** If they were made from traces. `signalNames` are then those of the traces. */
  traces?: TraceFormat
}

/** Everything that decides how files become a data set. */
export interface ImportRequest {
  /** A hint from a command's analysis. Without one, the choices and the file decide. */
  purpose?: Purpose
  choices: MappingChoices
  expectation: Expectation | null
  /** Without a hint, offer only the readings in the likeliest view, so that all are for the same analyses. */
  isOneView?: boolean
}

export const RUN_COLUMN = 'run'
export const ROW_COLUMN = 'row'
export const FILE_COLUMN = 'file'
export const POSITION_COLUMN = 'position'
export const CYCLE_COLUMN = 'cycle'

/** Whether a column stands for an axis by its number alone, as axis1 does. */
export function isAxisName(name: string | null): boolean {
  return /^axis\d+$/.test(name ?? '')
}

export function perRole<T>(make: (role: Role) => T): Record<Role, T> {
  return { minus: make('minus'), plus: make('plus'), third: make('third') }
}

/**
 * Each state's columns, given those of each qubit and index into `ROLES`. A group belongs to the qubit
 * at its place, so a state's list ends at the first qubit that lacks any of its columns.
 */
export function stateColumnsOf<Qubit>(
  qubits: Qubit[],
  groupOf: (qubit: Qubit, role: number) => (string | undefined)[]
): Mapping['stateColumns'] {
  return perRole((role) => {
    const groups: ColumnGroup[] = []
    for (const qubit of qubits) {
      const group = groupOf(qubit, ROLES.indexOf(role))
      if (!group.every((name) => name !== undefined)) break
      groups.push(group)
    }
    return groups
  })
}

/** The columns of every qubit and state. */
export function signalGroups({ labels, signal, stateColumns }: Mapping): ColumnGroup[] {
  return labels === 'columns' ? Object.values(stateColumns).flat() : signal
}

/** Those, and the heralds, which are corrected and converted like them. */
export function readGroups(mapping: Mapping): ColumnGroup[] {
  return [...signalGroups(mapping), ...(mapping.herald ?? [])]
}

/** One group for each qubit. */
export function qubitGroups({ labels, signal, stateColumns }: Mapping): ColumnGroup[] {
  return labels === 'columns' ? stateColumns.minus : signal
}

/** Whether something numbers the readouts of a record. */
export function hasReadouts({ readout, groupsAre }: Mapping): boolean {
  return readout !== undefined || groupsAre === 'readout'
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
