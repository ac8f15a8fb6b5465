import { sharedFloats } from '../../numerics/arrays'
import type { Sample } from '../../shots/sample'
import type { Mapping } from '../mapping'
import { OutcomeOrigins } from '../traces/outcomes'
import { heraldValues } from './heralds'
import { aligned, locator, placesOf, requireSameShotsKept, type Place } from './pairing'
import { signalColumns, UNREADABLE, type Keyed, type RoleRows } from './rows'

/** For each point, a sample for each qubit, in which the nth shots were taken together. A shot that lacks any value is left out. */
export function jointSamples(files: RoleRows[], qubits: Keyed, points: Keyed, mapping: Mapping): Sample[][] {
  const signals = mapping.signal.map((group) => files.map(({ table }) => signalColumns(table, group)))
  const channels = signals.map((own, index) =>
    own.map((columns, file) => [
      ...columns.map(({ values }) => values),
      ...heraldValues(files[file].table, mapping.herald?.[index] ?? [])
    ])
  )
  const { fileOf, rowOf } = locator(files)
  const isWhole = (place: Place | undefined): boolean =>
    place !== undefined &&
    channels.every((own) => own[fileOf(place)].every((values) => Number.isFinite(values[rowOf(place)])))

  let goesByOrder = false
  const samples = placesOf(files, qubits, points).map((atPoint) => {
    const rows = aligned(files, atPoint, mapping, () => (goesByOrder = true))
    const isKept = rows[0].map((_, shot) => rows.every((own) => isWhole(own[shot])))
    for (const own of rows)
      own.forEach((place, shot) => {
        if (place !== undefined && !isKept[shot]) files[fileOf(place)].roles[rowOf(place)] = UNREADABLE
      })
    return rows.flatMap((all) => {
      const kept = all.filter((_, shot) => isKept[shot]) as Place[]
      return signals.map((signal, index): Sample => {
        const gathered = channels[index][0].map((_, part) => {
          const values = sharedFloats(kept.length)
          kept.forEach((place, shot) => (values[shot] = channels[index][fileOf(place)][part][rowOf(place)]))
          return values
        })
        const [x, y = null] = gathered.slice(0, signal[0].length)
        const [heraldX, heraldY = null] = gathered.slice(signal[0].length)
        const origins = signal[0][0].origins && new OutcomeOrigins(kept.length)
        if (origins) kept.forEach((place, shot) => origins.put(shot, signal[fileOf(place)], rowOf(place)))
        const traces = origins?.traces()
        return {
          ...{ x, y, weight: null, width: null },
          ...(traces && { traces }),
          ...(heraldX && { herald: { x: heraldX, y: heraldY } })
        }
      })
    })
  })
  if (goesByOrder) requireSameShotsKept(files, qubits)
  return samples
}
