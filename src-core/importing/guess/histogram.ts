import { sum } from '../../numerics/arrays'
import { listNames, type Column } from '../column'
import { perRole, ROLES, ROW_COLUMN, stateColumnsOf, type BinForm, type ColumnGroup } from '../mapping'
import { sortColumns } from './content'
import { columnNamed, columnsOf, namesOf, noteUnusedThirds, type Draft } from './draft'
import { OpenQuestion } from '../question'
import { hasWord, NAMES, stateVariants } from '../names'
import { head, isRowNumber } from '../shape'

function lastRowOf({ values }: Column): number {
  return values.findLastIndex(Number.isFinite)
}

function binForm(positions: Column[], counts: Column[]): { bins: BinForm; columns: Column[] } {
  const sides = positions.filter((column) => !hasWord(column, NAMES.binCentre))
  if (sides.length === 2) {
    const isInOrder = sum(head(sides[1].values.map((value, row) => value - sides[0].values[row]))) >= 0
    return { bins: 'bounds', columns: isInOrder ? sides : [sides[1], sides[0]] }
  }
  const centres = positions.find((column) => hasWord(column, NAMES.binCentre))
  const column = centres ?? positions[0]
  const hasExtraEdge = !centres && lastRowOf(column) === Math.max(...counts.map(lastRowOf)) + 1
  const side = hasWord(column, NAMES.rightEdge)
    ? 'right'
    : hasWord(column, NAMES.leftEdge)
      ? 'left'
      : 'centres'
  return { bins: hasExtraEdge ? 'edges' : side, columns: [column] }
}

/** np.histogram(counts, range(n)) gives the edges 0, 1, 2, …, and the bin from n to n + 1 holds exactly n photons. */
function countsPhotons({ bins, columns: [left] }: ReturnType<typeof binForm>, counts: Column[]): boolean {
  const startsFull = ({ values }: Column): boolean => values[0] > 0.01 * sum(head(values))
  const isNamedSo = [left, ...counts].some(({ name }) => /photon|dark|bright/i.test(name))
  return (
    bins !== 'centres' &&
    bins !== 'right' &&
    left.values[0] === 0 &&
    isRowNumber(head(left.values)) &&
    (isNamedSo || counts.some(startsFull))
  )
}

/** Where I and Q each have a histogram, as in i_bins, i_counts, q_bins and q_counts, counts go with the bins that start like them. */
function nearestInName(positions: string[][], state: number, counts: string): string[][] {
  const shared = positions.map((names) =>
    [...(names[state] ?? names[0])].findIndex((letter, i) => letter !== counts[i])
  )
  return positions.filter((_, i) => shared[i] === Math.max(...shared))
}

/** Finds the bin positions and the counts, for each state if the columns' names say so. */
export function guessHistogramColumns(draft: Draft, candidates: Column[]): void {
  const { mapping, choices, notes, purpose } = draft
  // A stored mapping leaves nothing to guess.
  if (choices.bins && choices.signal?.every((group) => group.length > 1) && !choices.stateColumns)
    return void Object.assign(mapping, { bins: choices.bins, signal: choices.signal })
  const sorted = sortColumns(draft, candidates)
  const given = (groups: ColumnGroup[] | undefined): Column[] | undefined =>
    groups?.flat().flatMap((name) => columnNamed(draft, name) ?? [])
  const found =
    given(choices.signal?.map((group) => (group.length > 1 ? group.slice(0, -1) : group)).slice(0, 1)) ??
    sorted.positions
  const positions = found.length > 0 ? found : (given([[ROW_COLUMN]]) ?? [])
  const chosenCounts = given(choices.signal?.flatMap((group) => (group.length > 1 ? [group.slice(-1)] : [])))
  const counts = chosenCounts?.length
    ? chosenCounts
    : sorted.counts.filter((column) => !positions.includes(column))
  if (positions.length === 0 || counts.length === 0) {
    throw new OpenQuestion(
      'A histogram needs a column of bin positions in order and a column of counts. Name them.',
      { signal: null }
    )
  }
  const statePositions = stateVariants(namesOf(positions), true)
  const order = columnsOf(draft)
  /** In a table such as x, n, x, n, each column of counts has its own positions just before it. */
  const positionsBefore = (count: Column): Column[] => {
    const earlier = order.slice(0, order.indexOf(count))
    const end = earlier.findLastIndex((column) => positions.includes(column))
    const start = earlier.findLastIndex((column, i) => i < end && counts.includes(column))
    const own = earlier.slice(start + 1).filter((column) => positions.includes(column))
    return own.length > 0 && order.indexOf(counts[0]) > order.indexOf(positions[0]) ? own : positions
  }
  const groupFor = (name: string, row: number): ColumnGroup => {
    const count = columnNamed(draft, name) ?? counts[0]
    const own =
      statePositions.length > 0
        ? nearestInName(statePositions, row, name).flatMap(
            (names) => columnNamed(draft, names[row] ?? names[0]) ?? []
          )
        : positionsBefore(count)
    const form = binForm(own, own.length < positions.length ? [count] : counts)
    const isPhotons = !choices.bins && countsPhotons(form, counts)
    const note =
      'The bin from n to n + 1 is read as n photons. For an analog signal, give the form of the bins.'
    if (isPhotons && !notes.some(({ message }) => message === note))
      notes.push({ message: note, hint: { bins: null } })
    mapping.bins = choices.bins ?? (isPhotons ? 'centres' : form.bins)
    const columns = mapping.bins === 'bounds' || choices.signal ? form.columns : form.columns.slice(0, 1)
    const width = ['centres', 'left'].includes(mapping.bins) && sorted.width ? [sorted.width.name] : []
    return [...namesOf(columns), ...width, name]
  }
  const wholeFirst = (names: string[][]): string[][] => {
    const whole = names.filter(([name]) => columnNamed(draft, name)?.values.every((value) => !(value % 1)))
    return whole.length > 0 ? whole : names
  }

  if (
    purpose === 'calibration' &&
    (mapping.labels === 'columns' || (mapping.labels === 'none' && choices.labels !== 'none'))
  ) {
    let states = wholeFirst(stateVariants(namesOf(counts), true))
    if (states.length === 0 && counts.length === 2) {
      states = [namesOf(counts)]
      if (!choices.stateColumns)
        notes.push({
          message: `"${counts[0].name}" is read as the − histogram and "${counts[1].name}" as the + one.`
        })
    }
    if (states.length > 0 || choices.stateColumns) {
      mapping.labels = 'columns'
      // What is guessed beside the user's columns must be of the same qubits.
      const statesOf = (group: ColumnGroup): string[] =>
        states.find((names) => names.includes(columnNamed(draft, group[group.length - 1])?.name ?? '')) ?? []
      const qubits = choices.stateColumns?.minus?.map(statesOf) ?? states
      const guessed = stateColumnsOf(qubits, (names, role) => [names[role]])
      mapping.stateColumns = perRole((role) => {
        const row = ROLES.indexOf(role)
        const chosen = choices.stateColumns?.[role]?.map((group) =>
          group.length > 1 ? group : groupFor(group[0], row)
        )
        return chosen ?? guessed[role].map(([name]) => groupFor(name, row))
      })
      noteUnusedThirds(draft, states)
      if (mapping.stateColumns.minus.length === 0 || mapping.stateColumns.plus.length === 0)
        throw new OpenQuestion('Say which columns hold each state.', { stateColumns: null })
      if (choices.stateColumns) groupFor(mapping.stateColumns.minus[0].at(-1) as string, 0)
      return
    }
  }
  const usable = wholeFirst(counts.map(({ name }) => [name])).flat()
  if (usable.length > 1 && purpose === 'calibration' && !chosenCounts?.length) {
    throw new OpenQuestion(`Any of ${listNames(usable)} could hold the counts. Say which.`, {
      signal: null,
      stateColumns: null
    })
  }
  mapping.signal = usable.map((name) => groupFor(name, 0))
}
