import { InputError } from '../errors'
import { sum } from '../numerics/arrays'
import { shotCount, type Group } from '../shots/sample'

/** One swept value of one series. */
export interface SweepPoint {
  x: number
  isInterleaved: boolean
  shots: number
  /** The places of its groups: one for each random sequence or repeat. */
  groups: number[]
}

export interface Sweep {
  groups: Group[]
  /** By series, and then by rising x. */
  points: SweepPoint[]
}

/** Gathers the groups that share a swept value. Groups without shots, as heralding may leave them, are left out. */
export function sweepOf(all: Group[], isInterleaved: boolean[] = []): Sweep {
  const groups: Group[] = []
  const points = new Map<string, SweepPoint>()
  all.forEach((group, i) => {
    const { key: x, sample } = group
    if (typeof x !== 'number' || !Number.isFinite(x)) {
      const found = x === null ? 'these shots have none' : `"${x}" is not one`
      throw new InputError(
        `A curve needs a number for each swept value, and ${found}. Choose the swept column.`,
        {
          hint: { by: null }
        }
      )
    }
    if (!(shotCount(sample) > 0)) return
    const place = { x, isInterleaved: isInterleaved[i] ?? false }
    const name = `${x} ${place.isInterleaved}`
    const point = points.get(name) ?? { ...place, shots: 0, groups: [] }
    point.shots += shotCount(sample)
    point.groups.push(groups.push(group) - 1)
    points.set(name, point)
  })
  if (groups.length === 0)
    throw new InputError('There are no shots to fit a curve to. Check the signal column and any filter.')
  return {
    groups,
    points: [...points.values()].sort((a, b) => +a.isInterleaved - +b.isInterleaved || a.x - b.x)
  }
}

/** Adds up a number of each group for each point. */
export function pointTotals({ points }: Sweep, ofGroup: (group: number) => number): number[] {
  return points.map(({ groups }) => sum(groups.map(ofGroup)))
}
