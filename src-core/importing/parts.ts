import { times } from '../numerics/arrays'
import { titleOf } from '../shots/calibration-data'
import type { Payload } from '../shots/payload'
import type { Records } from '../shots/records'
import { pick, type Sample } from '../shots/sample'
import { STATES } from '../values'
import type { Role } from './mapping'

export type Label = Role | 'unlabelled'

/** One qubit's shots in the order they were taken, or those of one point of a sweep, whatever the data is for. */
export interface Part {
  /** Null where there is only one. */
  title: string | null
  /** Set where it is calibrated on its own. */
  qubit?: string
  samples: Partial<Record<Label, Sample>>
}

const MOST_OUTCOMES = 64
const MOST_POINTS = 32
const VALUES_OF_RECORDS = 200_000

/** The outcomes at one place of the records. Of many records, the first and the last ones. */
export function outcomesAt({ width, x, y, labels }: Records, place: number, most: number): Part['samples'] {
  const count = x.length / width
  const kept = Math.min(count, most)
  const rows: number[][] = [[], [], []]
  for (let i = 0; i < kept; i++) {
    const record = 2 * i < kept ? i : count - kept + i
    const at = record * width + place
    if (Number.isFinite(x[at] + (y?.[at] ?? 0))) rows[(labels?.[record] ?? -1) + 1].push(at)
  }
  const all = { x, y, weight: null, width: null }
  return Object.fromEntries(
    ['unlabelled', ...STATES].flatMap((label, i) => (rows[i].length > 0 ? [[label, pick(all, rows[i])]] : []))
  )
}

export function partsOf(payload: Payload): Part[] {
  if (payload.purpose === 'calibration') {
    return payload.sets
      .filter(({ problem }) => !problem)
      .map((set) => ({ title: titleOf(set), qubit: set.qubit ?? undefined, samples: set.samples }))
  }
  if (payload.purpose === 'estimation') {
    const { groups, qubits = [] } = payload
    const ofOthers = qubits.slice(1, MOST_OUTCOMES).map(({ qubit, groups: [first] }) => ({
      title: `Qubit ${qubit}`,
      samples: first ? { unlabelled: first.sample } : {}
    }))
    const ofFirst = groups
      .filter(
        (_, i) => groups.length <= 10 * MOST_POINTS || i >= groups.length - MOST_POINTS || i < MOST_POINTS
      )
      .map(({ key, sample }) => ({
        title: key === null ? null : `Point ${key}`,
        samples: { unlabelled: sample }
      }))
    return [...ofFirst, ...ofOthers]
  }
  const places = Math.min(payload.records.width, MOST_OUTCOMES)
  return times(places, (place) => ({
    title: places > 1 ? `Outcome ${place + 1}` : null,
    samples: outcomesAt(payload.records, place, Math.ceil(VALUES_OF_RECORDS / Math.max(places, 5)))
  }))
}

export function samplesOf({ samples }: Part): Sample[] {
  return Object.values(samples)
}

/** O, or I and Q. */
export function channelsOf({ x, y }: Sample): Float64Array[] {
  return y ? [x, y] : [x]
}
