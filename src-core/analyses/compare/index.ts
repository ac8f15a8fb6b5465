import type { Analysis } from '../analysis'
import { BEST_CUT_FILE, bestCutJson } from './best-cut-file'
import type { Comparison } from './result'
import { requestOf, SETTINGS, type CompareRequest } from './settings'

export const compare: Analysis<CompareRequest, Comparison> = {
  title: 'Comparison',
  action: 'Compare the decoders',
  manual: 'compare.md',
  projectFormat: 1,
  isInOverview: true,
  calibrations: { count: 'one' },
  settings: SETTINGS,
  settingsOf: requestOf,
  follows: 'changes',
  command: {
    name: 'compare',
    description:
      "compare soft decoding with thresholding, on data, a calibration or one of the paper's readouts"
  },
  exports: {
    bestCutFile: {
      ...BEST_CUT_FILE,
      unless: ({ bestCut }) => !bestCut && 'the comparison has no best cut',
      content: async ({ result, calibrations }) => ({ body: bestCutJson(result, calibrations[0].signal) })
    }
  },
  remedies: {
    'no-gain': 'Keep your threshold, or take more shots to resolve a small gain.',
    'too-few-shots-for-target': 'Take those shots, or raise the target.',
    'near-boundary': 'Compare further from ±1, or check these figures by simulation.'
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
