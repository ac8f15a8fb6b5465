/** `readout` is the place in a record, and `sequence` a random repeat, as in benchmarking. */
export const AXIS_ROLES = ['shot', 'qubit', 'state', 'sweep', 'readout', 'sequence', 'basis'] as const
export type AxisRole = (typeof AXIS_ROLES)[number]

export type Key = string | number

/** One direction along which a data set's shots differ. Only a shot axis is ever pooled. */
export interface Axis {
  role: AxisRole
  name: string
  unit: string
  size: number
  /** The file's own labels or coordinates. Shots have none. */
  keys: Key[]
}

export function axesWith(role: AxisRole, axes: Axis[]): Axis[] {
  return axes.filter((axis) => axis.role === role)
}
