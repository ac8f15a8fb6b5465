import type { Calibration } from '../../calibration/calibration'
import type { Analysis, Export } from '../analysis'
import { SYSTEM_TITLES, type SystemName } from './hardware/names'
import { SETTINGS, type CalibrateSettings } from './settings'

const FOR_AN_UPPER_BOUND = 'Quote the bound, or take more shots to measure the error.'

function unlessFromTraces({ traces }: Calibration): string | false {
  return !traces && 'only a calibration that was made from traces has integration weights'
}

function exportFor(system: SystemName): Export<Calibration> {
  return {
    label: `For ${SYSTEM_TITLES[system]}`,
    fileName: `readout-${system}`,
    extensions: ['json'],
    joinsQubits: true,
    formOf: {
      option: 'hardware',
      help: 'The control system that the hardware file is for.',
      label: "The cut, or a filter's weights, in that system's own names, signs and units"
    },
    content: async ({ result, calibrations }) =>
      (await import('./hardware')).hardwareFile(system, calibrations.length > 0 ? calibrations : [result])
  }
}

export const calibrate: Analysis<CalibrateSettings, Calibration> = {
  title: 'Calibration',
  action: 'Fit and compare',
  manual: 'calibrate.md',
  projectFormat: 1,
  isInOverview: true,
  data: { view: 'calibration', needs: ['state'], allows: ['qubit', 'readout', 'sweep', 'sweep'] },
  settings: SETTINGS,
  leadsTo: 'comparison',
  command: { name: 'fit', description: 'fit P(O|±) to calibration shots or histograms' },
  exports: {
    output: {
      label: 'Calibration as JSON',
      fileName: '*-calibration',
      extensions: ['json'],
      content: async ({ result }) => ({ body: (await import('./files')).calibrationToJson(result) })
    },
    chip: {
      label: 'All qubits as one chip file',
      fileName: 'chip',
      extensions: ['json'],
      isOfChip: true,
      content: async ({ calibrations }) => ({
        body: (await import('../../calibration/chip-file')).chipToJson(calibrations)
      })
    },
    lookup: {
      label: 'Lookup table from O to LLR',
      fileName: '*-lookup',
      extensions: ['csv'],
      content: async ({ result }) => ({ body: (await import('./files')).lookupCsv(result) })
    },
    thresholdFile: {
      label: 'Angle and threshold of I·cos + Q·sin',
      fileName: '*-threshold',
      extensions: ['json'],
      content: async ({ result }) => (await import('./files')).thresholdFile(result)
    },
    python: {
      label: 'Python module',
      // Python imports a module only by a plain name.
      fileName: 'readout',
      extensions: ['py'],
      isAlsoOfChip: true,
      content: async ({ result, calibrations }) => {
        const { chipModule, pythonModule } = await import('./python')
        return { body: result ? pythonModule(result) : chipModule(calibrations) }
      }
    },
    weights: {
      label: 'Integration weights',
      fileName: '*-weights',
      extensions: ['csv', 'npy'],
      unless: unlessFromTraces,
      content: async ({ result, extension }) =>
        (await import('./weights-file')).weightsFile(result, extension)
    },
    weightsTable: {
      label: 'Weights as a plain table',
      fileName: '*-weights-table',
      extensions: ['csv'],
      unless: unlessFromTraces,
      content: async ({ result }) => (await import('./weights-file')).weightsTable(result)
    },
    ...Object.fromEntries(
      (Object.keys(SYSTEM_TITLES) as SystemName[]).map((system) => [system, exportFor(system)])
    )
  },
  remedies: {
    indistinguishable: null,
    'already-thresholded': null,
    'few-shots': null,
    'no-overlap': FOR_AN_UPPER_BOUND,
    'no-errors-in-one-state': FOR_AN_UPPER_BOUND,
    clipped: null,
    misfit: 'Quote only errors that are counted on held-out shots, and not the fitted curves.',
    'tail-misfit': 'Calibrate with more shots before you rely on its posteriors.',
    'physical-misfit': 'Use the causes as a guide, and measure one separately before you quote it.',
    'physical-ambiguous': null,
    leakage: 'To find the cause, lower the readout power, or add shots prepared in the third level.',
    drift: null,
    unlabelled: 'To count the errors, calibrate with shots prepared in each state.',
    'rival-solutions': null,
    'no-filter': null,
    'herald-depends-on-state': null,
    'herald-rejects-most': null
  },
  examples: {
    transmon: { title: 'Transmon', summary: 'IQ shots with decay and leakage' },
    ion: { title: 'Trapped ion', summary: 'Photon counts, dark and bright' },
    spin: { title: 'Spin qubit', summary: 'Histograms of a peak signal' },
    'transmon-traces': {
      title: 'Transmon traces',
      summary: 'Raw I and Q with ring-up and decay',
      choices: { timeAxis: 1, sampleTime: 20e-9 }
    },
    'spin-traces': {
      title: 'Spin traces',
      summary: 'Raw pulses from tunnelling',
      choices: { timeAxis: 1, sampleTime: 10e-6 }
    },
    'amplitude-sweep': {
      title: 'Amplitude sweep',
      summary: 'Find the best readout setting',
      choices: { by: 'amplitude' }
    }
  },
  schema: async () => ({ schema: (await import('../../calibration/calibration-file')).calibrationSchema }),
  presentation: () => import('./presentation'),
  run: () => import('./run'),
  tasks: () => import('./tasks')
}
