import { decomposed } from '../decompose'
import type { Circuit, CompiledCircuit, CompileOptions } from './circuit'
import { Declarations } from './declarations'
import { effectsOf } from './propagate'
import { readoutNoiseOf } from './readout-noise'
import { referenceRecord } from './reference'

/** Derives all that decoding and sampling need from a circuit. */
export function compileCircuit(original: Circuit, options: CompileOptions): CompiledCircuit {
  const { steps, readoutNoise } = readoutNoiseOf(original, options.readoutNoise === 'remove')
  const circuit = { ...original, steps }
  const declared = new Declarations(circuit)
  const { errors, ...effects } = effectsOf(circuit, declared, options.decompose)
  const { detectors, observables, fileName } = circuit
  const model = { detectors, observables, coordinates: declared.coordinates, errors }
  return {
    ...circuit,
    ...effects,
    ...declared.rounds(),
    model: options.decompose ? decomposed(model, fileName, effects.misreads) : model,
    qubitOf: declared.measurements.map(({ label }) => label),
    isInverted: declared.measurements.map(({ isInverted }) => isInverted),
    memberships: declared.memberships,
    reference: referenceRecord(circuit),
    readoutNoise
  }
}
