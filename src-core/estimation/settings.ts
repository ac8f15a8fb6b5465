export interface EstimateSettings {
  removePreparationError: boolean
  /** Report s = P(−) − P(+), so that |0⟩ gives +1. */
  flipSign: boolean
  /** Estimate the populations of 0, 1 and 2, and not ⟨σz⟩. */
  levels?: 3
  /** For a joint estimate: the qubits of each correlator, counted from 1. */
  correlators?: number[][]
}

export const DEFAULT_ESTIMATE: EstimateSettings = { removePreparationError: false, flipSign: false }
