import * as z from 'zod/mini'
import { decoders, interval, number, pair, warnings } from '../../schemas'

const { object, array, optional, nullable, string } = z

const files = optional(array(object({ name: string(), text: string() })))

/** Shots that are only bits leave nothing soft: both decoders then have the same figures, and the ratio is exactly 1. */
const errors = {
  shots: number,
  /** The share of shots in which any observable was decoded wrongly. */
  logicalError: decoders(interval),
  errorPerRound: decoders(interval),
  /** Soft over thresholded logical error, on the same shots. Null if the thresholded decoder never failed. */
  ratio: nullable(interval)
}

/** The shots of one circuit: a file, or a simulation. */
const run = object({
  name: string(),
  /** The fewest errors that flip an observable unseen. Null if none do. */
  distance: nullable(number),
  rounds: number,
  qubits: number,
  measurements: number,
  detectors: number,
  ...errors,
  failures: object({ thresholded: number, soft: number, both: number }),
  /** The share of a round's detectors that fired. */
  detectionRates: array(object({ round: number, measured: interval, predicted: number })),
  /** The logical error among the share `kept` of the shots, which are the surest to that decoder. It falls from 1. */
  postSelection: decoders(array(object({ kept: number, error: interval }))),
  /** Sentences on which of the circuit's own noise the readout replaced, and which was kept. */
  readoutNoise: array(string())
})

/** The readout of one qubit, or of all. */
const readout = object({
  qubit: nullable(string()),
  /** The chance that the threshold misreads a state, without preparation error and real flips. */
  misread: number,
  /** The chance of a real flip from each state while it is read. */
  flips: pair(number),
  /** The calibration's preparation error that was taken out. Null if it has none that is determined. */
  preparation: nullable(pair(number))
})

export const schema = object({
  settings: object({
    circuit: files,
    dem: files,
    sweepBits: files,
    code: string(),
    distance: nullable(array(number)),
    rounds: optional(number),
    noise: number,
    readout: string(),
    snr: optional(number),
    llr: z.boolean(),
    correlated: z.boolean(),
    simulate: optional(number),
    target: number,
    qubitNames: optional(array(string())),
    seed: number
  }),
  /** The shots were simulated. */
  isForecast: z.boolean(),
  source: z.enum(['calibration', 'gaussian', 'peak', 'llr', 'bits']),
  /** Empty for bits. */
  readouts: array(readout),
  /**
   * For a forecast from calibrations: half the 95% interval of the readouts' mean error, as a share of it. The intervals
   * below hold only the scatter of the simulation, and not this.
   */
  readoutUncertainty: optional(number),
  /** Of the last of `runs`. */
  ...errors,
  /** By distance, and then by rounds. */
  runs: array(run),
  /** Only with several distances. The error per round rests on all runs of a distance, and the rest on its longest. */
  distances: optional(array(object({ distance: number, qubits: number, ...errors }))),
  /** The factor by which the error per round falls as the distance grows by 2. Null where failures are too few to tell. */
  lambda: optional(decoders(nullable(interval))),
  /** For a forecast of a generated code: the smallest that reaches the target error per round. Null unless Λ is surely above 1. */
  needed: optional(
    decoders(nullable(object({ distance: interval, qubits: interval, isExtrapolated: z.boolean() })))
  ),
  warnings
})

export type CodeDecoding = z.infer<typeof schema>
export type CodeRun = z.infer<typeof run>
export type ReadoutSummary = z.infer<typeof readout>
