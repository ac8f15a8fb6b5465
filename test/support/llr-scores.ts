// Scores of LLRs on labelled shots, by direct sums that share no code with the decoders.
import { STATES } from '../../src-core/values'

function meanOverStates(llrs, scoreOf) {
  const [minus, plus] = STATES.map((state) =>
    scoreOf(llrs[state].map((llr) => (state === 'plus' ? llr : -llr)))
  )
  return (minus + plus) / 2
}

/** The mean of log₂(1 + e^(∓LLR)) with equal priors. */
export function logLossOf(llrs) {
  return meanOverStates(
    llrs,
    (votes) => votes.reduce((total, vote) => total + Math.log2(1 + Math.exp(-vote)), 0) / votes.length
  )
}

/** The error of summing the LLRs of `qubits` independent draws from the shots. A tie counts half. */
export function repetitionErrorOf(llrs, qubits, halfCells = 1000) {
  return meanOverStates(llrs, (votes) => {
    const step = votes.reduce((most, vote) => Math.max(most, Math.abs(vote)), 1e-9) / halfCells
    const one = new Float64Array(2 * halfCells + 1)
    for (const vote of votes) one[halfCells + Math.round(vote / step)] += 1 / votes.length
    let law = one
    for (let n = 1; n < qubits; n++) {
      const next = new Float64Array(law.length + one.length - 1)
      for (let j = 0; j < one.length; j++) {
        if (one[j] > 0) for (let i = 0; i < law.length; i++) next[i + j] += law[i] * one[j]
      }
      law = next
    }
    const zero = qubits * halfCells
    return law.subarray(0, zero).reduce((total, p) => total + p, law[zero] / 2)
  })
}
