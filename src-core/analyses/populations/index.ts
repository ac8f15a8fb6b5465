import { TABLE_FORMATS } from '../../presentation/columns'
import type { Analysis } from '../analysis'
import { populationsTable } from './quantities'
import type { Populations } from './result'
import { SETTINGS, type PopulationsRequest } from './settings'

export const populations: Analysis<PopulationsRequest, Populations> = {
  title: 'Populations',
  action: 'Estimate populations',
  manual: 'apply.md#three-levels-or-several-qubits',
  projectFormat: 3,
  data: { view: 'estimation', needs: [], allows: ['qubit', 'sweep'] },
  calibrations: { count: 'each-qubit' },
  settings: SETTINGS,
  settingsOf: ({ settings }) => ({ ...settings, levels: String(settings.levels ?? 2) }),
  command: { name: 'estimate', chosenBy: { joint: null, levels: '3' } },
  exports: {
    output: {
      label: 'Table as CSV or NumPy',
      fileName: '*-estimates',
      extensions: TABLE_FORMATS,
      content: async ({ result }) => ({ body: populationsTable(result) })
    }
  },
  examples: {
    'two-qubits': {
      title: 'Two qubits',
      summary: 'Parity, with calibration points',
      choices: { joint: true, by: 'phase', calibrationPoints: [[-2], [-1]] }
    }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
