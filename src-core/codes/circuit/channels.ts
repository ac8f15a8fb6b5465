import { coverOf, isEdge } from '../decompose'
import { combined, isSilent, NO_SYMPTOM, symptomText, type ModelError, type Symptom } from '../error-model'
import { PAULI, type Fault, type NoiseStep } from './circuit'

/**
 * The probabilities of independent X, Y and Z errors that make up a one-qubit channel, if there are any.
 * Each error of probability p shrinks the two axes of the Bloch vector that it flips by 1 − 2p.
 */
function independentRates(faults: Fault[]): number[] | undefined {
  const total = faults.reduce((sum, { probability }) => sum + probability, 0)
  const shrinking = faults.map(({ probability }) => 1 - 2 * (total - probability))
  const product = shrinking[0] * shrinking[1] * shrinking[2]
  const rates = shrinking.map((own) => (1 - Math.sqrt(product) / own) / 2)
  if (!shrinking.every((own) => own > 0) || rates.some((rate) => rate < -1e-14)) return undefined
  return rates.map((rate) => (rate < 1e-14 ? 0 : rate))
}

/** The probability of each fault as an independent error, where the channel can be written so exactly. */
function exactRates({ channel, faults }: NoiseStep): number[] | undefined {
  if (faults.length === 1) return [faults[0].probability]
  if (channel === 'pauli' && faults.length === 3) return independentRates(faults)
  if (channel !== 'depolarising') return undefined
  // Each Pauli operator anticommutes with half of all, and the channel shrinks it by 1 − size · p.
  const size = faults.length + 1
  const rate = -Math.expm1((Math.log1p(-Math.min(1, size * faults[0].probability)) * 2) / size) / 2
  return faults.map(() => rate)
}

/**
 * Splits a symptom into those of other Pauli errors on the same qubits, with as few pairs of detectors as can be.
 * So a Y error falls into its X and Z parts even at a corner, where together they flip only two detectors:
 * an edge between those would join the graphs of the two bases.
 */
function splitter(symptoms: Symptom[]): (symptom: Symptom) => Symptom[] {
  const edges = symptoms.filter(isEdge)
  const edgesAt = (detector: number): Symptom[] => edges.filter((edge) => edge.detectors[0] === detector)
  return (symptom) => {
    for (let pairs = 0; symptom.detectors.length > 1 && pairs <= 2; pairs++) {
      const cover = coverOf(symptom, edgesAt, pairs)
      if (cover) return cover
    }
    return [symptom]
  }
}

/**
 * A channel as independent errors, given what X and Z flip on each qubit. Faults that exclude each other and have
 * no exact independent form are taken as independent, as in Stim, which is right to first order in their probabilities.
 */
export function errorsOf(step: NoiseStep, ofX: Symptom[], ofZ: Symptom[], decompose: boolean): ModelError[] {
  const byPauli = step.qubits.map((qubit) => [
    NO_SYMPTOM,
    ofX[qubit],
    ofZ[qubit],
    combined(ofX[qubit], ofZ[qubit])
  ])
  const symptoms = step.faults.map(({ paulis }) =>
    paulis.reduce((sum, pauli, i) => combined(sum, byPauli[i][pauli]), NO_SYMPTOM)
  )
  const isY = step.channel === 'flip' && step.faults[0].paulis[0] === PAULI.Y
  const partsOf = splitter(!decompose || step.channel === 'correlated' ? [] : isY ? byPauli[0] : symptoms)
  const rates = exactRates(step)
  const errors = new Map<string | number, ModelError>()
  symptoms.forEach((symptom, i) => {
    const probability = rates?.[i] ?? step.faults[i].probability
    if (probability === 0 || isSilent(symptom)) return
    const key = rates ? i : symptomText(symptom)
    errors.set(key, {
      probability: probability + (errors.get(key)?.probability ?? 0),
      parts: partsOf(symptom)
    })
  })
  return [...errors.values()]
}
