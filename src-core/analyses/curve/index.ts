import { TABLE_FORMATS } from '../../presentation/columns'
import type { Analysis } from '../analysis'
import type { Curve } from './result'
import { SETTINGS, type CurveRequest } from './settings'
import { parametersTable, pointsTable } from './tables'

export const curve: Analysis<CurveRequest, Curve> = {
  title: 'Curve fit',
  action: 'Fit a curve',
  manual: 'curves.md',
  projectFormat: 4,
  isInOverview: true,
  // A second swept axis tells interleaved benchmarking from its reference.
  data: {
    view: 'estimation',
    needs: ['sweep'],
    allows: ['qubit', 'sequence', 'sweep'],
    suits: ({ joint }) => !joint
  },
  calibrations: { count: 'each-qubit', isOptional: true },
  settings: SETTINGS,
  command: {
    name: 'curve',
    description: 'fit T₁, echo, Ramsey, Rabi, benchmarking or a formula to the single shots of a sweep'
  },
  exports: {
    output: {
      label: 'Points and fit as CSV or NumPy',
      fileName: '*-curve',
      extensions: TABLE_FORMATS,
      content: async ({ result }) => ({ body: pointsTable(result) })
    },
    parametersFile: {
      label: 'Parameters as CSV or NumPy',
      fileName: '*-parameters',
      extensions: TABLE_FORMATS,
      content: async ({ result }) => ({ body: parametersTable(result) })
    }
  },
  remedies: {
    'curve-misfit': null,
    'curve-no-signal': null,
    'curve-undetermined': null,
    'curve-ambiguous': null
  },
  examples: {
    t1: { title: 'T₁ decay', summary: 'From single shots to the lifetime', calibratedBy: 'transmon' }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
