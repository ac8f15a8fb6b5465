import { sum } from '../../numerics/arrays'
import { findColumn, listNames, requireColumn, tallyValues, textOf, type Column } from '../column'
import { perRole, POSITION_COLUMN, ROLES, type Mapping } from '../mapping'
import { parseCondition } from '../where'
import { columnsOf, namesOf, OpenQuestion, type Draft } from './draft'
import { isNamed, NAMES, roleOfLabel, rolesFromFileNames, stateVariants } from './names'

const MOST_LABELS = 40

/** How often each label occurs in a column, over all files; null if it has too many values to be labels. */
function labelCounts({ tables }: Draft, name: string): Map<string, number> | null {
  const counts = new Map<string, number>()
  for (const { columns } of tables) {
    const column = findColumn(columns, name)
    const tally = column && tallyValues(column.values, MOST_LABELS)
    if (!column || !tally) return null
    for (const [value, count] of tally) {
      const label = textOf(column, value).toLowerCase()
      counts.set(label, (counts.get(label) ?? 0) + count)
    }
  }
  return counts
}

/** Which labels mean which state, if nearly all rows carry a known one. */
function recognisedValues(counts: Map<string, number>): Mapping['stateValues'] | null {
  const labels = [...counts.keys()]
  if (labels.length === 2 && counts.has('1') && counts.has('2'))
    return { minus: ['1'], plus: ['2'], third: [] }
  const values = perRole((role) => labels.filter((label) => roleOfLabel(label) === role))
  const known = sum(ROLES.flatMap((role) => values[role].map((label) => counts.get(label) ?? 0)))
  const isSigned = counts.has('-1') && counts.has('0')
  return known >= 0.95 * sum([...counts.values()]) && known > 0 && !isSigned ? values : null
}

function findStateColumn(draft: Draft): Column | undefined {
  const { mapping, purpose } = draft
  const taken = [mapping.qubit, mapping.record, mapping.by, ...(draft.choices.signal?.flat() ?? [])]
  const filtered = mapping.where.map((condition) => parseCondition(condition).column)
  const candidates = columnsOf(draft).filter(
    (column) => !column.derived && !taken.includes(column.name) && !isNamed(column, NAMES.qubit)
  )
  const named = candidates.filter((column) => isNamed(column, NAMES.state) && labelCounts(draft, column.name))
  const prepared = named.filter((column) => !isNamed(column, NAMES.notState))
  const likely =
    prepared.length > 1 && prepared.some(({ name }) => /prep/i.test(name))
      ? prepared.filter(({ name }) => /prep/i.test(name))
      : prepared
  const unnamed = (): Column[] =>
    candidates.filter((column) => {
      if (purpose !== 'calibration' && !column.labels) return false
      if (filtered.includes(column.name) || isNamed(column, NAMES.notState) || isNamed(column, NAMES.signal))
        return false
      const counts = candidates.length > 1 ? labelCounts(draft, column.name) : null
      const values = counts && recognisedValues(counts)
      return values !== null && values.minus.length > 0 && values.plus.length > 0
    })
  let found = likely.length > 0 ? likely : unnamed()
  // Low photon counts can look like labels, but only a name such as "state" outweighs paired columns.
  if (likely.length === 0 && stateVariants(namesOf(candidates), false).length > 0) found = []
  if (found.length > 1)
    throw new OpenQuestion(
      `Any of the columns ${listNames(namesOf(found))} could hold the prepared state. Say which does (--state COLUMN).`
    )
  return found[0]
}

function settleValues(draft: Draft, name: string): void {
  const { mapping, choices, notes, tables } = draft
  const column = requireColumn(columnsOf(draft), name, tables[0].source.name)
  Object.assign(mapping, { labels: 'column', stateColumn: column.name })
  const counts = labelCounts(draft, name)
  const chosen = perRole((role) => choices.stateValues?.[role] ?? [])
  const spoken = ROLES.flatMap((role) => chosen[role]).map((label) => label.toLowerCase())
  const left = [...(counts?.keys() ?? [])].filter((label) => !spoken.includes(label))
  if (chosen.minus.length > 0 && chosen.plus.length > 0) {
    const isThird = left.length === 1 && column.name !== POSITION_COLUMN && roleOfLabel(left[0]) !== null
    mapping.stateValues = { ...chosen, third: choices.stateValues?.third ?? (isThird ? left : []) }
  } else if (left.length === 1 && chosen.minus.length + chosen.plus.length > 0) {
    mapping.stateValues = perRole((role) =>
      role !== 'third' && chosen[role].length === 0 ? left : chosen[role]
    )
  } else {
    const values =
      counts && spoken.length === 0 && (column.name !== POSITION_COLUMN || counts.size === 2)
        ? recognisedValues(counts)
        : null
    mapping.stateValues = values ?? chosen
    if (!values) {
      const holds = counts
        ? `holds ${listNames([...counts.keys()])}`
        : `has more than ${MOST_LABELS} different values`
      throw new OpenQuestion(
        `The state column "${column.name}" ${holds}. Say which values mean − and which + (--minus-value and --plus-value).`
      )
    }
    if (values.plus[0] === '2') notes.push('State 1 is read as − and state 2 as +.')
  }
  const { minus, plus, third } = mapping.stateValues
  if (third.length > 0)
    notes.push(
      `There are three states: ${minus.join(', ')} is read as −, ${plus.join(', ')} as +, and ${third.join(', ')} only informs leakage.`
    )
}

/** Finds labels in a column, an array axis, the rows' order or the files' names. Labels in column names come later. */
export function guessStates(draft: Draft, stateAxis: number | undefined): void {
  const { mapping, choices, tables, notes, purpose } = draft
  const given =
    choices.labels ??
    (choices.stateColumns
      ? 'columns'
      : choices.fileStates
        ? 'files'
        : choices.stateColumn
          ? 'column'
          : undefined)
  mapping.labels = given ?? 'none'
  if (purpose === 'estimation') return void (mapping.labels = 'none')
  if (given === 'none' || given === 'columns') return
  if (given !== 'files') {
    const name =
      choices.stateColumn ??
      (mapping.period && (purpose === 'calibration' || choices.stateValues)
        ? POSITION_COLUMN
        : stateAxis === undefined
          ? findStateColumn(draft)?.name
          : `axis${stateAxis}`)
    if (name !== undefined) return settleValues(draft, name)
    if (given === 'column')
      throw new OpenQuestion('Say which column holds the prepared state (--state COLUMN).')
  }
  const fromNames =
    purpose === 'calibration' || mapping.qubit === null
      ? rolesFromFileNames(tables.map(({ source }) => source))
      : null
  const roles = choices.fileStates ?? fromNames
  if (given !== 'files' && (!roles || stateVariants(namesOf(columnsOf(draft)), false).length > 0)) return
  Object.assign(mapping, { labels: 'files', fileStates: tables.map((_, file) => roles?.[file] ?? null) })
  if (!roles) throw new OpenQuestion('Say which file holds which state (--minus FILE and --plus FILE).')
  if (!choices.fileStates) notes.push("The states are read from the files' names.")
}
