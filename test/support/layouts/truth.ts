// Compares an imported data set with the known shots, under every role.
import type { DatasetSummary } from '../../../src-core/importing/summary'
import { times } from '../../../src-core/numerics/arrays'
import { axesWith, type Key } from '../../../src-core/shots/axes'
import type { Payload } from '../../../src-core/shots/payload'
import type { Records } from '../../../src-core/shots/records'
import type { Sample } from '../../../src-core/shots/sample'
import type { Generated } from '.'
import { APART, type Shot } from './experiment'

type Keys = Partial<Record<(typeof APART)[number], Key | null>>
interface Found {
  keys: Keys
  channels: Float64Array[]
}
export interface Reading {
  summary: DatasetSummary
  payload: Payload
}

const STATES = { minus: 0, plus: 1, third: 2 }
const ROLE_OF = { setting: 'sweep', second: 'sweep' }

/** A histogram gives a bin's centre for each of its shots. */
function channelsOf({ x, y, weight }: Sample): Float64Array[] {
  if (!weight) return y ? [x, y] : [x]
  return [Float64Array.from([...x].flatMap((centre, i) => times(Math.round(weight[i]), () => centre)))]
}

/** A record holds each readout's qubits, one after another. */
function cellsOfRecords({ width, x, y, labels }: Records, { axes }: DatasetSummary): Found[] {
  const states = labels ? [...new Set<number>(labels)] : [-1]
  const qubits = axesWith('qubit', axes)[0]?.keys ?? [null]
  return states.flatMap((state) => {
    const rows = times(x.length / width, Number).filter((row) => !labels || labels[row] === state)
    return times(width, (place) => {
      const [qubit, readout] = [qubits[place % qubits.length], Math.floor(place / qubits.length)]
      return {
        keys: { qubit, readout, state: state < 0 ? null : state },
        channels: (y ? [x, y] : [x]).map((values) =>
          Float64Array.from(rows, (row) => values[row * width + place])
        )
      }
    })
  })
}

function cellsOf({ payload, summary }: Reading): Found[] {
  if (payload.purpose === 'records') return cellsOfRecords(payload.records, summary)
  if (payload.purpose === 'estimation')
    return (payload.qubits ?? [{ qubit: null, groups: payload.groups }]).flatMap(({ qubit, groups }) =>
      groups.map(({ key, sample, ...others }) => ({
        keys: { qubit, setting: key, ...others },
        channels: channelsOf(sample)
      }))
    )
  return payload.sets.flatMap(({ qubit, point, place, samples }) => {
    const [setting, second] = (point?.values ?? [point]).map((value) => value?.key)
    return Object.entries(samples).map(([state, sample]) => ({
      keys: { qubit, ...point, ...place, setting, second, state: STATES[state] },
      channels: channelsOf(sample)
    }))
  })
}

/** Shots may come in any order, unless they belong to records. */
function areSame(shots: Shot[], channels: Float64Array[], isInOrder: boolean) {
  if (shots[0].length !== channels.length || shots.length !== channels[0].length) return false
  return channels.every((channel, i) => {
    const own = Float64Array.from(shots, (shot) => shot[i])
    const sorted = own.toSorted()
    const tolerance = 1e-5 * (sorted.at(-1) - sorted[0])
    const [known, found] = isInOrder ? [own, channel] : [sorted, channel.toSorted()]
    return known.every((value, j) => Math.abs(value - found[j]) <= tolerance)
  })
}

const numberIn = (key: Key) => String(key).match(/\d+/g)?.map(Number) ?? []

/** Where files name their axes, a qubit must keep its number and a swept setting its values. */
function wrongKeys(dimension: string, keys: Key[], { truth, qubits, namesAxes }: Generated) {
  if (dimension === 'state') return keys.length > 1 ? String(keys) !== '0,1' : keys[0] !== null
  if (keys.length === 1 || !namesAxes) return false
  if (dimension === 'qubit') return qubits?.some((name, i) => !numberIn(keys[i]).includes(numberIn(name)[0]))
  const values: number[] | undefined = dimension in ROLE_OF ? truth.values[dimension] : undefined
  return values?.some((value, i) => !(Math.abs(Number(keys[i]) - value) <= 1e-9 * Math.abs(value)))
}

const inOrder = (a: Key, b: Key) =>
  typeof a === 'number' && typeof b === 'number'
    ? a - b
    : String(a).localeCompare(String(b), 'en', { numeric: true })

function faultAmong(found: Found[], generated: Generated): string | undefined {
  const { sizes, cells } = generated.truth
  const indices: Map<Key, number>[] = []
  for (const dimension of APART) {
    const keys = [...new Set(found.map((cell) => cell.keys[dimension] ?? null))].sort(inOrder)
    if (keys.length !== sizes[dimension]) return `${keys.length} of ${dimension}, not ${sizes[dimension]}`
    if (wrongKeys(dimension, keys, generated)) return `${dimension} is ${keys.slice(0, 4)}`
    indices.push(new Map(keys.map((key, i) => [key, i])))
  }
  const places = found.map(({ keys }) =>
    APART.reduce(
      (place, dimension, i) => place * sizes[dimension] + indices[i].get(keys[dimension] ?? null),
      0
    )
  )
  if (found.length !== cells.length || new Set(places).size !== cells.length)
    return `${found.length} groups, not ${cells.length}`
  const wrong = found.find(({ channels }, i) => !areSame(cells[places[i]].shots, channels, sizes.readout > 1))
  return wrong && `other shots at ${JSON.stringify(wrong.keys)}`
}

const listed = (axes: { role: string; size: number }[]) =>
  axes
    .filter(({ role, size }) => role !== 'shot' && size > 1)
    .map(({ role, size }) => `${role}:${size}`)
    .sort()
    .join(' ')

/** The first way in which a reading differs from the truth. Two swept settings may come in either order. */
export function faultOf(reading: Reading, generated: Generated): string | undefined {
  const { sizes } = generated.truth
  const known = listed(APART.map((each) => ({ role: ROLE_OF[each] ?? each, size: sizes[each] })))
  const axes = listed(reading.summary.axes)
  if (axes !== known) return `axes [${axes}], not [${known}]`
  const found = cellsOf(reading)
  const fault = faultAmong(found, generated)
  if (!fault || sizes.second === 1) return fault
  const swapped = found.map(({ keys, channels }) => ({
    keys: { ...keys, setting: keys.second, second: keys.setting },
    channels
  }))
  return faultAmong(swapped, generated) && fault
}
