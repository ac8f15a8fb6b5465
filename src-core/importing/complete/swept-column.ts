import { minBy } from '../../numerics/arrays'
import { tallyValues, type Column } from '../column'
import { FILE_COLUMN, POSITION_COLUMN, RUN_COLUMN } from '../mapping'
import { isNamed, NAMES } from '../names'
import { OpenQuestion } from '../question'
import { columnsOf, type Draft } from './draft'

const MOST_POINTS = 5000
const FEWEST_SHOTS_A_POINT = 20

/** Its few values come about equally often, unlike those of a signal on a lattice. */
function isSwept(column: Column, fewest: number): boolean {
  const counts = [...(tallyValues(column.values, MOST_POINTS)?.values() ?? [])]
  const least = Math.min(...counts)
  return counts.length >= fewest && least >= FEWEST_SHOTS_A_POINT && Math.max(...counts) <= 8 * least
}

/** What could be swept, in data that has at least this many points. */
export function sweptColumns(draft: Draft, points: number): string[] {
  const { mapping, tables } = draft
  if (mapping.period) return [POSITION_COLUMN]
  if (mapping.runs) return [RUN_COLUMN]
  const columns = columnsOf(draft).filter(
    ({ name }) => name !== mapping.qubit && !mapping.signal.flat().includes(name)
  )
  const { axes } = tables[0]
  const qubitAxis = columnsOf(draft).find(({ name }) => name === mapping.qubit)?.axis
  const shots = minBy(axes, ({ length }) => -length)
  const found =
    axes.length > 1
      ? axes
          .filter((each) => each !== shots && each.axis !== qubitAxis && each.length >= points)
          .flatMap(({ axis }) => columns.find((column) => column.axis === axis)?.name ?? [])
      : columns
          .filter((column) => !isNamed(column, NAMES.sequence) || isNamed(column, NAMES.time))
          .filter((column) => !isNamed(column, NAMES.standard) && isSwept(column, Math.max(2, points - 3)))
          .map(({ name }) => name)
  return found.length === 0 && tables.length >= points && mapping.qubit !== FILE_COLUMN
    ? [FILE_COLUMN]
    : found
}

/** Calibration points need a sweep. Where there is none, the signal's columns may be the points. */
export function settleSweep(draft: Draft): void {
  const { mapping, choices } = draft
  if (!mapping.calibrationPoints || choices.by !== undefined) return
  const positions = mapping.calibrationPoints.flat()
  const fewest = Math.max(positions.length + 1, ...positions.map((at) => (at < 0 ? -at : at + 1)))
  const enough = sweptColumns(draft, fewest)
  const [by = null, ...others] = enough.length > 0 ? enough : sweptColumns(draft, 3)
  if (others.length > 0)
    throw new OpenQuestion(
      `The sweep could run along "${by}" or "${others[0]}". Say which.`,
      { by },
      [by, ...others].map((name) => ({ by: name }))
    )
  mapping.by = by
}
