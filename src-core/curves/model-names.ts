/** The models that can be chosen by name, for menus and settings. This file imports none of the fitting code. */
export const MODEL_TITLES = {
  t1: 'T₁ decay',
  echo: 'Echo',
  ramsey: 'Ramsey fringe',
  'ramsey-two-tones': 'Ramsey fringe with two tones',
  rabi: 'Rabi oscillation',
  rb: 'Randomized benchmarking',
  'rb-interleaved': 'Interleaved randomized benchmarking',
  lorentzian: 'Lorentzian line'
} as const

export type ModelName = keyof typeof MODEL_TITLES

export const MODEL_NAMES = Object.keys(MODEL_TITLES) as [ModelName, ...ModelName[]]
