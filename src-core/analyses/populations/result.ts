import * as z from 'zod/mini'
import { decoders, interval, key, number, numbers } from '../../schemas'
import { common } from '../estimate/result'

const { object, array, optional, nullable } = z

/** Of a level such as "2", or of a state such as "01" with the first qubit on the left. */
const population = z.extend(decoders(interval), {
  state: z.string(),
  /** Of three levels: the population with the impurity of the calibration's prepared states removed, where they have any. */
  preparationRemoved: optional(decoders(interval))
})

/** The mean product of the s of some qubits, which are counted from 1. */
const correlator = z.extend(decoders(interval), {
  qubits: numbers,
  /** The share of shots that soft decoding saves at equal precision. */
  shotSaving: number
})

const group = object({
  key: nullable(key),
  shots: number,
  /** Empty where the qubits are too many. */
  populations: array(population),
  correlators: optional(array(correlator)),
  /** The share of shots that soft decoding saves at equal summed variance of the populations. */
  shotSaving: number
})

/** The populations of three levels, or those of several qubits with their correlators. */
export const schema = object({
  ...common,
  /** The qubits' names; null for the levels of one. */
  qubits: nullable(array(z.string())),
  /** Of the qubits' readouts: not needed where crosstalk is corrected, and untested with the points 00…0 and 11…1 alone. */
  independence: optional(z.enum(['not-needed', 'untested', 'assumed'])),
  /** That of each qubit. */
  calibrations: optional(array(object({ name: z.string() }))),
  groups: array(group).check(z.minLength(1))
})

export type Populations = z.infer<typeof schema>
export type GroupPopulations = z.infer<typeof group>
export type Population = z.infer<typeof population>
export type Correlator = z.infer<typeof correlator>
