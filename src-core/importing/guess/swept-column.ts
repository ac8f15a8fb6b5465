import { named } from '../proposal'
import { minBy } from '../../numerics/arrays'
import { tallyValues, type Column } from '../column'
import { dependsOn, groupingOf, splitBy, type Grouping } from '../dependence'
import { MOST_GROUPS } from '../extract/cells'
import { numbersInName } from '../file-keys'
import { FILE_COLUMN, isAxisName, POSITION_COLUMN, RUN_COLUMN, signalGroups } from '../mapping'
import { hasWord, isNamed, NAMES } from '../names'
import { OpenQuestion } from '../question'
import { comesInBlocks, comesInRuns, head, isOrdered, isRowNumber, spread } from '../shape'
import { pinnedNames } from '../where'
import { columnNamed, columnsOf, columnsWithRoles, namesOf, type Draft } from './draft'
import type { Rule } from './lead'

// Which columns and axes hold what the experiment steps through: settings, random sequences and bases.

const SHOTS_OF_UNEVEN_POINTS = 20
const MOST_QUBIT_NUMBER = 200

function sizeOf({ values }: Column): number {
  return tallyValues(values, MOST_GROUPS)?.size ?? Infinity
}

/** Its values come about equally often, unlike those of a signal on a lattice. An aborted sweep has one short point. */
function isStepped(column: Column): boolean {
  const tally = tallyValues(column.values, MOST_GROUPS)
  // A sweep of too many points is still one, so that the refusal can name the limit.
  if (!tally)
    return (
      isOrdered(head(column.values).filter((value, i, all) => value !== all[i - 1])) &&
      comesInRuns(column.values)
    )
  const counts = [...tally.values()].sort((a, b) => a - b).slice(Number(tally.size > 10))
  const [least, most] = [counts[0], counts[counts.length - 1]]
  if (tally.size < 2 || least < 2) return false
  if (most - least <= 1) return true
  // Two values at random are outcomes.
  const isPlanned = tally.size > 3 || isNamed(column, NAMES.swept) || comesInBlocks(column.values)
  return (
    isPlanned &&
    most <= 8 * least &&
    (least >= SHOTS_OF_UNEVEN_POINTS || (comesInRuns(column.values) && isNamed(column, NAMES.swept)))
  )
}

function isNoSetting(column: Column): boolean {
  return (
    [NAMES.standard, NAMES.repeat, NAMES.verdict, NAMES.assigned].some((name) => isNamed(column, name)) ||
    [NAMES.monitor, NAMES.herald, NAMES.binPosition].some((word) => hasWord(column, word)) ||
    (isNamed(column, NAMES.state) && !isNamed(column, NAMES.notState) && sizeOf(column) <= 3)
  )
}

/** The columns that have no role yet, and whose axis has none. */
function spareColumns(draft: Draft): Column[] {
  const { mapping, choices } = draft
  const names = [
    ...pinnedNames(mapping.where),
    ...signalGroups(mapping).flat(),
    ...(choices.signal?.flat() ?? [])
  ]
  const used = [...columnsWithRoles(draft), ...names.flatMap((name) => columnNamed(draft, name) ?? [])]
  return columnsOf(draft).filter(
    (column) =>
      !used.some((each) => each === column || (each.axis !== undefined && each.axis === column.axis))
  )
}

function groupingBy(columns: Column[], rows: number): Grouping {
  return columns.reduce(
    (cells, { values }) => splitBy(cells, spread(values)),
    groupingOf(spread(new Float64Array(rows)))
  )
}

/** All axes but that of the shots, which is named so, or has no coordinate and leaves the signal as it is. */
function sweptAxes(draft: Draft, spare: Column[]): Column[] {
  const { axes, rows } = draft.tables[0]
  const signal = spare.find((column) => !column.derived && !column.labels && column.values.length === rows)
  const free = axes.flatMap(({ axis, length }) => {
    const column = spare.find((each) => each.axis === axis)
    return column ? [{ column, length }] : []
  })
  const movesSignal = (column: Column): boolean =>
    signal !== undefined &&
    dependsOn(spread(signal.values), groupingBy([], rows), groupingBy([column], rows), 0.005)
  const rank = ({ column, length }: (typeof free)[number]): number => {
    if (isNamed(column, NAMES.repeat)) return -length - 1e9
    const isSetting =
      column.isCoordinate &&
      (isNamed(column, NAMES.swept) || (!isRowNumber(head(column.values)) && length > 2))
    return -length + (free.length > 1 && (isSetting || movesSignal(column)) ? 1e9 : 0)
  }
  const shots = free.length > 0 && minBy(free, rank)
  return free
    .filter((each) => each !== shots && !isNamed(each.column, NAMES.repeat))
    .map(({ column }) => column)
}

/** What the experiment steps through, the likeliest sweep first. A column that follows from others, or counts their shots, is left out. */
function steppedColumns(draft: Draft, isWanted: (column: Column) => boolean = () => true): Column[] {
  const { axes, rows } = draft.tables[0]
  const spare = spareColumns(draft)
  const hasSignal = signalGroups(draft.mapping).length > 0 || draft.choices.signal !== undefined
  const own = spare.filter(({ derived, labels }) => !derived && !labels)
  const rank = (column: Column): number =>
    isNamed(column, NAMES.swept) || column.unit ? 0 : isRowNumber(head(column.values)) ? 2 : 1
  const listed = spare
    .filter(
      (column) => !column.derived && isWanted(column) && !isNoSetting(column) && column.values.length === rows
    )
    .filter((column) => (own.some((other) => other !== column) || hasSignal) && isStepped(column))
    .sort((a, b) => rank(a) - rank(b))
  if (axes.length > 1 && listed.length === 0)
    return draft.choices.axes ? [] : sweptAxes(draft, spare).filter(isWanted)
  const kept = columnsWithRoles(draft).filter(({ values }) => values.length === rows)
  let cells = kept.reduce((product, column) => product * sizeOf(column), 1)
  return listed.filter((column) => {
    const splits = groupingBy([...kept, column], rows).count > groupingBy(kept, rows).count
    if (!splits || (kept.length > 0 && cells * sizeOf(column) > rows / 2 && rank(column) > 0)) return false
    if (
      kept.length > 0 &&
      groupingBy([...kept, column], rows).count === spread(column.values).length &&
      cells * sizeOf(column) === rows
    )
      return false
    cells *= sizeOf(column)
    return kept.push(column)
  })
}

/** What could be swept, in data that has at least this many points. */
export function sweptColumns(draft: Draft, points: number): string[] {
  const { mapping, tables } = draft
  if (mapping.period) return [POSITION_COLUMN]
  if (mapping.runs) return [RUN_COLUMN]
  const found = steppedColumns(draft, (column) => sizeOf(column) >= points - (column.derived ? 0 : 3))
  return found.length === 0 && tables.length >= points && mapping.qubit !== FILE_COLUMN
    ? [FILE_COLUMN]
    : namesOf(found)
}

/** Calibration points need a sweep. Where there is none, the signal's columns may be the points. */
function sweepOfPoints(draft: Draft, positions: number[]): string | null {
  const fewest = Math.max(positions.length + 1, ...positions.map((at) => (at < 0 ? -at : at + 1)))
  const enough = sweptColumns(draft, fewest)
  const [by = null, ...others] = enough.length > 0 ? enough : sweptColumns(draft, 3)
  if (others.length === 0) return by
  throw new OpenQuestion(
    `The sweep could run along "${by}" or "${others[0]}". Say which.`,
    { by },
    [by, ...others].map((name) => ({ by: name }))
  )
}

function takeAsSweeps({ mapping, choices, notes }: Draft, [first, second]: Column[]): void {
  if (!first) return
  mapping.by = first.name
  if (second && choices.secondBy === undefined) mapping.secondBy = second.name
  if (isAxisName(first.name))
    notes.push({
      message: `Axis ${first.axis} is read as a sweep. If it holds something else, give the role of each axis.`,
      hint: { axes: null }
    })
}

/** Gives roles to what an experiment without state labels steps through. */
export function settleSweep(draft: Draft): void {
  const { mapping, choices, tables } = draft
  const called = (pattern: RegExp): string[] =>
    namesOf(
      spareColumns(draft).filter(
        (column) => isNamed(column, pattern) && sizeOf(column) > 1 && 2 * sizeOf(column) <= tables[0].rows
      )
    )
  const bases =
    choices.basis || choices.by !== undefined || mapping.calibrationPoints ? [] : called(NAMES.basis)
  if (bases.length > 0) mapping.basis = bases
  const [sequence] = choices.sequence || mapping.record ? [] : called(NAMES.randomSequence)
  if (sequence) mapping.sequence = sequence
  // Calibration points that are taken among the bases are entries of their axis.
  if (choices.by === undefined && mapping.calibrationPoints)
    mapping.by =
      mapping.basis?.length === 1 ? mapping.basis[0] : sweepOfPoints(draft, mapping.calibrationPoints.flat())
  else if (choices.by === undefined && !mapping.period && !mapping.runs)
    takeAsSweeps(draft, steppedColumns(draft))
  // With one shot for each point, a "sequence" only counts the passes through the sweep.
  const cells = columnsWithRoles(draft).reduce((product, column) => product * sizeOf(column), 1)
  if (sequence && (mapping.by === null || 2 * cells > tables[0].rows)) delete mapping.sequence
}

/** Beside state labels a stepped column could also name qubits, unless it has a setting's name, a unit, or values that number no qubit. */
export function settleSweptSetting(draft: Draft): void {
  const hasSteps = (column: Column): boolean =>
    !column.labels &&
    !isNamed(column, NAMES.bookkeeping) &&
    (column.unit !== '' ||
      head(column.values).some((value) => value < 0 || value % 1 > 0 || value > MOST_QUBIT_NUMBER))
  const isSetting = (column: Column): boolean =>
    !column.derived && !isNamed(column, NAMES.line) && (isNamed(column, NAMES.setting) || hasSteps(column))
  if (draft.choices.by === undefined && draft.choices.qubit !== null && !draft.mapping.period)
    takeAsSweeps(draft, steppedColumns(draft, isSetting))
}

/** A file for each point of a sweep, with the setting in its name, as in amp_0.05.csv or ssro_7.105GHz.npy. */
export const settingInFileNames: Rule = ({ files: { sources }, purpose, choices }) => {
  if (purpose === 'records' || sources.length < 2 || choices.by !== undefined) return []
  const numbers = sources.map(numbersInName)
  return numbers[0].flatMap(({ key, isSetting }) => {
    const values = new Set(numbers.map((own) => own.find((each) => each.key === key)?.value))
    const isSwept = isSetting && !/channel|resonator/i.test(key) && values.size > 1 && !values.has(undefined)
    return isSwept ? [named({ by: key })] : []
  })
}
