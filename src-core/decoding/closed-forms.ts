import { sum, times } from '../numerics/arrays'
import { logChoose, normalCdf } from '../numerics/special'

// The paper's results for the Gaussian readout without encoding errors.

/** ε, Eq. (S.3). */
export function gaussianSingleShotError(snr: number): number {
  return normalCdf(-Math.sqrt(snr))
}

/** ε_c, Eq. (S.5). An even N does no better than N − 1. */
export function majorityVoteError(singleShotError: number, qubits: number): number {
  const majority = Math.ceil(qubits / 2)
  const odd = 2 * majority - 1
  const chanceOf = (wrong: number): number =>
    Math.exp(
      logChoose(odd, wrong) + wrong * Math.log(singleShotError) + (odd - wrong) * Math.log1p(-singleShotError)
    )
  return sum(times(majority, (extra) => chanceOf(majority + extra)))
}

/** ε_c for large r, Eq. (S.6). */
export function majorityVoteErrorAtLargeSnr(snr: number, qubits: number): number {
  const majority = Math.ceil(qubits / 2)
  return Math.exp(
    logChoose(2 * majority - 1, majority) - (majority / 2) * (Math.log(2 * Math.PI * snr) + snr)
  )
}

/** ε_O, Eq. (S.7). */
export function gaussianSoftError(snr: number, qubits: number): number {
  return gaussianSingleShotError(qubits * snr)
}

/** ε_O for large r, Eq. (S.8). */
export function gaussianSoftErrorAtLargeSnr(snr: number, qubits: number): number {
  return Math.exp((-qubits * snr) / 2) / Math.sqrt(2 * Math.PI * qubits * snr)
}

/** N_O that matches an odd N_c for large r, Eq. (4). */
export function softQubitsAtLargeSnr(snr: number, thresholdedQubits: number): number {
  return (thresholdedQubits + 1) / 2 + ((thresholdedQubits - 1) / 2) * (Math.log(snr) / snr)
}

/** The η below which soft decoding keeps its advantage, Eq. (S.13); e^(−2r), Eq. (5), for large r. */
export function tolerableEncodingError(snr: number): number {
  return 1 / (1 + Math.exp(2 * snr))
}

export interface ClosedForms {
  tolerableEncodingError: number
  rows: {
    qubits: number
    thresholded: number
    thresholdedAtLargeSnr: number
    soft: number
    softAtLargeSnr: number
    matchingSoftQubits: number
  }[]
}

/** All of the above, for N = 1…maxQubits. At small r the large-r forms are capped at 1. */
export function closedForms(snr: number, maxQubits: number): ClosedForms {
  return {
    tolerableEncodingError: tolerableEncodingError(snr),
    rows: times(maxQubits, (n) => n + 1).map((qubits) => ({
      qubits,
      thresholded: majorityVoteError(gaussianSingleShotError(snr), qubits),
      thresholdedAtLargeSnr: Math.min(1, majorityVoteErrorAtLargeSnr(snr, qubits)),
      soft: gaussianSoftError(snr, qubits),
      softAtLargeSnr: Math.min(1, gaussianSoftErrorAtLargeSnr(snr, qubits)),
      matchingSoftQubits: softQubitsAtLargeSnr(snr, qubits - 1 + (qubits % 2))
    }))
  }
}
