import { InputError } from '../errors'
import { formatPercent, plural } from '../numbers'
import { sum } from '../numerics/arrays'
import type { Circuit, CompiledCircuit } from './circuit/circuit'
import { distanceOf } from './distance'
import { combined, NO_SYMPTOM, symptomText, type ErrorModel, type Symptom } from './error-model'
import type { CodeReadout } from './readout'

/** What both decoders know of a run before they see its shots. It is plain data. */
export interface Experiment {
  circuit: CompiledCircuit
  /** The errors besides those of `readouts`. Without any readout, it holds the misreads too. */
  model: ErrorModel
  readouts: CodeReadout[]
  /** For each measurement, its place among `readouts`; −1 where nothing analog is read. */
  readoutOf: number[]
}

export function symptomOf({ parts }: { parts: Symptom[] }): Symptom {
  return parts.reduce(combined, NO_SYMPTOM)
}

/** What a real flip of the qubit just after a measurement flips. Nothing, if a reset or the circuit's end follows. */
export function flipAfter({ misreads, flipsBefore }: CompiledCircuit, measurement: number): Symptom {
  return combined(misreads[measurement], flipsBefore[measurement])
}

export function meanError({ errors }: CodeReadout): number {
  return (errors.minus + errors.plus) / 2
}

export function codeDistance({ circuit, model, readoutOf }: Experiment): number | null {
  const misreads = circuit.misreads.filter((_, measurement) => readoutOf[measurement] >= 0)
  const errors = model.errors.flatMap(({ probability, parts }) => (probability > 0 ? parts : []))
  return distanceOf([...errors, ...misreads], model.detectors)
}

export function requireFittingModel(model: ErrorModel, fileName: string, circuit: Circuit): void {
  if (model.detectors === circuit.detectors && model.observables <= circuit.observables) return
  const counts = ({ detectors, observables }: ErrorModel | Circuit): string =>
    `${plural(detectors, 'detector')} and ${plural(observables, 'observable')}`
  throw new InputError(
    `${fileName} has ${counts(model)}, but ${circuit.fileName} has ${counts(circuit)}. Give the error model of this circuit.`
  )
}

/** Takes each of `taken` out of the errors with its symptom, as far as they hold it. */
function without(model: ErrorModel, taken: { symptom: Symptom; probability: number }[]): ErrorModel {
  // Independent errors with one symptom add up in −ln(1 − 2p).
  const strengthOf = (probability: number): number => -Math.log1p(-2 * Math.min(probability, 0.5 - 1e-12))
  const left = new Map<string, number>()
  for (const { symptom, probability } of taken) {
    const key = symptomText(symptom)
    left.set(key, (left.get(key) ?? 0) + strengthOf(probability))
  }
  const errors = model.errors.map((error) => {
    const key = symptomText(symptomOf(error))
    const [owed, held] = [left.get(key), strengthOf(error.probability)]
    if (!owed) return error
    left.set(key, Math.max(0, owed - held))
    return { ...error, probability: -Math.expm1(Math.min(0, owed - held)) / 2 }
  })
  return { ...model, errors: errors.filter(({ probability }) => probability > 0) }
}

/**
 * A user's own error model, less the readout that it already holds. A noisy circuit says how much that is. Beside a
 * circuit without noise, the model is taken to describe the whole device, with the misreads that the readout has.
 */
export function withoutReadout(
  given: ErrorModel,
  written: Circuit,
  { circuit, readouts, readoutOf }: Omit<Experiment, 'model'>
): { model: ErrorModel; remark: string } {
  const { rates } = circuit.readoutNoise
  const isNoiseless = circuit.model.errors.length === 0 && sum(rates) === 0
  const taken = written.steps
    .filter((step) => step.kind === 'measure')
    .flatMap(({ misread }, at) =>
      readoutOf[at] < 0
        ? []
        : {
            symptom: (isNoiseless || misread !== null ? circuit.misreads : circuit.flipsBefore)[at],
            probability: isNoiseless ? meanError(readouts[readoutOf[at]]) : rates[at]
          }
    )
  const remark = isNoiseless
    ? "The circuit has no noise, so the given error model is taken to hold the misreads. The readout's mean misread rates were taken out of it, as far as it held them."
    : sum(rates) > 0
      ? 'The same readout noise was taken out of the given error model.'
      : 'The given error model was kept whole, and is taken to hold no misreads either.'
  return { model: without(given, taken), remark }
}

/** What became of the circuit's own readout noise. */
export function readoutRemarks({ readoutNoise }: CompiledCircuit): string[] {
  const { isRemoved, inMeasurements, beforeMeasurements, keptFlips } = readoutNoise
  const described = ({ count, mean }: typeof keptFlips): string =>
    `${plural(count, 'measurement')} (${formatPercent(mean)} on average)`
  const verb = isRemoved ? 'Replaced by the readout' : 'Kept'
  return [
    inMeasurements.count > 0 && `${verb}: the p in M(p) of ${described(inMeasurements)}.`,
    beforeMeasurements.count > 0 &&
      `${verb}: the flip just before ${described(beforeMeasurements)}.${isRemoved ? ' To keep it as a real flip, write the measurement as M(0).' : ''}`,
    keptFlips.count > 0 && `Kept as a real flip: the one just before ${described(keptFlips)}.`,
    inMeasurements.count + beforeMeasurements.count === 0 &&
      `The circuit states no misreads${isRemoved ? ", so the readout's are added to its noise" : ''}.`
  ].filter((remark) => remark !== false)
}
