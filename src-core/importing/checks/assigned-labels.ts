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

function leastAlong([x, y]: Float64Array[], [alongX, alongY]: number[]): number {
  let least = Infinity
  for (let i = 0; i < x.length; i++) least = Math.min(least, x[i] * alongX + y[i] * alongY)
  return least
}

/** Whether a straight cut parts the two labels' shots without error, though they crowd up to it. */
function isCutApart(sides: Float64Array[][]): boolean {
  const [dx, dy] = [0, 1].map(
    (part) => sum(sides[1][part]) / sides[1][part].length - sum(sides[0][part]) / sides[0][part].length
  )
  const distance = Math.hypot(dx, dy)
  /** The line between the means, tilted by a slope, and pointing into one side. */
  const into = (side: number, slope: number): number[] =>
    [dx - slope * dy, dy + slope * dx].map((part) => ((2 * side - 1) * part) / distance)
  const overlap = (slope: number): number =>
    -sum(sides.map((own, side) => leastAlong(own, into(side, slope))))
  // No tilt undoes an overlap as wide as the peaks are apart.
  if (!(overlap(0) < distance)) return false
  const { point, value } = minimise(([slope]) => overlap(slope), [0], [0.1], 1e-3)
  // No threshold gives both labels to one value.
  if (value >= 0) return false
  const span = sum(
    sides.map(([x, y], side) => {
      const [alongX, alongY] = into(side, point[0])
      return x.map((each, i) => each * alongX + y[i] * alongY).sort()[NEAR_THE_CUT - 1]
    })
  )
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
