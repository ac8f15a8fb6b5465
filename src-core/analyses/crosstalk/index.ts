import type { Analysis } from '../analysis'
import type { Crosstalk } from './result'

/** It comes with the calibration of qubits that were read together. */
export const crosstalk: Analysis<object, Crosstalk> = {
  title: 'Crosstalk',
  action: 'Check for crosstalk',
  manual: 'calibrate.md#check-for-crosstalk',
  projectFormat: 3,
  sumsUp: 'qubits',
  settings: {},
  remedies: { crosstalk: null },
  schema: () => import('./result'),
  presentation: () => import('./sheet'),
  tasks: () => import('./tasks')
}
