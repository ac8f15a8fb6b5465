import type { Calibration } from '../../calibration/calibration'
import { PADDING, PRODUCT, type CompiledCircuit } from '../../codes/circuit/circuit'
import { InputError } from '../../errors'
import { formatCount, plural } from '../../numbers'
import { times } from '../../numerics/arrays'
import type { Records } from '../../shots/records'
import { identityOf, qubitOf } from '../pairing'

// Which calibration, and which column of the data, goes to which measurement of a circuit.

/** The name of each qubit that is measured, in the order of their numbers. */
export function namesOfQubits(circuit: CompiledCircuit, given: string[] | undefined): Map<number, string> {
  const measured = [...new Set(circuit.qubitOf)].filter((qubit) => qubit >= 0).sort((a, b) => a - b)
  const highest = measured.at(-1) ?? -1
  if (given && given.length !== measured.length && given.length <= highest) {
    throw new InputError(
      `${circuit.fileName} measures ${plural(measured.length, 'qubit')}, numbered up to ${highest}, but the names are ${given.length}. Give one for each measured qubit, or for each number from 0, in the order of the numbers.`,
      { hint: { qubitNames: null } }
    )
  }
  return new Map(
    measured.map((qubit, i) => [qubit, given?.[given.length > highest ? qubit : i] ?? String(qubit)])
  )
}

/** For each measurement, the place of its calibration; −1 for a fixed bit. They go by name only, never by order. */
export function calibrationPlaces(
  circuit: CompiledCircuit,
  names: Map<number, string>,
  calibrations: Calibration[]
): number[] {
  if (calibrations.length === 1) return circuit.qubitOf.map((qubit) => (qubit === PADDING ? -1 : 0))
  if (circuit.qubitOf.includes(PRODUCT)) {
    throw new InputError(
      `${circuit.fileName} measures products of several qubits, and does not say which qubit is read out for them. Give one calibration for all measurements.`
    )
  }
  const fitted = calibrations.map(qubitOf)
  const known = fitted.map(identityOf)
  const placeOf = (name: string): number => known.indexOf(identityOf(name))
  const lacking = [...names.values()].filter((name) => placeOf(name) < 0)
  const twice = [...names.values()].find((name) => placeOf(name) !== known.lastIndexOf(identityOf(name)))
  if (lacking.length > 0 || twice) {
    const problem = twice
      ? `are several calibrations of qubit ${twice}`
      : `is no calibration of qubit ${lacking.join(', ')}`
    throw new InputError(
      `For ${circuit.fileName} there ${problem}: those given are of ${fitted.join(', ')}. Give one for each qubit or one for all, or name the circuit's qubits as the calibrations do.`,
      { hint: { qubitNames: null } }
    )
  }
  return circuit.qubitOf.map((qubit) => (qubit === PADDING ? -1 : placeOf(names.get(qubit) as string)))
}

function isEmpty({ x, width }: Records, column: number): boolean {
  for (let at = column; at < x.length; at += width) if (!Number.isNaN(x[at])) return false
  return true
}

/** The columns of each of the data's qubits, in the order of its readouts. Rounds in which it has no value are left out. */
function columnsByQubit(records: Records, outcomes: string[] | undefined): Map<string, number[]> {
  const { readouts, width } = records
  const across = readouts?.filter((readout) => readout === readouts[0]).length ?? width
  const byQubit = new Map<string, number[]>()
  for (let column = 0; column < width; column++) {
    const name = identityOf(outcomes?.[column] ?? String(column % across))
    if (!isEmpty(records, column)) byQubit.set(name, (byQubit.get(name) ?? []).concat(column))
  }
  return byQubit
}

/** For each measurement, its place in a record; −1 for a fixed bit that the records leave out. */
export function columnsOf(
  circuit: CompiledCircuit,
  names: Map<number, string>,
  { name, records, outcomes }: { name: string; records: Records; outcomes?: string[] }
): number[] {
  const { measurements, fileName } = circuit
  const isByRound = new Set(records.readouts).size > 1 && new Set(records.readouts).size < records.width
  const inOrder = times(measurements, Number)
  const byQubit = isByRound || outcomes ? columnsByQubit(records, outcomes) : new Map<string, number[]>()
  // An axis without names holds the qubits by their numbers, or only those that are measured.
  const keys = [...byQubit.keys()].sort((a, b) => Number(a) - Number(b))
  const keyOf = ([qubit, own]: [number, string], i: number): string =>
    outcomes ? identityOf(own) : keys.length === names.size ? keys[i] : String(qubit)
  const wanted = [...names].map((entry, i) => ({
    name: entry[1],
    own: inOrder.filter((at) => circuit.qubitOf[at] === entry[0]),
    held: byQubit.get(keyOf(entry, i)) ?? []
  }))
  const misfit = wanted.find(({ own, held }) => own.length !== held.length)
  if (!misfit && !circuit.qubitOf.includes(PRODUCT)) {
    const columns = inOrder.map(() => -1)
    for (const { own, held } of wanted) own.forEach((at, i) => (columns[at] = held[i]))
    return columns
  }
  if (records.width === measurements && !(isByRound && outcomes)) return inOrder
  throw new InputError(
    isByRound && misfit
      ? `${fileName} measures qubit ${misfit.name} ${plural(misfit.own.length, 'time')}, but ${name} holds ${plural(misfit.held.length, 'readout')} of it. In all the circuit has ${plural(measurements, 'measurement')} of ${plural(names.size, 'qubit')}, and the data ${plural(byQubit.size, 'qubit')}. Leave the rounds empty in which a qubit is not measured, or give the shots as (shots, measurements).`
      : `${name} holds ${plural(records.width, 'value')} a shot, but ${fileName} has ${formatCount(measurements)} measurements. Give the circuit that was run, and the shots as (shots, measurements) or say which axes are the readouts of each round and the qubits.`,
    { hint: { axes: null } }
  )
}
