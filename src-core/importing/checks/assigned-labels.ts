import { sum } from '../../numerics/arrays'
import { minimise } from '../../numerics/optimise'
import { thinned } from '../../shots/sample'
import { findColumn } from '../column'
import { NAMES } from '../names'
import { isCounts } from '../shape'
import { shotsToCheck, type Check } from './check'

const FEWEST_A_SIDE = 30
/** Prepared states that never overlap leave a gap which this many shots from each side do not close. */
const NEAR_THE_CUT = 10

function least(values: Float64Array): number {
  let found = Infinity
  for (let i = 0; i < values.length; i++) if (values[i] < found) found = values[i]
  return found
}

/** Whether a straight cut parts the two labels' shots without error, though they crowd up to it. */
function isCutApart(sides: Float64Array[][]): boolean {
  const [dx, dy] = [0, 1].map(
    (part) => sum(sides[1][part]) / sides[1][part].length - sum(sides[0][part]) / sides[0][part].length
  )
  const distance = Math.hypot(dx, dy)
  /** Positions along the line between the means, tilted by a slope, and counted towards each side's own. */
  const depths = (slope: number): Float64Array[] => {
    const [alongX, alongY] = [(dx - slope * dy) / distance, (dy + slope * dx) / distance]
    return sides.map(([x, y], side) => {
      const own = new Float64Array(x.length)
      for (let i = 0; i < x.length; i++) own[i] = (2 * side - 1) * (x[i] * alongX + y[i] * alongY)
      return own
    })
  }
  const overlap = (slope: number): number => -sum(depths(slope).map(least))
  // No tilt undoes an overlap as wide as the peaks are apart.
  if (!(overlap(0) < distance)) return false
  const { point, value } = minimise(([slope]) => overlap(slope), [0], [0.1], 1e-3)
  // No threshold gives both labels to one value.
  if (value >= 0) return false
  const span = sum(depths(point[0]).map((side) => side.sort()[NEAR_THE_CUT - 1]))
  const step = Number(sides.every(([x]) => isCounts(x)))
  const isBits = step === 1 && distance <= 1
  return !isBits && span - step < distance / 10
}

export const assignedLabels: Check = (trial) => {
  const { mapping, purpose, tables, parts } = trial
  const state = mapping.stateColumn === null ? undefined : findColumn(tables[0].columns, mapping.stateColumn)
  if (mapping.labels === 'none' || state?.derived || (purpose === 'records' && parts.length > 1)) return []
  const isNamedSo = state !== undefined && NAMES.assigned.test(`${state.name} ${state.unit}`)
  const subject = state ? `"${state.name}"` : 'The state'
  return parts.flatMap((part) => {
    const { minus, plus } = part.samples
    if (!minus || !plus || Math.min(minus.x.length, plus.x.length) < FEWEST_A_SIDE) return []
    const sides = [minus, plus]
      .map((sample) => thinned(sample, shotsToCheck(trial)))
      .map(({ x, y }) => [x, y ?? new Float64Array(x.length)])
    const isCrowded = isCutApart(sides)
    if (!isCrowded && !isNamedSo) return []
    const sign = isCrowded
      ? 'changes exactly where the signal crosses a threshold'
      : 'is named like a decision'
    const message = `${subject} ${sign}, so it looks like the assigned state. Errors can only be counted against the prepared state.`
    return [{ part, message, hint: { stateColumn: null } }]
  })
}
