import type { Analysis } from '../analysis'
import type { SideBySide } from './result'

export const sideBySide: Analysis<object, SideBySide> = {
  title: 'Side by side',
  action: 'Compare calibrations',
  manual: 'compare.md#compare-calibrations',
  projectFormat: 3,
  standsAlone: true,
  sumsUp: 'calibrations',
  calibrations: {
    count: 'several',
    label: 'Tick two to six. The first that you tick is the reference. For more runs, use Follow over time.'
  },
  settings: {},
  remedies: { 'same-shots': null },
  schema: () => import('./result'),
  presentation: () => import('./sheet'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
