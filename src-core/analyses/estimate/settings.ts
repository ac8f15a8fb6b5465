import { flagSetting, SEED, type SettingsOf, QUBIT_NAMES } from '../settings'

export const SETTINGS = {
  removePreparationError: flagSetting({
    label: 'Remove preparation error',
    help: "Assume that calibration shots in the other state's peak were prepared wrongly, and that the experiment does not share that error."
  }),
  flipSign: flagSetting({ label: '|0⟩ gives +1', help: 'Report s = P(−) − P(+) instead of P(+) − P(−).' }),
  qubitNames: QUBIT_NAMES,
  /** Only a fit of calibration points draws random numbers. */
  seed: { ...SEED, isCommandOnly: true }
}

export type EstimateRequest = SettingsOf<typeof SETTINGS>
