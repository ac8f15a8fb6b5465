import { ESTIMATORS } from '../../estimation/estimators'
import type { Figure } from '../../presentation/figure'
import type { Sheet } from '../../presentation/sheet'
import type { Presentation } from '../analysis'
import type { PaperFigure } from './result'
import { codeFigures, mseAgainstSnrFigure } from './performance-figures'
import { PRESET_TITLES, type PresetName } from './preset-names'
import { publishedAgainstComputed, publishedTables, READOUT_KINDS } from './published'
import { likelihoodRatioFigure, peakFigures, traceFigure } from './readout-figures'

const FIGURES: Record<PresetName, (seed: number) => Figure[]> = {
  'fig-1': () => peakFigures(10).slice(0, 1),
  'fig-2': (seed) =>
    READOUT_KINDS.map((kind) => mseAgainstSnrFigure(kind, ['thresholdedAverage', 'softDecoded'], seed)),
  'fig-s1': (seed) => [traceFigure(seed)],
  'fig-s2': () => [2, 10].flatMap(peakFigures),
  'fig-s3': () => [likelihoodRatioFigure()],
  'fig-s4': () => codeFigures('gaussian'),
  'fig-s5': () => codeFigures('peak'),
  'fig-s6': (seed) => READOUT_KINDS.map((kind) => mseAgainstSnrFigure(kind, ESTIMATORS, seed)),
  'table-s1': () => []
}

/** One of the paper's figures or its table, computed afresh. */
export function presetSheet(name: PresetName, seed: number): Sheet {
  return {
    headline: PRESET_TITLES[name],
    warnings: [],
    facts: [],
    figures: FIGURES[name](seed).map((figure, panel, all) => ({
      ...figure,
      id: name + (all.length > 1 ? 'abcd'[panel] : '')
    })),
    tables: name === 'table-s1' ? publishedTables(publishedAgainstComputed()) : []
  }
}

export const presentation: Presentation<PaperFigure> = {
  sheet: ({ value: { settings } }) => presetSheet(settings.figure, settings.seed),
  glance: () => ({ figure: '' }),
  methods: () => ["The paper's figures were computed afresh from its model readouts."]
}
