export const PRESET_TITLES = {
  'fig-1': 'Fig. 1: thresholding erases information',
  'fig-2': 'Fig. 2: estimating ⟨σz⟩',
  'fig-s1': 'Fig. S.1: the peak signal',
  'fig-s2': 'Fig. S.2: peak-signal distributions',
  'fig-s3': 'Fig. S.3: the likelihood ratio with encoding errors',
  'fig-s4': 'Fig. S.4: repetition code, Gaussian readout',
  'fig-s5': 'Fig. S.5: repetition code, peak signal',
  'fig-s6': 'Fig. S.6: the soft average',
  'table-s1': 'Table S.1: published against computed'
}

export type PresetName = keyof typeof PRESET_TITLES
export const PRESET_NAMES = Object.keys(PRESET_TITLES) as PresetName[]
