import { sum, times } from '../../numerics/arrays'
import { listNames, type Column } from '../column'
import { columnNamed, columnsOf, namesOf, type Draft } from './draft'
import { OpenQuestion } from '../question'
import { hasWord, isNamed, NAMES, stateVariants } from '../names'
import { head, isCounts, isOrdered, isRising, isRowNumber, remembering, roughness } from '../shape'

// Whether a table holds shots or a histogram, and which of its columns could be bins and counts.

const MOST_BINS = 200_000
const BINS_TO_JUDGE = 2000
const MANY_BINS = 300
const FEW_SHOTS = 1000
const COARSE_BINS = 40
const RUNS_TO_JUDGE = 4

type RunsOf = (column: Column, most?: number) => Float64Array[]

/** Up to `most` rows, among the first `rows`, of each of the first few combinations of the keys. */
function rowsOfRuns(keys: Float64Array[], rows: number, most: number): number[][] {
  const runs: number[][] = []
  // Without keys there is only one.
  let unfilled = keys.length === 0 ? 1 : RUNS_TO_JUDGE
  const areAlike = (first: number, second: number): boolean => {
    for (let key = 0; key < keys.length; key++) if (keys[key][first] !== keys[key][second]) return false
    return true
  }
  for (let row = 0; row < rows && unfilled > 0; row++) {
    let run = 0
    while (run < runs.length && !areAlike(runs[run][0], row)) run++
    if (runs[run]?.length === most) continue
    if (run < runs.length) unfilled -= Number(runs[run].push(row) === most)
    // A missing key is unlike itself.
    else if (run < RUNS_TO_JUDGE && areAlike(row, row)) runs.push([row])
  }
  return runs
}

function finiteAt(values: Float64Array, rows: number[]): Float64Array {
  const taken = new Float64Array(rows.length)
  let count = 0
  for (let i = 0; i < taken.length; i++)
    if (Number.isFinite(values[rows[i]])) taken[count++] = values[rows[i]]
  return taken.subarray(0, count)
}

/** A column's values in the rows of each histogram that a long table holds; the first few are enough. */
function runsIn(draft: Draft): RunsOf {
  const { stateColumn, qubit, by } = draft.mapping
  const keys = [stateColumn, qubit, by].flatMap((name) => columnNamed(draft, name)?.values ?? [])
  const runs: Record<number, number[][]> = {}
  return ({ values }, most = MOST_BINS) =>
    (runs[most] ??= rowsOfRuns(keys, Math.min(draft.tables[0].rows, MOST_BINS), most))
      .map((rows) => finiteAt(values, rows))
      .filter((run) => run.length > 2)
}

/** How many ends of a smooth run of counts fall to nearly nothing; none if it is as rough as shots are. */
function lowEnds(run: Float64Array): number {
  const edge = (bin: number): number => Math.floor((bin * run.length) / COARSE_BINS)
  const coarse =
    run.length <= 3 * COARSE_BINS
      ? run
      : Float64Array.from(times(COARSE_BINS, (bin) => sum(run.subarray(edge(bin), edge(bin + 1)))))
  const largest = Math.max(...coarse)
  const isSmooth = roughness(coarse) < (run.length < COARSE_BINS ? 1 : 0.85)
  return isSmooth ? [coarse[0], coarse[coarse.length - 1]].filter((end) => end <= 0.15 * largest).length : 0
}

export interface HistogramColumns {
  positions: Column[]
  counts: Column[]
  width: Column | undefined
  runsOf: RunsOf
}

function findPositions(columns: Column[], runsOf: RunsOf): Column[] {
  const allRuns = (column: Column, test: (run: Float64Array) => boolean): boolean => {
    const runs = runsOf(column, BINS_TO_JUDGE)
    return runs.length > 0 && runs.every(test)
  }
  const ordered = columns.filter((column) =>
    allRuns(column, (run) => isOrdered(run) && run.every((value, i) => value !== run[i - 1]))
  )
  const rising = ordered.filter((column) => allRuns(column, isRising))
  // The counts of a dark state fall steadily too.
  const falling = ordered.filter((column) => !isNamed(column, NAMES.counts))
  if (rising.length > 0 || falling.length > 0)
    return rising.length > 0
      ? rising
      : falling.filter((column, i) => i === 0 || hasWord(column, NAMES.binPosition))
  // Tallies, such as pandas' value_counts, come in any order.
  const isTally = columns.some((column) => isNamed(column, NAMES.counts))
  return columns.filter(
    (column) =>
      (hasWord(column, NAMES.binPosition) ||
        (isTally && !isNamed(column, NAMES.counts) && isCounts(column.values))) &&
      allRuns(column, (run) => run.length < BINS_TO_JUDGE && new Set(run).size === run.length)
  )
}

/** A few negative values are let through, so that they are refused by name. */
const isHardlyNegative = remembering((values) => {
  const first = head(values)
  let negative = 0
  for (let row = 0; row < first.length; row++) negative += Math.min(first[row], 0)
  return negative >= -0.01 * sum(first)
})

function mayBeCounts({ values }: Column): boolean {
  return isHardlyNegative(values)
}

export function sortColumns(draft: Draft, candidates: Column[]): HistogramColumns {
  const runsOf = runsIn(draft)
  const used = [draft.mapping.stateColumn, draft.mapping.qubit, draft.mapping.by].map((name) =>
    columnNamed(draft, name)
  )
  const coordinates = columnsOf(draft).filter(
    (column) => column.isCoordinate && !column.labels && !used.includes(column)
  )
  const width = candidates.find((column) => hasWord(column, NAMES.binWidth))
  const others = candidates.filter((column) => column !== width && !hasWord(column, NAMES.errorBar))
  const positions = findPositions([...coordinates, ...others], runsOf)
  const counts = others.filter((column) => !positions.includes(column) && mayBeCounts(column))
  const isIndex = (column: Column): boolean =>
    isRowNumber(head(column.values)) && !hasWord(column, NAMES.leftEdge)
  const isNeeded = (column: Column, i: number): boolean => {
    const next = positions[i + 1]
    // A row number before another column of positions is an index, unless counts lie between the two.
    const between = next && others.slice(others.indexOf(column) + 1, Math.max(0, others.indexOf(next)))
    return (
      !next ||
      !isIndex(column) ||
      (!isNamed(column, NAMES.bookkeeping) && between.some((each) => counts.includes(each)))
    )
  }
  return { positions: positions.filter(isNeeded), counts, width, runsOf }
}

/** The zeros of an unfilled buffer would make many shots look smooth. */
function filledPart(run: Float64Array): Float64Array {
  const end = run.findLastIndex((value) => value !== 0) + 1
  return end > MANY_BINS ? run.subarray(0, end) : run
}

/** Seconds since 1970. */
function isClock({ values }: Column): boolean {
  return values[0] > 1e9 && values[0] < 4e9 && Math.abs(values[1] - values[0]) < 1e4
}

export function looksLikeHistogram(draft: Draft, candidates: Column[]): boolean {
  const { rows } = draft.tables[0]
  const unsigned = candidates.filter(mayBeCounts)
  if (rows > MOST_BINS || unsigned.length === 0) return false
  const isAnalog = (column: Column): boolean => !unsigned.includes(column) && !isOrdered(head(column.values))
  if (
    rows > BINS_TO_JUDGE &&
    candidates.some(isAnalog) &&
    !candidates.some((column) => hasWord(column, NAMES.binPosition))
  )
    return false
  const { positions, counts, runsOf } = sortColumns(draft, candidates)
  if (counts.length === 0) return false
  const inSequence =
    positions.length > 0 && positions.every((column) => isNamed(column, NAMES.sequence) || isClock(column))
  const isBell = (run: Float64Array): boolean => lowEnds(run) === 2 && roughness(run) < 0.4
  if (inSequence && !counts.some((column) => runsOf(column).some(isBell))) return false
  if (positions.some((column) => hasWord(column, NAMES.binPosition))) return true
  if (counts.some(({ name }) => name === 'O')) return false
  if (candidates.some((column) => !positions.includes(column) && !unsigned.includes(column))) return false

  const areWhole = counts.every(({ values }) => isCounts(values))
  if (positions.length === 0) {
    const endsLow = (run: Float64Array): boolean =>
      run.length >= 20 && run[run.length - 1] <= 1 && sum(run) > 200 && lowEnds(run) > 0
    if (
      rows > BINS_TO_JUDGE ||
      !areWhole ||
      !counts.some((column) => runsOf(column).some((run) => endsLow(run) && roughness(filledPart(run)) < 0.5))
    )
      return false
    throw new OpenQuestion(
      `The values of ${listNames(namesOf(counts))} rise and fall like a histogram, but no column gives the bins. Say whether row n counts the shots with n photons or each row is a shot.`,
      { content: null },
      [{ content: 'histogram' }, { content: 'shots' }]
    )
  }
  const areNamed =
    counts.some((column) => isNamed(column, NAMES.counts)) || stateVariants(namesOf(counts), true).length > 0
  const isSignal = (column: Column): boolean =>
    isNamed(column, NAMES.signal) || !runsOf(column, BINS_TO_JUDGE).every(isOrdered)
  if (areWhole && areNamed && positions.some(isSignal)) return true
  const runs = counts.flatMap((column) => runsOf(column))
  // Among many runs of faint photon counts, one may look smooth by chance.
  const smooth = runs.filter((run) => lowEnds(run) >= (run.length > MANY_BINS ? 2 : 1))
  if (!inSequence && smooth.length > runs.length / 5) return true
  // With few shots a bin the counts are rough, but positions that are no row numbers still point to a histogram.
  const isSparse =
    areWhole &&
    !inSequence &&
    runs.every((run) => run.length <= FEW_SHOTS) &&
    !positions.every((column) => isNamed(column, NAMES.bookkeeping) || isRowNumber(head(column.values)))
  const hasLowEnd = (run: Float64Array): boolean =>
    Math.min(run[0], run[run.length - 1]) <= 0.25 * Math.max(...run)
  if (isSparse && areNamed && draft.purpose === 'calibration' && runs.every(hasLowEnd)) return true
  if (!isSparse && !runs.some((run) => lowEnds(run) > 0)) return false
  throw new OpenQuestion(
    `"${counts[0].name}" could be a histogram over "${positions[0].name}", or shots in the order they were taken. Say which.`,
    { content: null },
    [{ content: 'histogram' }, { content: 'shots' }]
  )
}
