import { RANGES } from '../../limits'
import { HELP } from '../../presentation/glossary'
import { ENCODING_ERROR, flagSetting, numberSetting, readSettings, SEED, type SettingsOf } from '../settings'

/** These are stored with a comparison. */
const OF_THE_COMPARISON = {
  target: numberSetting({
    label: 'Target error',
    help: HELP.target,
    range: RANGES.target,
    default: 1e-3,
    slider: { span: [1e-12, 0.1] }
  }),
  encodingError: ENCODING_ERROR,
  maxQubits: numberSetting({
    label: 'Largest N',
    help: 'The number of qubits in the largest repetition code.',
    range: RANGES.maxQubits,
    default: 9,
    slider: { span: [1, 40], step: 1 }
  }),
  s0: numberSetting({
    label: 'True ⟨σz⟩',
    help: HELP.s0,
    range: RANGES.s0,
    default: 0,
    slider: { span: [-0.95, 0.95], step: 0.05 }
  }),
  seed: SEED
}

export const SETTINGS = {
  ...OF_THE_COMPARISON,
  trials: numberSetting({
    label: 'Monte Carlo trials',
    help: 'Also simulate this many records, as a check.',
    placeholder: 'none',
    option: 'simulate',
    range: RANGES.trials,
    default: undefined,
    isSlow: true
  }),
  simulateEstimators: flagSetting({
    label: 'Simulate the estimators',
    help: 'With Monte Carlo trials: also simulate the estimators on records of 100 shots.',
    unless: ({ entered }) => !entered.trials && 'nothing is simulated'
  })
}

export type CompareSettings = SettingsOf<typeof OF_THE_COMPARISON>
export type CompareRequest = SettingsOf<typeof SETTINGS>

export const DEFAULT_COMPARE = readSettings<CompareSettings>(OF_THE_COMPARISON, {})

export function storedSettings({
  maxQubits,
  encodingError,
  target,
  s0,
  seed
}: CompareSettings): CompareSettings {
  return { maxQubits, encodingError, target, s0, seed }
}

/** What was asked for, going by a stored comparison. */
export function requestOf(comparison: {
  settings: CompareSettings
  trials?: number
  finiteMse?: object
}): CompareRequest {
  const { settings, trials, finiteMse } = comparison
  return { ...settings, trials, simulateEstimators: finiteMse !== undefined }
}
