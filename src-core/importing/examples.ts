import type { MappingChoices, Purpose } from './mapping'

export interface Example {
  title: string
  summary: string
  purpose: Purpose
  choices?: MappingChoices
  /** The example whose calibration this one is decoded with. */
  calibratedBy?: 'transmon' | 'spin'
  repeated?: boolean
}

/** All are simulated, by scripts/examples.ts or, for traces, when they are opened. */
export const EXAMPLES = {
  transmon: { title: 'Transmon', summary: 'IQ shots with decay and leakage', purpose: 'calibration' },
  ion: { title: 'Trapped ion', summary: 'Photon counts, dark and bright', purpose: 'calibration' },
  spin: { title: 'Spin qubit', summary: 'Histograms of a peak signal', purpose: 'calibration' },
  'transmon-traces': {
    title: 'Transmon traces',
    summary: 'Raw I and Q with ring-up and decay',
    purpose: 'calibration',
    choices: { timeAxis: 1, sampleTime: 20e-9 }
  },
  'spin-traces': {
    title: 'Spin traces',
    summary: 'Raw pulses from tunnelling',
    purpose: 'calibration',
    choices: { timeAxis: 1, sampleTime: 10e-6 }
  },
  'repetition-code': {
    title: 'Repetition code',
    summary: 'Records of five spin qubits',
    purpose: 'records',
    calibratedBy: 'spin'
  },
  'repeated-readout': {
    title: 'Repeated readout',
    summary: 'Four readouts of one transmon',
    purpose: 'records',
    calibratedBy: 'transmon',
    repeated: true
  },
  rabi: {
    title: 'Rabi sweep',
    summary: 'Transmon shots by pulse length',
    purpose: 'estimation',
    calibratedBy: 'transmon',
    choices: { by: 'duration' }
  },
  'amplitude-sweep': {
    title: 'Amplitude sweep',
    summary: 'Find the best readout setting',
    purpose: 'calibration',
    choices: { by: 'amplitude' }
  },
  'two-qubits': {
    title: 'Two qubits',
    summary: 'Parity, with calibration points',
    purpose: 'estimation',
    choices: { joint: true, by: 'phase', calibrationPoints: [[-2], [-1]] }
  }
} satisfies Record<string, Example>

export type ExampleName = keyof typeof EXAMPLES
export const EXAMPLE_NAMES = Object.keys(EXAMPLES) as ExampleName[]

export function examplePath(name: ExampleName): string {
  return `resources/examples/simulated-${name}.csv`
}
