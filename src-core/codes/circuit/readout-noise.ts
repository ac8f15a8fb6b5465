import { PADDING, PAULI, type Circuit, type NoiseFound, type ReadoutNoise, type Step } from './circuit'

function summary(rates: number[]): NoiseFound {
  const present = rates.filter((rate) => rate > 0)
  return { count: present.length, mean: present.reduce((sum, rate) => sum + rate / present.length, 0) }
}

/**
 * Finds the misreading that a circuit states itself, and gives the steps without it if `isRemoved`.
 * Google's circuits and Stim's generated ones write it as a flip directly before a measurement without a probability.
 */
export function readoutNoiseOf(
  circuit: Circuit,
  isRemoved: boolean
): { steps: Step[]; readoutNoise: ReadoutNoise } {
  const steps: (Step | null)[] = [...circuit.steps]
  const found = {
    inMeasurements: [] as number[],
    beforeMeasurements: [] as number[],
    keptFlips: [] as number[]
  }
  const rates: number[] = []
  // The indices of the last two steps on each qubit. The start of the circuit, −1, acts as a reset.
  const last = new Int32Array(circuit.qubits).fill(-1)
  const lastButOne = last.slice()
  circuit.steps.forEach((step, index) => {
    if (step.kind === 'measure' && step.label === PADDING) rates.push(0)
    else if (step.kind === 'measure') {
      const before = circuit.steps[last[step.qubit]]
      const fault =
        before?.kind === 'noise' && before.channel === 'flip' && step.label >= 0 ? before.faults[0] : null
      const flip = fault && ![PAULI.I, step.basis].includes(fault.paulis[0]) ? fault.probability : 0
      const isPreparation = (circuit.steps[lastButOne[step.qubit]]?.kind ?? 'reset') === 'reset'
      const isMisread = flip > 0 && step.misread === null && !isPreparation
      found.inMeasurements.push(step.misread ?? 0)
      found[isMisread ? 'beforeMeasurements' : 'keptFlips'].push(flip)
      rates.push(isMisread ? flip : (step.misread ?? 0))
      if (isMisread) steps[last[step.qubit]] = null
      if (step.misread !== null) steps[index] = { ...step, misread: null }
    }
    for (const qubit of qubitsOf(step)) {
      lastButOne[qubit] = last[qubit]
      last[qubit] = index
    }
  })
  return {
    steps: isRemoved ? steps.filter((step) => step !== null) : circuit.steps,
    readoutNoise: {
      isRemoved,
      inMeasurements: summary(found.inMeasurements),
      beforeMeasurements: summary(found.beforeMeasurements),
      keptFlips: summary(found.keptFlips),
      rates
    }
  }
}

/** The qubits that a step acts on, apart from the change of basis within a measurement or a reset. */
function qubitsOf(step: Step): number[] {
  if (step.kind === 'noise') return step.qubits
  if (step.kind === 'CX') return [step.control, step.qubit]
  if (!('qubit' in step) || step.qubit === PADDING) return []
  return 'isChangeOfBasis' in step && step.isChangeOfBasis ? [] : [step.qubit]
}
