import type { Analysis } from '../analysis'
import { BEST_CUT_FILE, bestCutJson } from '../compare/best-cut-file'
import { requestOf } from '../compare/settings'
import type { ModelRun } from './result'
import { SETTINGS, type ModelSettings } from './settings'

export const model: Analysis<ModelSettings, ModelRun> = {
  title: 'Model run',
  action: 'Explore a model readout',
  manual: 'window.md#the-papers-readouts',
  projectFormat: 1,
  standsAlone: true,
  calibrations: { count: 'one', isOptional: true, label: 'Overlay a calibration' },
  settings: SETTINGS,
  settingsOf: ({ ideal: { kind, binning, ...ideal }, comparison }) => ({
    ...ideal,
    ...requestOf(comparison),
    readout: kind,
    binTime: binning?.binTime,
    binCount: binning?.bins
  }),
  follows: 'controls',
  command: { name: 'compare', chosenBy: { readout: null } },
  exports: {
    bestCutFile: {
      ...BEST_CUT_FILE,
      unless: ({ comparison }) => !comparison.bestCut && 'the comparison has no best cut',
      content: async ({ result }) => ({ body: bestCutJson(result.comparison, { names: ['O'], unit: '' }) })
    }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
