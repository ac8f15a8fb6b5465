import {
  perRole,
  ROW_COLUMN,
  type ColumnGroup,
  type Mapping,
  type MappingChoices,
  type Role
} from '../mapping'
import { quadraturePairs } from '../names'
import type { RoleRow } from './row'
import { signalsOf, type Signal } from './signals'

const FIRST_OF_PAIR = ['i', 'magnitude']
const OF_PAIR = [...FIRST_OF_PAIR, 'q', 'phase']
const OF_HISTOGRAM = ['bin', 'counts']

/** The fields that name a column as a key, with this one taken out or put in. Its earlier holder is no longer used. */
function keysWith(mapping: Mapping, name: string, former: string, role: string): MappingChoices {
  const touches = (word: string): boolean => [former, role].includes(word)
  const single = (word: string): string | null => (role === word ? name : null)
  const listed = (word: string, names: (string | null | undefined)[]): string[] => [
    ...names.filter((each): each is string => Boolean(each) && each !== name),
    ...(role === word ? [name] : [])
  ]
  const sweeps = listed('sweep', [mapping.by, mapping.secondBy])
  const basis = listed('basis', mapping.basis ?? [])
  return {
    ...(touches('qubit') && { qubit: single('qubit') }),
    ...(touches('record') && { record: single('record') }),
    ...(touches('readout') && { readout: single('readout') ?? undefined }),
    ...(touches('sequence') && { sequence: single('sequence') ?? undefined }),
    ...(touches('sweep') && { by: sweeps[0] ?? null, secondBy: sweeps.slice(1).at(-1) }),
    ...(touches('basis') && { basis: basis.length > 0 ? basis : undefined }),
    ...(touches('state') && {
      labels: role === 'state' ? 'column' : 'none',
      stateColumn: single('state') ?? undefined,
      ...{ stateValues: undefined, qubitValues: undefined, stateColumns: undefined },
      ...{ fileStates: undefined, plusPeak: undefined }
    })
  }
}

/** I or Q finds its other half: the unused column that is named so, a signal that lacks one, or a neighbour. */
function withHalf(signals: Signal[], rows: RoleRow[], row: RoleRow, isFirst: boolean): Signal[] {
  const pair = (other: string): ColumnGroup => (isFirst ? [row.name, other] : [other, row.name])
  const free = rows.filter(
    ({ kind, role, roles }) => kind === 'column' && role === 'unused' && roles.includes('q')
  )
  const others = free.filter((each) => each !== row)
  const named = others.find(({ name }) => quadraturePairs([row.name, name]).length > 0)
  const lone = signals.findLast(({ columns }) => columns.length === 1)
  const next = others.find((each) => rows.indexOf(each) === rows.indexOf(row) + (isFirst ? 1 : -1))
  const joined = (old: Signal, other: string): Signal[] =>
    signals.map((each) => (each === old ? { ...old, columns: pair(other) } : each))
  if (named)
    return [
      ...signals.filter(({ columns }) => columns.length > 1),
      { columns: pair(named.name), state: null }
    ]
  if (lone) return joined(lone, lone.columns[0])
  if (signals.length === 1 && !next) return joined(signals[0], signals[0].columns[isFirst ? 1 : 0])
  return [...signals, { columns: next ? pair(next.name) : [row.name], state: null }]
}

/** Each column of counts has the positions that it had, or else those of all, or else the numbers of the rows. */
function histogramsWith(signals: Signal[], rows: RoleRow[], { name }: RoleRow, role: string): Signal[] {
  const others = rows.filter((row) => row.role === 'bin' && row.name !== name).map((row) => row.name)
  const own = signals.filter(({ columns }) => columns.at(-1) !== name)
  const added = role === 'counts' ? [{ columns: [...others.slice(0, 2), name], state: null }] : []
  return [...own, ...added].map(({ columns, state }) => {
    const positions = columns.slice(0, -1).filter((each) => each !== name && each !== ROW_COLUMN)
    const all = role === 'bin' ? [...positions.slice(0, 1), name] : positions
    return { columns: [...(all.length > 0 ? all : [ROW_COLUMN]), ...columns.slice(-1)], state }
  })
}

function signalsWith(
  mapping: Mapping,
  rows: RoleRow[],
  row: RoleRow,
  role: string,
  state: Role | null
): Signal[] {
  const { name } = row
  const all = signalsOf(mapping, mapping.signal)
  if (role === row.role) return all.map((each) => (each.columns.includes(name) ? { ...each, state } : each))
  const wasHistogram = mapping.content === 'histogram'
  if (OF_HISTOGRAM.includes(role) || (wasHistogram && role !== 'signal' && !OF_PAIR.includes(role))) {
    const singles = all.flatMap((each) => each.columns.map((column) => ({ ...each, columns: [column] })))
    return histogramsWith(wasHistogram ? all : singles, rows, row, role)
  }
  const rest = (wasHistogram ? [] : all)
    .map((each) => ({ ...each, columns: each.columns.filter((column) => column !== name) }))
    .filter(({ columns }) => columns.length > 0)
  if (OF_PAIR.includes(role)) return withHalf(rest, rows, row, FIRST_OF_PAIR.includes(role))
  return role === 'signal' ? [...rest, { columns: [name], state }] : rest
}

/** Of two signals, the other takes the other state. Signals with no state yet wait in `signal`. */
function signalFields(mapping: Mapping, signals: Signal[], changed: string): MappingChoices {
  const own = signals.find(({ columns }) => columns.includes(changed))?.state
  const other: Role | false = signals.length === 2 && (own === 'minus' ? 'plus' : own === 'plus' && 'minus')
  const settled = signals.map((each) =>
    other && !each.columns.includes(changed) ? { ...each, state: other } : each
  )
  const of = (state: Role | null): ColumnGroup[] =>
    settled.filter((each) => each.state === state).map(({ columns }) => columns)
  if (settled.every(({ state }) => state === null))
    return {
      signal: of(null),
      stateColumns: undefined,
      ...(mapping.labels === 'columns' && { labels: 'none' })
    }
  return {
    labels: 'columns',
    stateColumns: perRole(of),
    signal: of(null).length > 0 ? of(null) : undefined,
    ...{ stateColumn: undefined, stateValues: undefined, fileStates: undefined, plusPeak: undefined }
  }
}

/** Heralds are grouped as the signals are, in the order of the rows. */
function heraldsWith(rows: RoleRow[], row: RoleRow, role: string, width: number): ColumnGroup[] | undefined {
  const names = rows.filter((each) => (each === row ? role : each.role) === 'herald').map(({ name }) => name)
  const groups = names.flatMap((_, i) => (i % width === 0 ? [names.slice(i, i + width)] : []))
  return groups.length > 0 ? groups : undefined
}

/** The fields that change when a column takes a role. Those that are undefined are to be dropped. */
export function withColumnRole(
  rows: RoleRow[],
  mapping: Mapping,
  row: RoleRow,
  role: string,
  state: Role | null
): MappingChoices {
  const found = signalsWith(mapping, rows, row, role, state)
  const signals = role === 'state' ? found.map(({ columns }) => ({ columns, state: null })) : found
  const isShots = role === 'signal' || OF_PAIR.includes(role)
  const isPolar = ['magnitude', 'phase'].includes(role)
  const isNewForm = role !== row.role && [role, row.role].includes('bin')
  return {
    ...(signals.length > 0 || row.state !== undefined ? signalFields(mapping, signals, row.name) : {}),
    ...keysWith(mapping, row.name, row.role, role),
    ...([role, row.role].includes('herald') && {
      herald: heraldsWith(rows, row, role, signals[0]?.columns.length ?? 1)
    }),
    ...(isShots && {
      content: 'shots',
      bins: undefined,
      polar: isPolar ? (mapping.polar ?? 'rad') : undefined
    }),
    ...(OF_HISTOGRAM.includes(role) && { content: 'histogram', polar: undefined }),
    ...(isNewForm && { bins: undefined })
  }
}
