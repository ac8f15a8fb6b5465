import { sum } from '../../numerics/arrays'
import { findColumn, listNames, requireColumn, tallyValues, textOf, type Column } from '../column'
import { perRole, POSITION_COLUMN, ROLES, type Mapping } from '../mapping'
import type { Table } from '../table'
import { parseCondition } from '../where'
import { columnsOf, namesOf, OpenQuestion, type Draft } from './draft'
import { isNamed, NAMES, roleOfLabel, rolesFromFileNames, stateVariants } from './names'
import { comesInBlocks, correlationScore, head, isCounts, isOrdered, rowsAlternate, spread } from './shape'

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
  // The label 111 of a repetition code, read as a number.
  const ones = labels.find((label) => /^11+$/.test(label))
  if (ones && labels.length === 2 && (counts.has('0') || counts.has(ones.replaceAll('1', '0'))))
    return { minus: labels.filter((label) => label !== ones), plus: [ones], third: [] }
  const values = perRole((role) => labels.filter((label) => roleOfLabel(label) === role))
  const known = sum(ROLES.flatMap((role) => values[role].map((label) => counts.get(label) ?? 0)))
  const isSigned = counts.has('-1') && counts.has('0')
  return known >= 0.95 * sum([...counts.values()]) && known > 0 && !isSigned ? values : null
}

function valuesIn(draft: Draft, { name }: Column): Mapping['stateValues'] | null {
  const counts = labelCounts(draft, name)
  return counts && recognisedValues(counts)
}

function holdsBothStates(draft: Draft, column: Column): boolean {
  const values = valuesIn(draft, column)
  return values !== null && values.minus.length > 0 && values.plus.length > 0
}

/** Columns whose names say that they hold the prepared state. */
function namedAsState(draft: Draft, candidates: Column[]): Column[] {
  const named = candidates.filter(
    (column) => isNamed(column, NAMES.state) && !isNamed(column, NAMES.notState)
  )
  // In ground_state and excited_state, or prep_0 and prep_1, each column holds one state's shots.
  const shotColumns = stateVariants(namesOf(named), true)
    .filter((names) => named.some((column) => names.includes(column.name) && !valuesIn(draft, column)))
    .concat(stateVariants(namesOf(named), false))
    .flat()
  const found = named.filter(
    (column) =>
      !shotColumns.includes(column.name) &&
      (NAMES.perhapsState.test(column.name) && !column.labels
        ? valuesIn(draft, column)
        : labelCounts(draft, column.name)?.size)
  )
  const preferences: ((column: Column) => boolean)[] = [
    ({ name }) => !NAMES.perhapsState.test(name),
    ({ name }) => /prep|init/i.test(name),
    (column) => holdsBothStates(draft, column)
  ]
  return preferences.reduce(
    (kept, test) => (kept.length > 1 && kept.some(test) ? kept.filter(test) : kept),
    found
  )
}

/** Columns that only their values mark as labels. */
function lookingLikeStates(draft: Draft, candidates: Column[]): Column[] {
  const filtered = draft.mapping.where.map((condition) => parseCondition(condition).column)
  const hasPairs = (allowDigits: boolean): boolean =>
    stateVariants(namesOf(candidates), allowDigits).length > 0
  if (candidates.length < 2 || hasPairs(false)) return []
  return candidates.filter((column) => {
    if (filtered.includes(column.name) || isNamed(column, NAMES.notState) || isNamed(column, NAMES.signal))
      return false
    if (!holdsBothStates(draft, column)) return false
    if (column.labels) return true
    const others = candidates.filter((other) => other !== column && !other.labels)
    const analog = others.filter((other) => !isCounts(other.values))
    const isAnalog = analog.some((other) => !isOrdered(head(other.values)))
    if (draft.purpose === 'records')
      return isAnalog && NAMES.nameless.test(column.name) && column.values.length >= 20
    // The photon counts of a dark state are 0, 1 and 2 as well, but say nothing about the other columns.
    const own = spread(column.values)
    if (comesInBlocks(own) || rowsAlternate(own)) return true
    // So are the counts of a fine histogram, whose only analog column is the bins.
    if (analog.length > 0 && !isAnalog) return false
    return isAnalog || others.some((other) => correlationScore(own, spread(other.values)) > 5)
  })
}

/** A column called "state" may hold the assigned state, while the prepared one is in the names of columns or files. */
function winsOverOtherLabels(draft: Draft, column: Column, candidates: Column[]): boolean {
  const { choices, tables } = draft
  if (choices.labels) return true
  const ask = (other: string, source: string): OpenQuestion =>
    new OpenQuestion(
      `The states could be in the column "${column.name}", or in ${other}. Say which (--labels column or --labels ${source}).`
    )
  const [pair] = choices.signal ? [] : stateVariants(namesOf(candidates), false)
  if (pair && holdsBothStates(draft, column)) throw ask(`names such as ${listNames(pair)}`, 'columns')
  const isMixed = (table: Table): boolean =>
    (labelCounts({ ...draft, tables: [table] }, column.name)?.size ?? 0) > 1
  const sources = tables.map(({ source }) => source)
  if (rolesFromFileNames(sources, false) && tables.some(isMixed)) throw ask("the files' names", 'files')
  return !pair
}

function findStateColumn(draft: Draft): Column | undefined {
  const { mapping, choices, notes } = draft
  const taken = [mapping.qubit, mapping.record, mapping.by, ...(choices.signal?.flat() ?? [])]
  const candidates = columnsOf(draft).filter(
    (column) => !column.derived && !taken.includes(column.name) && !isNamed(column, NAMES.qubit)
  )
  const named = namedAsState(draft, candidates)
  const found = named.length > 0 ? named : lookingLikeStates(draft, candidates)
  const differs = (column: Column): boolean =>
    column.values.length !== found[0].values.length ||
    column.values.some((value, row) => textOf(column, value) !== textOf(found[0], found[0].values[row]))
  if (found.slice(1).some(differs))
    throw new OpenQuestion(
      `Any of the columns ${listNames(namesOf(found))} could hold the prepared state. Say which does (--state COLUMN).`
    )
  if (found.length === 0 || !winsOverOtherLabels(draft, found[0], candidates)) return undefined
  if (named.length === 0) notes.push(`"${found[0].name}" is read as the prepared state.`)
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
    const isThird =
      left.length === 1 &&
      column.name !== POSITION_COLUMN &&
      left[0] !== '-1' &&
      roleOfLabel(left[0]) !== null
    mapping.stateValues = { ...chosen, third: choices.stateValues?.third ?? (isThird ? left : []) }
  } else if (
    draft.purpose === 'records' &&
    spoken.length > 0 &&
    choices.stateValues?.minus &&
    choices.stateValues.plus
  ) {
    // A mapping stored from records of one state lists no label for the other.
    mapping.stateValues = perRole((role) =>
      chosen[role].length > 0 ? chosen[role] : left.filter((label) => roleOfLabel(label) === role)
    )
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
export function guessStates(draft: Draft, stateAxis: string | undefined): void {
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
        : (stateAxis ?? findStateColumn(draft)?.name))
    if (name !== undefined) return settleValues(draft, name)
    if (given === 'column')
      throw new OpenQuestion('Say which column holds the prepared state (--state COLUMN).')
  }
  const fromNames =
    purpose === 'calibration' || mapping.qubit === null
      ? rolesFromFileNames(
          tables.map(({ source }) => source),
          purpose === 'calibration' || /state|prep|logical/i.test(tables[0].source.name)
        )
      : null
  const roles = choices.fileStates ?? fromNames
  if (given !== 'files' && (!roles || stateVariants(namesOf(columnsOf(draft)), false).length > 0)) return
  Object.assign(mapping, { labels: 'files', fileStates: tables.map((_, file) => roles?.[file] ?? null) })
  if (!roles) throw new OpenQuestion('Say which file holds which state (--minus FILE and --plus FILE).')
  if (!choices.fileStates) notes.push("The states are read from the files' names.")
}
