import { TABLE_FORMATS } from '../../presentation/columns'
import type { Analysis } from '../analysis'
import type { Tomography } from './result'
import { SETTINGS, type TomographyRequest } from './settings'
import { densityTable, expectationsTable } from './tables'

export const tomography: Analysis<TomographyRequest, Tomography> = {
  title: 'Tomography',
  action: 'Reconstruct the state',
  manual: 'tomography.md',
  projectFormat: 4,
  // The points of a sweep can be the bases.
  data: {
    view: 'estimation',
    needs: [],
    allows: ['qubit', 'basis', 'sweep', 'sweep'],
    suits: ({ basis, joint, by }) => Boolean(basis ?? (joint && by))
  },
  calibrations: { count: 'each-qubit' },
  settings: SETTINGS,
  command: {
    name: 'tomography',
    description: 'reconstruct the state of one to four qubits, with its fidelity, purity and concurrence'
  },
  exports: {
    output: {
      label: 'Density matrix as CSV or NumPy',
      fileName: '*-density',
      extensions: TABLE_FORMATS,
      content: async ({ result }) => ({ body: densityTable(result) })
    },
    expectations: {
      label: 'Pauli expectations as CSV or NumPy',
      fileName: '*-expectations',
      extensions: TABLE_FORMATS,
      content: async ({ result }) => ({ body: expectationsTable(result) })
    }
  },
  remedies: { 'tomography-misfit': 'Check the bases, the order of the qubits and the calibrations.' },
  examples: {
    tomography: {
      title: 'Tomography',
      summary: 'An entangled pair in nine bases',
      choices: { basis: ['basis'], calibrationPoints: [[-2], [-1]] },
      settings: { target: '00+i11' }
    }
  },
  schema: () => import('./result'),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
