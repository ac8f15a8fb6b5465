// Conventions for nameless axes that the numbers seldom bear out. Each is stated, and its rivals are offered.
import { listNames } from '../column'
import { isAxisName, qubitGroups, type MappingChoices } from '../mapping'
import { quadraturePairs, qubitInName } from '../names'
import { channelsMoveTogether } from '../pair-evidence'
import type { Remark } from '../question'
import {
  arraysAsPair,
  hasNamelessPair,
  namelessAxis,
  pairAsQubits,
  pairAsState,
  pairAsStateOfQubits
} from '../recasting'
import type { Attempt } from './attempt'
import type { Candidate } from './search'

export interface Convention {
  /** Null where the numbers bear it out, or where it is among the unnamed roles. */
  note: Remark | null
  /** What to choose instead, the likeliest first. */
  rivals: MappingChoices[]
}

function hasTwoUnnamedQubits({ mapping }: Candidate): boolean {
  const groups = qubitGroups(mapping)
  return groups.length === 2 && !groups.some(([name]) => qubitInName(name))
}

/** Shots, a nameless axis of states, and an I and Q that move together. The rivals of the pair are then all there are. */
export function isPlainlyStatesAndPair({ mapping, tables, outcome }: Attempt): boolean {
  return (
    outcome !== null &&
    mapping.signal.length === 1 &&
    tables[0].axes.length === 2 &&
    namelessAxis(tables, mapping.stateColumn) !== undefined &&
    hasNamelessPair(mapping) &&
    channelsMoveTogether(outcome.parts)
  )
}

function pairIsQuadratures(reading: Candidate, given: MappingChoices): Convention[] {
  const { mapping, tables, outcome } = reading
  const pair = mapping.columnAxis
  const isChosen = given.signal || given.stateColumns || given.columnAxis !== undefined
  if (pair === null || isChosen || !hasNamelessPair(mapping)) return []
  const [state, qubit] = [mapping.stateColumn, mapping.qubit].map((name) => namelessAxis(tables, name))
  const rivals = [
    state && !given.stateColumn && pairAsState(mapping, state),
    qubit?.length === 2 && !given.qubit && { columnAxis: qubit.axis, qubit: `axis${pair}` },
    hasTwoUnnamedQubits(reading) && arraysAsPair(mapping),
    pairAsQubits(mapping),
    state?.length === 2 && !given.stateColumn && !given.qubit && pairAsStateOfQubits(mapping, state)
  ].filter((choices) => typeof choices === 'object')
  if (channelsMoveTogether(outcome.parts))
    return isPlainlyStatesAndPair(reading) ? [{ note: null, rivals }] : []
  const message = `Only a convention says that axis ${pair} holds I and Q. If it runs over two qubits, name it as the qubit; if it does hold I and Q, as the column axis.`
  return [{ note: { message, hint: { qubit: `axis${pair}`, columnAxis: pair } }, rivals }]
}

function arraysAreNoStates(reading: Candidate, given: MappingChoices): Convention[] {
  const { mapping, tables } = reading
  const state = namelessAxis(tables, mapping.stateColumn)
  if (!state || given.stateColumn || given.signal) return []
  const names = mapping.signal.flat()
  const arePair =
    mapping.columnAxis === null &&
    mapping.signal.length === 1 &&
    names.length === 2 &&
    quadraturePairs(names).length === 0
  if (!arePair && !hasTwoUnnamedQubits(reading)) return []
  const [minus, plus] = arePair ? names.map((name) => [name]) : mapping.signal
  const message = `Only a convention says that axis ${state.axis} holds the state, and that ${listNames([minus[0], plus[0]])} are ${arePair ? 'I and Q' : 'two qubits'}. If those are the states, name each state's columns; if that axis does hold them, name it as the state.`
  const rival = {
    stateColumn: null,
    stateColumns: { minus: [minus], plus: [plus] },
    columnAxis: mapping.columnAxis,
    qubit: mapping.stateColumn,
    ...(mapping.qubit && { by: mapping.qubit })
  }
  return [
    { note: { message, hint: { stateColumns: null, stateColumn: mapping.stateColumn } }, rivals: [rival] }
  ]
}

function mixesAreNoStates(reading: Candidate, given: MappingChoices): Convention[] {
  const { mapping } = reading
  if (mapping.labels !== 'none' || given.plusPeak || given.labels || !hasTwoUnnamedQubits(reading)) return []
  const message = `Only a convention says that ${listNames(mapping.signal.map(([name]) => name))} are two qubits without labels. If they are the states, name each state's columns; if not, say which peak is +.`
  const rivals = [mapping.signal, mapping.signal.toReversed()].map(([minus, plus]) => ({
    plusPeak: null,
    stateColumns: { minus: [minus], plus: [plus] }
  }))
  return [{ note: { message, hint: { stateColumns: null, plusPeak: null } }, rivals }]
}

/** A further axis may only repeat the shots. */
function axisIsQubits({ mapping }: Candidate, given: MappingChoices): Convention[] {
  return isAxisName(mapping.qubit) && !given.qubit ? [{ note: null, rivals: [{ qubit: null }] }] : []
}

/** Those that a reading rests on, beyond the choices that the user has `given`. */
export function conventionsOf(reading: Candidate, given: MappingChoices): Convention[] {
  if (reading.request.purpose !== 'calibration' || reading.mapping.content !== 'shots') return []
  return [arraysAreNoStates, mixesAreNoStates, pairIsQuadratures, axisIsQubits].flatMap((find) =>
    find(reading, given)
  )
}
