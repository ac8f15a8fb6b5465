import { TABLE_FORMATS } from '../../presentation/columns'
import type { Analysis, Export } from '../analysis'
import type { DecodedRows, RecordFile } from './files'
import type { Decoding } from './result'
import { SETTINGS, type DecodeRequest } from './settings'

function recordFile(file: RecordFile, label: string, fileName: string): Export<Decoding> {
  return {
    label,
    fileName,
    extensions: TABLE_FORMATS,
    isOfRows: true,
    content: async ({ rows, extension }) => ({
      body: (await import('./files')).recordFile(rows as DecodedRows, file, extension)
    })
  }
}

export const decode: Analysis<DecodeRequest, Decoding> = {
  title: 'Decoded records',
  action: 'Decode',
  manual: 'apply.md#decode-records',
  projectFormat: 1,
  data: {
    view: 'records',
    needs: [],
    allows: ['qubit', 'readout', 'state'],
    suits: ({ content, herald, joint, calibrationPoints }) =>
      content !== 'histogram' && !herald && !joint && !calibrationPoints
  },
  calibrations: { count: 'each-qubit' },
  settings: SETTINGS,
  command: { name: 'decode', description: 'decode records both ways' },
  exports: {
    output: { ...recordFile('decisions', 'Decisions as CSV or NumPy', '*-decoded'), printedAs: 'decoded' },
    flipProbabilities: recordFile(
      'flipProbabilities',
      'Flip probabilities as CSV or NumPy',
      '*-flip-probabilities'
    ),
    softBits: recordFile('softBits', 'Soft bits as CSV or NumPy', '*-soft-bits')
  },
  remedies: {
    'missing-outcomes': 'If you expected none, look for empty cells in the file.',
    'unbalanced-labels': 'To get it, decode about as many records of each state.',
    'prediction-mismatch': 'Quote the measured error, and not the predicted one.',
    overconfident: null,
    'shared-preparation': 'To lower it, improve the reset or the preparing pulse.',
    'undetermined-flips': 'Take more or longer records, or give the chances of a flip if you know them.'
  },
  examples: {
    'repetition-code': {
      title: 'Repetition code',
      summary: 'Records of five spin qubits',
      calibratedBy: 'spin'
    },
    'repeated-readout': {
      title: 'Repeated readout',
      summary: 'Four readouts of one transmon',
      calibratedBy: 'transmon',
      settings: { repeated: true }
    }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
