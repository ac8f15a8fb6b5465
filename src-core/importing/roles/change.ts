import { INTERLEAVED, MOST_AXES, parseEntry, partsOfEntry } from '../axes/entries'
import { FILE_COLUMN, type Mapping, type MappingChoices, type Role } from '../mapping'
import { withColumnRole } from './column-change'
import { axisRows, entryOf, TABLE_COLUMNS, TABLE_ROWS, type RoleChange, type RoleRow } from './row'
import { withChoices } from './signals'

/** As much of a preview as a change needs. */
export interface Shown {
  roles: RoleRow[]
  mapping: Mapping
  choices: MappingChoices
}

type Field = keyof MappingChoices

const SIGNAL_FIELDS: Field[] = ['signal', 'stateColumns', 'herald', 'groupsAre', 'polar', 'magnitude']
const STATE_FIELDS: Field[] = [
  'labels',
  'stateColumn',
  'stateValues',
  'qubitValues',
  'fileStates',
  'plusPeak'
]
const KEY_FIELDS = [
  'stateColumn',
  'qubit',
  'by',
  'secondBy',
  'readout',
  'sequence',
  'record',
  'basis'
] as const
function without(choices: MappingChoices, fields: Field[]): MappingChoices {
  return Object.fromEntries(
    Object.entries(choices).filter(
      ([field, value]) => value !== undefined && !fields.includes(field as Field)
    )
  )
}

function wordsOf(entry: string): string[] {
  return parseEntry(entry).map(({ role }) =>
    role === 'iq' && entry !== INTERLEAVED ? 'columns' : String(role)
  )
}

/** The choices with these entries of `axes`, in place of every field that speaks of an axis. */
function withEntries(shown: Shown, entries: string[]): MappingChoices {
  const { choices } = shown
  const rows = axisRows(shown.roles)
  const before = rows.map(entryOf)
  const names = rows.flatMap(({ columns = [] }) => columns)
  const moved = (word: string): boolean =>
    entries.some((entry, i) => entry !== before[i] && [entry, before[i]].flatMap(wordsOf).includes(word))
  const words = entries.flatMap(wordsOf)
  const ofAxes = KEY_FIELDS.filter((field) =>
    [choices[field]].flat().some((name) => name === null || names.includes(name ?? ''))
  )
  const kept = without(choices, [
    ...(['columnAxis', 'timeAxis', 'interleaved'] as const),
    ...ofAxes,
    ...(['qubit', 'readout', 'sequence', 'basis'] as const).filter((field) => words.includes(field)),
    ...(moved('columns') || moved('time') ? SIGNAL_FIELDS : []),
    ...(moved('state') ? ([...STATE_FIELDS, 'stateColumns'] as const) : []),
    ...(moved('columns') && choices.labels === 'columns' ? (['labels'] as const) : []),
    ...(moved('bin') ? (['content', 'bins', 'totalShots', ...SIGNAL_FIELDS] as const) : []),
    ...(words.includes('time') ? [] : (['sampleTime'] as const))
  ])
  const where = choices.where?.filter((condition) => !/^axis\d+==?\d+$/.test(condition))
  return { ...kept, ...(where && { where }), axes: entries }
}

/** An axis that loses its role to this one takes this one's former role, or else holds shots. */
function withAxisRole(shown: Shown, row: RoleRow, entry: string): MappingChoices {
  const rows = axisRows(shown.roles)
  const entries = rows.map((each) => (each === row ? entry : entryOf(each)))
  let freed = row.role === 'index' ? 'shot' : row.role
  for (const word of wordsOf(entry)) {
    const holders = rows.filter((each, i) => each !== row && wordsOf(entries[i]).includes(word))
    if (holders.length < (MOST_AXES[word] ?? Infinity)) continue
    const loser = holders[holders.length - 1]
    const clashes = wordsOf(freed).some((each) => wordsOf(entry).includes(each))
    const fits = !clashes && typeof partsOfEntry(freed, loser.shape[0]) !== 'string'
    entries[rows.indexOf(loser)] = fits ? freed : 'shot'
    freed = 'shot'
  }
  return withEntries(shown, entries)
}

function withTableAxis({ choices }: Shown, row: RoleRow, role: string): MappingChoices {
  const kept = without(choices, [...SIGNAL_FIELDS, 'labels', 'timeAxis', 'interleaved', 'sampleTime', 'bins'])
  if (!role.startsWith('time')) return { ...kept, content: 'shots' }
  return {
    ...kept,
    content: 'shots',
    timeAxis: row.id === TABLE_ROWS ? 0 : 1,
    interleaved: role === INTERLEAVED
  }
}

/** An array joins those in use if it fits beside them. Otherwise it replaces them, and they are guessed anew. */
function withArray({ roles, mapping, choices }: Shown, row: RoleRow, isUsed: boolean): MappingChoices {
  if (!isUsed) {
    const arrays = mapping.arrays.filter((name) => name !== row.name)
    return { ...without(choices, SIGNAL_FIELDS), arrays }
  }
  const axes = axisRows(roles).map(({ shape }) => shape[0])
  const lengths =
    axes.length > 0 ? axes : roles.flatMap(({ kind, shape }) => (kind === 'column' ? shape : []))
  const own = row.shape.filter((length) => length !== 1)
  const fits = own.length === 1 ? lengths.includes(own[0]) : own.join() === axes.join()
  return fits ? { ...choices, arrays: [...mapping.arrays, row.name] } : { arrays: [row.name] }
}

/** With two files, the other one takes the other state. */
function withFileState(shown: Shown, row: RoleRow, state: Role | null): MappingChoices {
  const files = shown.roles.filter(({ kind }) => kind === 'file')
  const other = files.length === 2 && state && state !== 'third' && (state === 'minus' ? 'plus' : 'minus')
  const fileStates = files.map((file) => (file === row ? state : other || (file.state ?? null)))
  const kept = without(freedOf(shown, 'state'), [...STATE_FIELDS, 'stateColumns'])
  return fileStates.some(Boolean) ? { ...kept, labels: 'files', fileStates } : { ...kept, labels: 'none' }
}

function withFileRole(shown: Shown, role: string): MappingChoices {
  const { qubit, by } = shown.mapping
  const isFile = (name: string | null): boolean => /^file($|[[:])/.test(name ?? '')
  return {
    ...(role === 'qubit' ? freedOf(shown, role) : shown.choices),
    ...(isFile(qubit) && { qubit: null }),
    ...(isFile(by) && { by: null }),
    ...(role === 'qubit' && { qubit: FILE_COLUMN }),
    ...(role === 'sweep' && { by: FILE_COLUMN })
  }
}

/** The choices, once no axis has a role that goes to a column or to the files. */
function freedOf(shown: Shown, word: string): MappingChoices {
  const entries = axisRows(shown.roles).map(entryOf)
  const holds = (entry: string): boolean => MOST_AXES[word] === 1 && wordsOf(entry).includes(word)
  return entries.some(holds)
    ? withEntries(
        shown,
        entries.map((entry) => (holds(entry) ? 'shot' : entry))
      )
    : shown.choices
}

/** The choices after the user changes one row. They replace the earlier choices. */
export function withRole(shown: Shown, id: string, change: RoleChange): MappingChoices {
  const row = shown.roles.find((each) => each.id === id)
  if (!row) return shown.choices
  const { role = row.role, index = row.index, state = row.state } = change
  switch (row.kind) {
    case 'file':
      return change.state === undefined ? withFileRole(shown, role) : withFileState(shown, row, change.state)
    case 'array':
      return withArray(shown, row, role === 'used')
    case 'signals':
      return { ...shown.choices, groupsAre: role as Mapping['groupsAre'] }
    case 'axis':
      return [TABLE_ROWS, TABLE_COLUMNS].includes(id)
        ? withTableAxis(shown, row, role)
        : withAxisRole(shown, row, entryOf({ role, index }))
    case 'column': {
      const choices = freedOf(shown, change.state ? 'state' : role)
      const mapping = withChoices(shown.mapping, shown.choices)
      return without({ ...choices, ...withColumnRole(shown.roles, mapping, row, role, state ?? null) }, [])
    }
  }
}
