import { TABLE_FORMATS } from '../../presentation/columns'
import type { Analysis } from '../analysis'
import type { CodeRows } from './files'
import type { CodeDecoding } from './result'
import { SETTINGS, type CodeRequest } from './settings'

export const qec: Analysis<CodeRequest, CodeDecoding> = {
  title: 'Logical error',
  action: 'Decode a code',
  actionWithoutData: 'Forecast a code',
  manual: 'codes.md',
  projectFormat: 4,
  data: {
    view: 'records',
    needs: [],
    allows: ['qubit', 'readout'],
    isOptional: true,
    keepsFilesApart: true,
    takesBits: true,
    suits: ({ content, herald, joint, calibrationPoints }) =>
      content !== 'histogram' && !herald && !joint && !calibrationPoints
  },
  calibrations: { count: 'each-qubit', isOptional: true },
  settings: SETTINGS,
  command: {
    name: 'qec',
    description: 'decode a Stim circuit’s shots by matching, both ways, or forecast a code from a readout'
  },
  exports: {
    output: {
      label: 'Decoded shots as CSV or NumPy',
      fileName: '*-decoded',
      extensions: TABLE_FORMATS,
      isOfRows: true,
      content: async ({ rows }) => ({ body: (await import('./files')).shotTable(rows as CodeRows) })
    }
  },
  remedies: {
    'detection-rates':
      "Check that the circuit is the one that was run, the order of the measurements, and the sweep bits. If they are right, bring the circuit's noise closer to the device's."
  },
  examples: {
    'code-rounds': {
      title: 'Code of three rounds',
      summary: 'Matching with analog outcomes',
      calibratedBy: 'transmon',
      settings: { code: 'repetition', distance: '3', noise: 0.003 }
    }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
