import { InputError } from '../../errors'
import { combined, isSilent, NO_SYMPTOM, symptomText, type ModelError, type Symptom } from '../error-model'
import { CIRCUIT_LIMITS } from '../limits'
import { errorAt } from '../stim-text'
import { errorsOf } from './channels'
import { PADDING, type Circuit } from './circuit'
import type { Declarations } from './declarations'

export interface Effects {
  errors: ModelError[]
  misreads: Symptom[]
  flipsBefore: Symptom[]
  sweepEffects: Symptom[]
}

/**
 * Walks the circuit backwards, keeping for each qubit what an X and a Z error at that moment would flip.
 * Feedback adds what its gate flips to the measurement that controls it, which the walk reaches later.
 */
export function effectsOf(circuit: Circuit, declared: Declarations, decompose: boolean): Effects {
  const { fileName } = circuit
  const silent = (count: number): Symptom[] => new Array(count).fill(NO_SYMPTOM)
  const [ofX, ofZ] = [silent(circuit.qubits), silent(circuit.qubits)]
  const misreads = [...declared.memberships]
  const flipsBefore = silent(circuit.measurements)
  const sweepEffects = silent(circuit.sweepBits)
  const errors = new Map<string, ModelError>()

  const addError = (error: ModelError): void => {
    const key = error.parts.map(symptomText).join('^')
    const known = errors.get(key)
    if (known) known.probability += error.probability * (1 - 2 * known.probability)
    else if (errors.set(key, error).size > CIRCUIT_LIMITS.errors)
      throw new InputError(
        `${fileName} has more than the limit of ${CIRCUIT_LIMITS.errors.toLocaleString('en-US')} distinct errors. Use a smaller code or fewer rounds.`
      )
  }
  const add = (symptoms: Symptom[], index: number, symptom: Symptom): void => {
    const { detectors } = (symptoms[index] = combined(symptoms[index], symptom))
    if (detectors.length > CIRCUIT_LIMITS.detectorsOfError) throw declared.tooManyDetectors(detectors[0])
  }
  // Where a qubit's Z is certain, a Z error does nothing. Whatever it would flip there has a random value.
  const checkCertain = (symptom: Symptom): void => {
    if (isSilent(symptom)) return
    const [detector] = symptom.detectors
    const observable = 31 - Math.clz32(symptom.observables)
    const [name, line] =
      detector === undefined
        ? [`observable L${observable}`, declared.observableLines[observable]]
        : [`detector D${detector}`, declared.detectorLines[detector]]
    throw errorAt(
      { fileName, line },
      `${name} is not deterministic: its value is random even without noise. Check its measurements, and the bases of the resets and measurements before them.`
    )
  }

  let count = circuit.measurements
  for (let index = circuit.steps.length - 1; index >= 0; index--) {
    const step = circuit.steps[index]
    switch (step.kind) {
      case 'H':
        ;[ofX[step.qubit], ofZ[step.qubit]] = [ofZ[step.qubit], ofX[step.qubit]]
        break
      case 'S':
        add(ofX, step.qubit, ofZ[step.qubit])
        break
      case 'CX':
        add(ofX, step.control, ofX[step.qubit])
        add(ofZ, step.qubit, ofZ[step.control])
        break
      case 'reset':
        checkCertain(ofZ[step.qubit])
        ofX[step.qubit] = NO_SYMPTOM
        break
      case 'feedback':
        add(misreads, count - step.lookback, ofX[step.qubit])
        break
      case 'sweep':
        sweepEffects[step.bit] = combined(sweepEffects[step.bit], ofX[step.qubit])
        break
      case 'measure': {
        const misread = misreads[--count]
        if (step.misread && !isSilent(misread)) addError({ probability: step.misread, parts: [misread] })
        if (step.qubit === PADDING) break
        checkCertain(ofZ[step.qubit])
        add(ofX, step.qubit, misread)
        flipsBefore[count] = ofX[step.qubit]
        break
      }
      case 'noise':
        errorsOf(step, ofX, ofZ, decompose).forEach(addError)
    }
  }
  ofZ.forEach(checkCertain)
  return { errors: [...errors.values()].reverse(), misreads, flipsBefore, sweepEffects }
}
