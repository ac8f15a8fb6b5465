import { listNames, type Column } from '../column'
import { perRole, type BinForm, type ColumnGroup } from '../mapping'
import { columnNamed, namesOf, OpenQuestion, type Draft } from './draft'
import { isNamed, NAMES, stateVariants } from './names'
import { head, isOrdered, isRowNumber, roughness } from './shape'

const MOST_BINS = 200_000

/** A column's values in the rows of each histogram that a long table holds; the first few are enough. */
function runsOf(draft: Draft, column: Column): Float64Array[] {
  const keys = [draft.mapping.stateColumn, draft.mapping.qubit, draft.mapping.by].flatMap(
    (name) => columnNamed(draft, name) ?? []
  )
  const runs = new Map<string, number[]>()
  column.values.subarray(0, 20_000).forEach((value, row) => {
    const key = keys.map(({ values }) => values[row]).join()
    if (!runs.has(key)) runs.set(key, [])
    runs.get(key)?.push(value)
  })
  return [...runs.values()]
    .slice(0, 4)
    .map((run) => head(Float64Array.from(run)))
    .filter((run) => run.length > 2)
}

function looksLikeCounts(run: Float64Array): boolean {
  const largest = run.reduce((a, b) => Math.max(a, b))
  return (
    roughness(run) < (run.length < 40 ? 1 : 0.85) && Math.min(run[0], run[run.length - 1]) <= 0.15 * largest
  )
}

interface HistogramColumns {
  positions: Column[]
  counts: Column[]
  width: Column | undefined
}

function sortColumns(draft: Draft, candidates: Column[]): HistogramColumns {
  const width = candidates.find((column) => isNamed(column, NAMES.binWidth))
  const others = candidates.filter((column) => column !== width)
  const isPosition = (column: Column): boolean => {
    const runs = runsOf(draft, column)
    // The counts of a dark state fall steadily too, but they repeat values at the end.
    return (
      runs.length > 0 && runs.every((run) => isOrdered(run) && run.every((value, i) => value !== run[i - 1]))
    )
  }
  const ordered = others.filter(isPosition)
  const rising = ordered.filter(({ values }) => values[values.length - 2] > values[0])
  const positions = rising.length > 0 ? rising : ordered.slice(0, 1)
  const counts = others.filter(
    (column) => !positions.includes(column) && head(column.values).every((value) => value >= 0)
  )
  const meaningful = positions.filter(
    (column, i) =>
      i === positions.length - 1 ||
      !(isRowNumber(head(column.values)) && !/left|low|start|edge/i.test(column.name))
  )
  return { positions: meaningful, counts, width }
}

export function looksLikeHistogram(draft: Draft, candidates: Column[]): boolean {
  if (draft.tables[0].rows > MOST_BINS) return false
  const { positions, counts } = sortColumns(draft, candidates)
  if (positions.length === 0 || counts.length === 0) return false
  if (positions.some((column) => isNamed(column, NAMES.binPosition))) return true
  const isSigned = candidates.some(
    (column) => !positions.includes(column) && head(column.values).some((value) => value < 0)
  )
  return !isSigned && counts.some((column) => runsOf(draft, column).some(looksLikeCounts))
}

function binForm(positions: Column[], counts: Column): { bins: BinForm; columns: Column[] } {
  const sides =
    positions.length > 2 ? positions.filter((column) => !/cent|mid/i.test(column.name)) : positions
  if (sides.length === 2 && !sides.some((column) => /cent|mid/i.test(column.name))) {
    return {
      bins: 'bounds',
      columns: sides[0].values[0] <= sides[1].values[0] ? sides : [sides[1], sides[0]]
    }
  }
  const column = positions.find((each) => /cent|mid/i.test(each.name)) ?? positions[0]
  const lastOf = ({ values }: Column): number => values.findLastIndex(Number.isFinite)
  if (lastOf(column) === lastOf(counts) + 1) return { bins: 'edges', columns: [column] }
  return {
    bins: isNamed(column, NAMES.rightEdge) ? 'right' : isNamed(column, NAMES.leftEdge) ? 'left' : 'centres',
    columns: [column]
  }
}

/** Finds the bin positions and the counts, for each state if the columns' names say so. */
export function guessHistogramColumns(draft: Draft, candidates: Column[]): void {
  const { mapping, choices, notes, purpose } = draft
  const sorted = sortColumns(draft, candidates)
  const given = (groups: ColumnGroup[] | undefined): Column[] | undefined =>
    groups?.flat().flatMap((name) => columnNamed(draft, name) ?? [])
  const positions =
    given(choices.signal?.map((group) => (group.length > 1 ? group.slice(0, -1) : group)).slice(0, 1)) ??
    sorted.positions
  const chosenCounts = given(choices.signal?.flatMap((group) => (group.length > 1 ? [group.slice(-1)] : [])))
  const counts = chosenCounts?.length
    ? chosenCounts
    : sorted.counts.filter((column) => !positions.includes(column))
  if (positions.length === 0 || counts.length === 0) {
    throw new OpenQuestion(
      'A histogram needs a column of bin positions in order and a column of counts. Name them (--signal POSITION,COUNTS).'
    )
  }
  const statePositions = stateVariants(namesOf(positions), true)
  const groupFor = (count: string, row: number): ColumnGroup => {
    const own =
      statePositions.length > 0
        ? statePositions.flatMap((names) => columnNamed(draft, names[row]) ?? [])
        : positions
    const { bins, columns } = binForm(own, columnNamed(draft, count) ?? counts[0])
    mapping.bins = choices.bins ?? bins
    return [...namesOf(columns), ...(bins === 'centres' && sorted.width ? [sorted.width.name] : []), count]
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
        notes.push(`"${counts[0].name}" is read as the − histogram and "${counts[1].name}" as the + one.`)
    }
    if (states.length > 0 || choices.stateColumns) {
      mapping.labels = 'columns'
      mapping.stateColumns = perRole((role) => {
        const row = ['minus', 'plus', 'third'].indexOf(role)
        const chosen = choices.stateColumns?.[role]?.map((group) =>
          group.length > 1 ? group : groupFor(group[0], row)
        )
        return chosen ?? states.flatMap((names) => (names[row] ? [groupFor(names[row], row)] : []))
      })
      if (choices.stateColumns) groupFor(mapping.stateColumns.minus[0]?.at(-1) ?? counts[0].name, 0)
      return
    }
  }
  const usable = wholeFirst(counts.map(({ name }) => [name])).flat()
  if (usable.length > 1 && purpose === 'calibration' && !chosenCounts?.length) {
    throw new OpenQuestion(
      `Any of ${listNames(usable)} could hold the counts. Say which (--signal POSITION,COUNTS, or --minus-columns and --plus-columns).`
    )
  }
  mapping.signal = usable.map((name) => groupFor(name, 0))
}
