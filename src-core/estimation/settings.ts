export interface EstimateSettings {
  removePreparationError: boolean
  /** Report s = P(−) − P(+), so that |0⟩ gives +1. */
  flipSign: boolean
}

export const DEFAULT_ESTIMATE: EstimateSettings = { removePreparationError: false, flipSign: false }
