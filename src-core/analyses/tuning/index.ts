import type { Analysis } from '../analysis'
import type { Tuning } from './result'

/** It comes with the calibration of a swept readout setting. */
export const tuning: Analysis<object, Tuning> = {
  title: 'Best setting',
  action: 'Rank the settings',
  manual: 'choose-a-setting.md',
  projectFormat: 3,
  sumsUp: 'points',
  settings: {},
  remedies: { 'best-at-edge': null },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  tasks: () => import('./tasks')
}
