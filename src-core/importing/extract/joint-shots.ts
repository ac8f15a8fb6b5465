import { InputError } from '../../errors'
import { formatCount } from '../../numbers'
import { sharedFloats, times } from '../../numerics/arrays'
import type { Sample } from '../../shots/sample'
import { requireColumn } from '../column'
import type { Mapping } from '../mapping'
import { OutcomeOrigins } from '../traces/outcomes'
import { heraldValues } from './heralds'
import { signalColumns, UNREADABLE, type Keyed, type RoleRows } from './rows'

/** A row of one of the files, as row × files + file. */
type Place = number

/** The rows of each point and each qubit that the rows name. */
function placesOf(files: RoleRows[], qubits: Keyed, points: Keyed): Place[][][] {
  const places = times(points.keys.length, () => times(qubits.keys.length, (): Place[] => []))
  files.forEach(({ roles }, file) => {
    const [qubitAt, pointAt] = [qubits.indexIn(file), points.indexIn(file)]
    for (let row = 0; row < roles.length; row++) {
      const own = roles[row] >= 0 && places[pointAt(row)]?.[qubitAt(row)]
      if (own) own.push(row * files.length + file)
      else if (roles[row] >= 0) roles[row] = UNREADABLE
    }
  })
  return places
}

/** Puts the qubits' rows side by side: by their record's number where that tells them apart, else by their order. */
function aligned(files: RoleRows[], places: Place[][], record: string | null): (Place | undefined)[][] {
  const numbers = files.map(
    ({ table }) => record && requireColumn(table.columns, record, table.source.name).values
  )
  const idOf = (place: Place): number =>
    (numbers[place % files.length] || [])[Math.floor(place / files.length)]
  const byId =
    record && places.length > 1 && places.map((own) => new Map(own.map((place) => [idOf(place), place])))
  if (byId && byId.every(({ size }, qubit) => size === places[qubit].length)) {
    const ids = [...new Set(byId.flatMap((own) => [...own.keys()]))]
    return byId.map((own) => ids.map((id) => own.get(id)))
  }
  const other = places.find(({ length }) => length !== places[0].length)
  if (!other) return places
  throw new InputError(
    `The qubits have different numbers of shots, ${formatCount(places[0].length)} and ${formatCount(other.length)}, so their order does not say which were taken together. Name the column that does.`,
    { hint: { record: null } }
  )
}

/** For each point, a sample for each qubit, in which the nth shots were taken together. A shot that lacks any value is left out. */
export function jointSamples(files: RoleRows[], qubits: Keyed, points: Keyed, mapping: Mapping): Sample[][] {
  const signals = mapping.signal.map((group) => files.map(({ table }) => signalColumns(table, group)))
  const channels = signals.map((own, index) =>
    own.map((columns, file) => [
      ...columns.map(({ values }) => values),
      ...heraldValues(files[file].table, mapping.herald?.[index] ?? [])
    ])
  )
  const [fileOf, rowOf] = [
    (place: Place): number => place % files.length,
    (place: Place): number => Math.floor(place / files.length)
  ]
  const isWhole = (place: Place | undefined): boolean =>
    place !== undefined &&
    channels.every((own) => own[fileOf(place)].every((values) => Number.isFinite(values[rowOf(place)])))

  return placesOf(files, qubits, points).map((atPoint) => {
    const rows = aligned(files, atPoint, mapping.record)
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
}
