import * as z from 'zod/mini'
import {
  decoders,
  errorsAt,
  estimators,
  interval,
  number,
  numbers,
  threshold,
  warnings,
  withBestCut
} from '../../schemas'

const { object, array, optional, nullable } = z

/** The threshold placed for a code, which says + when at least `votes` of its bits do. */
const codeCut = z.extend(threshold, { votes: number })

/** The thresholded average with its cut placed for ⟨σz⟩ at s₀, and the share of shots that soft decoding still saves against it. */
const estimateCut = object({ cut: threshold, scaledMse: interval, shotSaving: interval })

const repetitionRow = z.extend(errorsAt, {
  /** Soft over thresholded, with its own paired interval. */
  ratio: interval,
  /** Whether the rate rests on a handful of tail shots. */
  extrapolated: withBestCut(z.boolean()),
  /** Soft over the best cut: what soft decoding adds to a moved threshold. */
  ratioToBestCut: optional(interval),
  cut: optional(codeCut)
})

const mseAt = z.extend(estimators(interval), { s0: number })

const finiteMse = z.extend(estimators(object({ bias: interval, scaledMse: interval })), {
  s0: number,
  shotsPerRecord: number
})

/** The error on the prepared state against the number of readouts of one qubit. */
const repeatPrediction = object({
  errors: array(z.extend(withBestCut(interval), { repeats: number })),
  /** The readouts that reach the target. Null where the best curve never does, and `high` where the band's edge does not. */
  needed: withBestCut(nullable(object({ value: number, low: number, high: nullable(number) }))),
  assumption: z.string()
})

/** A prediction, or why there is none. */
const repeats = z.union([repeatPrediction, object({ problem: z.string() })])

/** Soft decoding against thresholding for one readout. Results of the first release lack the best cuts and the repeats. */
export const schema = object({
  settings: object({ maxQubits: number, encodingError: number, target: number, s0: number, seed: number }),
  /** `model` means that nothing was held out: the shots had no labels. */
  basis: z.enum(['exact', 'held-out', 'model']),
  repetition: array(repetitionRow).check(z.minLength(1)),
  simulated: optional(array(errorsAt)),
  trials: optional(number),
  /** The estimators' bias and N·ζ on short simulated records. */
  finiteMse: optional(finiteMse),
  qubitsNeeded: withBestCut(nullable(number)),
  /** From the two edges of the error's 95% band. */
  qubitsNeededRange: withBestCut(object({ low: nullable(number), high: nullable(number) })),
  /** N·ζ at the chosen s₀. */
  scaledMse: estimators(interval),
  mseCurve: array(mseAt),
  /** 1 − ζ_SD/ζ_TA: the share of shots that soft decoding saves at equal precision. */
  shotSaving: interval,
  /** The cut behind `qubitsNeeded.bestCut`. */
  bestCut: optional(z.extend(codeCut, { qubits: number })),
  bestCutForEstimate: optional(estimateCut),
  /** The qubits needed with one state between two cuts, where that does much better than one cut; null beyond 500. */
  twoCuts: optional(object({ qubitsNeeded: nullable(number) })),
  chernoffInformation: decoders(interval),
  /** Soft over thresholded: the factor in qubits that soft decoding saves for large N. */
  chernoffRatio: interval,
  /** The soft error under each other fitted model, for N = 1… */
  otherModels: array(object({ model: z.string(), soft: numbers })),
  /** Only for a calibration. */
  repeats: optional(repeats),
  verdict: z.string(),
  warnings
})

export type Comparison = z.infer<typeof schema>
export type CodeCut = z.infer<typeof codeCut>
export type RepetitionRow = z.infer<typeof repetitionRow>
export type FiniteMse = z.infer<typeof finiteMse>
export type RepeatPrediction = z.infer<typeof repeatPrediction>
export type Repeats = z.infer<typeof repeats>
