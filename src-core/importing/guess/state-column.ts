import { listNames, textOf, type Column } from '../column'
import { isNamed, NAMES, rolesFromFileNames, stateVariants } from '../names'
import { OpenQuestion, type Remark } from '../question'
import { comesInBlocks, correlationScore, head, isCounts, isOrdered, rowsAlternate, spread } from '../shape'
import { filteredNames } from '../where'
import { columnsOf, namesOf, type Draft, columnsWithRoles } from './draft'
import { holdsBothStates, labelCounts, valuesIn } from './labels'

/** Columns whose names say that they hold the prepared state. */
function namedAsState(draft: Draft, candidates: Column[]): Column[] {
  const named = candidates.filter(
    (column) => isNamed(column, NAMES.state) && !isNamed(column, NAMES.notState)
  )
  // In ground_state and excited_state, or prep_0 and prep_1, each column holds one state's shots.
  const shotColumns = stateVariants(namesOf(named), true)
    .filter((names) =>
      named.some((column) => names.includes(column.name) && !valuesIn(draft.tables, column.name))
    )
    .concat(stateVariants(namesOf(named), false))
    .flat()
  const found = named.filter(
    (column) =>
      !shotColumns.includes(column.name) &&
      (NAMES.perhapsState.test(column.name) && !column.labels
        ? valuesIn(draft.tables, column.name)
        : labelCounts(draft.tables, column.name)?.size)
  )
  const preferences: ((column: Column) => boolean)[] = [
    ({ name }) => !NAMES.perhapsState.test(name),
    ({ name }) => /prep|init/i.test(name),
    (column) => holdsBothStates(draft.tables, column.name)
  ]
  return preferences.reduce(
    (kept, test) => (kept.length > 1 && kept.some(test) ? kept.filter(test) : kept),
    found
  )
}

/** Faint counts thin out beyond 2, as labels do not, or have the bright state's beside them, as in counts_0 and counts_1. */
function holdsDarkCounts({ tables }: Draft, { name, values }: Column, others: Column[]): boolean {
  const isBright = (other: Column): boolean =>
    stateVariants([name, other.name], true).length > 0 &&
    isCounts(other.values) &&
    !valuesIn(tables, other.name)
  return isCounts(values) && ([2, 3].every((count) => head(values).includes(count)) || others.some(isBright))
}

/** Columns that only their values mark as labels. */
function lookingLikeStates(draft: Draft, candidates: Column[]): Column[] {
  const filtered = filteredNames(draft.mapping.where)
  const hasPairs = (allowDigits: boolean): boolean =>
    stateVariants(namesOf(candidates), allowDigits).length > 0
  if (candidates.length < 2 || hasPairs(false)) return []
  return candidates.filter((column) => {
    if (
      filtered.includes(column.name) ||
      [NAMES.notState, NAMES.signal, NAMES.repeat, NAMES.line].some((name) => isNamed(column, name))
    )
      return false
    // Beside names such as prep_0 and prep_1, a channel or a setting is just that.
    if (isNamed(column, NAMES.setting) && hasPairs(true)) return false
    if (!holdsBothStates(draft.tables, column.name)) return false
    if (column.labels) return true
    const others = candidates.filter((other) => other !== column && !other.labels)
    const analog = others.filter((other) => !isCounts(other.values))
    const isAnalog = analog.some((other) => !isOrdered(head(other.values)))
    if (draft.purpose === 'records')
      return isAnalog && NAMES.nameless.test(column.name) && column.values.length >= 20
    // The photon counts of a dark state are 0, 1 and 2 as well, but say nothing about the other columns.
    const own = spread(column.values)
    if (comesInBlocks(own) || rowsAlternate(own)) return true
    if (holdsDarkCounts(draft, column, others)) return false
    // So are the counts of a fine histogram, whose only analog column is the bins.
    if (analog.length > 0 && !isAnalog) return false
    return isAnalog || others.some((other) => correlationScore(own, spread(other.values)) > 5)
  })
}

/** A column called "state" may hold the assigned state, while the prepared one is in the names of columns or files. */
function winsOverOtherLabels({ choices, tables }: Draft, column: Column, candidates: Column[]): boolean {
  if (choices.labels) return true
  const ask = (other: string, labels: 'columns' | 'files'): OpenQuestion =>
    new OpenQuestion(
      `The states could be in the column "${column.name}", or in ${other}. Say which.`,
      { labels: null },
      [{ labels }, { labels: 'column' }]
    )
  const [pair] = choices.signal ? [] : stateVariants(namesOf(candidates), false)
  if (pair && holdsBothStates(tables, column.name)) throw ask(`names such as ${listNames(pair)}`, 'columns')
  const isMixed = tables.some((table) => (labelCounts([table], column.name)?.size ?? 0) > 1)
  const sources = tables.map(({ source }) => source)
  if (isMixed && rolesFromFileNames(sources, false)) throw ask("the files' names", 'files')
  return !pair
}

function differ(first: Column, second: Column): boolean {
  return (
    first.values.length !== second.values.length ||
    first.values.some((value, row) => textOf(first, value) !== textOf(second, second.values[row]))
  )
}

/** The column that holds the prepared state, by its name or else by its values. */
export function findStateColumn(draft: Draft): { name: string; notes: Remark[] } | undefined {
  const taken = [...namesOf(columnsWithRoles(draft)), ...(draft.choices.signal?.flat() ?? [])]
  const candidates = columnsOf(draft).filter(
    (column) => !column.derived && !taken.includes(column.name) && !isNamed(column, NAMES.qubit)
  )
  const named = namedAsState(draft, candidates)
  const found = named.length > 0 ? named : lookingLikeStates(draft, candidates)
  const [first, ...others] = found
  if (others.some((other) => differ(first, other))) {
    throw new OpenQuestion(
      `Any of the columns ${listNames(namesOf(found))} could hold the prepared state. Say which does.`,
      { stateColumn: null },
      found.map(({ name }) => ({ stateColumn: name }))
    )
  }
  if (!first || !winsOverOtherLabels(draft, first, candidates)) return undefined
  const { name } = first
  return { name, notes: named.length > 0 ? [] : [{ message: `"${name}" is read as the prepared state.` }] }
}
