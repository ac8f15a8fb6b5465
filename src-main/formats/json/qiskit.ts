// Qiskit's kerneled (level 1) results hold an IQ point for each circuit, shot and memory slot.
import { InputError } from '../../../src-core/errors'
import { roleOfLabel } from '../../../src-core/importing/names'
import type { NamedArray } from '../../../src-core/importing/source'
import { sum, times } from '../../../src-core/numerics/arrays'
import { distinctNames, joinedValues, repeatedLabels, toFloats, toLabels } from '../arrays'
import { arrayOf } from './encoded'
import { isObject, valueAt } from './objects'

interface Circuit {
  name?: string
  /** The swept value that Qiskit Experiments notes. */
  xval: unknown
  /** Complex, of (any parameters, shot, memory slot). */
  memory: NamedArray
}

/** Such as 01 or cal_01. */
const PREPARED = /^(?:.*cal_?)?([012]+)$/

function circuitOf(memory: NamedArray, name: unknown, metadata: unknown): Circuit {
  return { memory, name: typeof name === 'string' ? name : undefined, xval: valueAt(metadata, 'xval') }
}

/** Each memory slot's prepared state in each circuit, if the names give them. Qiskit writes slot 0 on the right. */
function preparedIn(circuits: Circuit[], slots: number): number[][] | null {
  const digits = circuits.map(({ name = '' }) => PREPARED.exec(name)?.[1] ?? '')
  return digits.every(({ length }) => length === slots)
    ? digits.map((each) => [...each].reverse().map(Number))
    : null
}

/** The circuits' shots one after another, for when the circuits make no axis. */
function endToEnd(name: string, circuits: Circuit[], prepared: number[][] | null): NamedArray[] {
  const shots = circuits.map(({ memory }) => memory.shape[0])
  const axes = { shape: [sum(shots), circuits[0].memory.shape[1]], dimensions: ['shot', 'qubit'] }
  const names = circuits.map((circuit, i) => String(circuit.xval ?? circuit.name ?? i))
  return [
    // The bare name means the array as it is stored.
    { name: `${name} by shot`, ...axes, ...joinedValues(circuits.map(({ memory }) => memory)) },
    prepared
      ? {
          name: 'state',
          ...axes,
          values: toFloats(prepared.flatMap((states, i) => times(shots[i], () => states).flat()))
        }
      : { name: 'experiment', shape: [sum(shots)], dimensions: ['shot'], ...repeatedLabels(names, shots) }
  ]
}

/** Null where the circuits differ in more than their numbers of shots. */
function stacked(name: string, circuits: Circuit[]): NamedArray[] | null {
  const { shape } = circuits[0].memory
  const areAlike = (from: number): boolean =>
    circuits.every(({ memory }) => String(memory.shape.slice(from)) === String(shape.slice(from)))
  const prepared = preparedIn(circuits, shape[shape.length - 1])
  if (
    shape.length === 2 &&
    areAlike(1) &&
    (!areAlike(0) || (prepared && shape[1] > 1 && circuits.length > 1))
  )
    return endToEnd(name, circuits, prepared)
  if (!areAlike(0)) return null

  const names = distinctNames(circuits.map((circuit, i) => prepared?.[i].join('') ?? circuit.name))
  const swept = circuits.map(({ xval }) => xval)
  const keys = swept.every((xval) => typeof xval === 'number')
    ? { values: toFloats(swept) }
    : names && toLabels(names)
  const axis = keys?.labels?.every((label) => roleOfLabel(label)) ? 'state' : 'experiment'
  const parameters = shape.slice(2).map((_, i) => (shape.length > 3 ? `parameter ${i + 1}` : 'parameter'))
  const memory = {
    name,
    shape: [circuits.length, ...shape],
    dimensions: [axis, ...parameters, 'shot', 'qubit'],
    coordinates: [keys ? axis : undefined, ...shape.map(() => undefined)],
    ...joinedValues(circuits.map(({ memory }) => memory))
  }
  return keys ? [memory, { name: axis, shape: [circuits.length], dimensions: [axis], ...keys }] : [memory]
}

/** What `Result.to_dict()` gives. Null for anything else. */
export function fromQiskitResult(value: unknown): NamedArray[] | null {
  const results = valueAt(value, 'results')
  if (!Array.isArray(results) || results.length === 0) return null
  const circuits: Circuit[] = []
  for (const result of results) {
    const pairs =
      valueAt(result, 'meas_level') === 1 ? arrayOf('', valueAt(result, 'data', 'memory')) : undefined
    if (pairs?.shape.length !== 3 || pairs.shape[2] !== 2 || pairs.labels) return null
    const [values, imaginary] = [0, 1].map((part) => pairs.values.filter((_, i) => i % 2 === part))
    const memory = { name: '', shape: pairs.shape.slice(0, 2), values, imaginary }
    circuits.push(circuitOf(memory, valueAt(result, 'header', 'name'), valueAt(result, 'header', 'metadata')))
  }
  return (
    stacked('memory', circuits)?.map((array) => (array.shape.length === 3 ? withIqAxis(array) : array)) ??
    null
  )
}

/** The file's own axes, which options such as `--column-axis` count. */
function withIqAxis({ values, imaginary = values, ...array }: NamedArray): NamedArray {
  return {
    ...array,
    shape: [...array.shape, 2],
    dimensions: [...(array.dimensions ?? []), 'IQ'],
    coordinates: [...(array.coordinates ?? []), undefined],
    values: toFloats(times(2 * values.length, (i) => (i % 2 ? imaginary : values)[i >> 1]))
  }
}

/** What `RuntimeEncoder` writes of a sampler's result: an array for each classical register. Null for anything else. */
export function fromQiskitRuntime(value: unknown): NamedArray[] | null {
  const results = valueAt(value, '__value__', 'pub_results')
  if (!Array.isArray(results)) return null
  const registers = new Map<string, Circuit[]>()
  for (const result of results) {
    const bin = valueAt(result, '__value__', 'data', '__value__')
    const [fields, parameters] = [valueAt(bin, 'fields'), valueAt(bin, 'shape')]
    const metadata = valueAt(result, '__value__', 'metadata', 'circuit_metadata')
    for (const [register, field] of Object.entries(isObject(fields) ? fields : {})) {
      const memory = arrayOf(register, field)
      if (
        !memory?.imaginary ||
        memory.shape.length !== (Array.isArray(parameters) ? parameters.length : 0) + 2
      )
        continue
      if (!registers.has(register)) registers.set(register, [])
      registers.get(register)?.push(circuitOf(memory, valueAt(metadata, 'name'), metadata))
    }
  }
  if (registers.size === 0)
    throw new InputError(
      'it is a result of Qiskit Runtime with bits or averages, and no single IQ points. Run the sampler with the option execution.meas_type = "kerneled".'
    )
  return [...registers].flatMap(([register, circuits]) => {
    const arrays =
      stacked(register, circuits) ??
      circuits.flatMap((circuit, i) => stacked(`${register} ${i}`, [circuit])?.[0] ?? [])
    return registers.size === 1 ? arrays : arrays.map((array) => inFolder(register, array))
  })
}

function inFolder(folder: string, array: NamedArray): NamedArray {
  return {
    ...array,
    name: `${folder}/${array.name}`,
    coordinates: array.coordinates?.map((name) => name && `${folder}/${name}`)
  }
}
