import type { Analysis } from '../analysis'
import { SEED } from '../settings'
import type { History } from './result'

export const history: Analysis<{ seed: number }, History> = {
  title: 'History',
  action: 'Follow over time',
  manual: 'history.md',
  projectFormat: 4,
  standsAlone: true,
  data: {
    view: 'calibration',
    needs: ['state'],
    allows: ['qubit'],
    isOptional: true,
    keepsFilesApart: true,
    isSeries: true,
    // One data set has no history. The window starts from the calibrations that were made of several.
    suits: () => false
  },
  calibrations: { count: 'several', isOptional: true, label: 'Tick the runs. Without dates, oldest first.' },
  settings: { seed: { ...SEED, isCommandOnly: true } },
  command: {
    name: 'history',
    description:
      'follow calibration runs or chip files over time: what changed, why, and whether the cut holds'
  },
  remedies: { 'skipped-run': 'The other runs are compared without it.' },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
