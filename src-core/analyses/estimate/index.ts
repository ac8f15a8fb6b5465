import { TABLE_FORMATS } from '../../presentation/columns'
import type { Analysis } from '../analysis'
import type { Estimation } from './result'
import { SETTINGS, type EstimateRequest } from './settings'
import { estimatesTable } from './table'

export const estimate: Analysis<EstimateRequest, Estimation> = {
  title: 'Estimate',
  action: 'Estimate',
  manual: 'apply.md#estimate-a-population',
  projectFormat: 1,
  data: { view: 'estimation', needs: [], allows: ['qubit', 'sweep'], suits: ({ joint }) => !joint },
  calibrations: { count: 'each-qubit' },
  settings: SETTINGS,
  command: {
    name: 'estimate',
    description: 'estimate ⟨σz⟩, three levels or several qubits, at one point or along a sweep'
  },
  exports: {
    output: {
      label: 'Table as CSV or NumPy',
      fileName: '*-estimates',
      extensions: TABLE_FORMATS,
      content: async ({ result }) => ({ body: estimatesTable(result) })
    }
  },
  remedies: {
    'beyond-calibration': null,
    'relative-to-calibration': null,
    'preparation-removed': 'State this assumption when you quote the result.'
  },
  examples: {
    rabi: {
      title: 'Rabi sweep',
      summary: 'Transmon shots by pulse length',
      calibratedBy: 'transmon',
      choices: { by: 'duration' }
    }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
