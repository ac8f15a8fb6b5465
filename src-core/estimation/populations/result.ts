import type { Group } from '../../shots/sample'
import type { Decoders, Interval, Warning } from '../../values'
import type { EstimateSettings } from '../settings'

export interface Population extends Decoders<Interval> {
  /** A level such as "2", or a state such as "01" with the first qubit on the left. */
  state: string
}

/** The mean product of some qubits' s. */
export interface Correlator extends Decoders<Interval> {
  /** Counted from 1. */
  qubits: number[]
  /** The fraction of shots that soft decoding saves at equal precision. */
  shotSaving: number
}

export interface GroupPopulations {
  key: Group['key']
  shots: number
  /** Empty beyond `MOST_FOR_POPULATIONS` qubits. */
  populations: Population[]
  correlators?: Correlator[]
  /** The fraction of shots that soft decoding saves at equal summed variance of the populations. */
  shotSaving: number
}

/** The populations of three levels, or those of several qubits with their correlators. */
export interface Populations {
  settings: EstimateSettings
  by: string | null
  /** The qubits' names; null for the levels of one. */
  qubits: string[] | null
  convention: string
  groups: GroupPopulations[]
  shots?: { heraldedOut: number }
  warnings: Warning[]
}

export const MOST_FOR_POPULATIONS = 10
