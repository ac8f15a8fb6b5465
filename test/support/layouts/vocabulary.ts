// What labs call things.

export const STATE_LABELS = [
  ...[0, 0, 0, 0].map(() => [0, 1]),
  [-1, 1],
  ['g', 'e'],
  ['G', 'E'],
  ['ground', 'excited'],
  ['|0>', '|1>'],
  ['dark', 'bright'],
  ['down', 'up'],
  ['S', 'T'],
  ['False', 'True'],
  ['I', 'X'],
  ['idle', 'x180'],
  ['even', 'odd'],
  ['empty', 'loaded']
]
export const STATE_COLUMNS = [
  ...['state', 'state', 'prepared_state', 'prep', 'label', 'init_state', 'Prepared State', 'qubit_state'],
  ...['pi_pulse', 'target', 'gate', 'spin']
]
export const STATES_IN_NAMES = [
  ...[0, 0, 0].map(() => ['g', 'e']),
  ['0', '1'],
  ['state0', 'state1'],
  ['prep_0', 'prep_1'],
  ['ground', 'excited'],
  ['dark', 'bright'],
  ['down', 'up'],
  ['off', 'on'],
  ['nopi', 'pi'],
  ['ref', 'x180']
]
export const CHANNELS = {
  real: ['signal', 'O', 'voltage', 'I_rot', 'V_rf', 'current', 'peak_height', 'demod'].map((name) => [name]),
  counts: ['counts', 'photons', 'pmt_counts', 'n_photons', 'roi_sum', 'fluorescence'].map((name) => [name]),
  iq: [
    ...[0, 0, 0].map(() => ['I', 'Q']),
    ['i', 'q'],
    ['re', 'im'],
    ['real', 'imag'],
    ['avgi', 'avgq'],
    ['I_data', 'Q_data'],
    ['X', 'Y'],
    ['ch1', 'ch2']
  ],
  polar: [
    ['magnitude', 'phase'],
    ['amp', 'phase'],
    ['R', 'theta'],
    ['abs', 'angle']
  ],
  whole: ['data', 'iq', 'S21', 'memory', 'shots', 'signal', 'results'].map((name) => [name])
}
export const QUBIT_COLUMNS = ['qubit', 'qubit', 'qubit', 'qubit_id', 'site', 'ion', 'channel', 'resonator']
export const QUBIT_NAMES = [
  (i: number) => `q${i}`,
  (i: number) => `q${i + 1}`,
  (i: number) => `Q${i + 1}`,
  (i: number) => `qubit${i}`,
  (i: number) => `qb${i + 1}`,
  (i: number) => `qA${i + 1}`,
  (i: number) => `ion${i}`
]
export const SETTINGS = ['amplitude', 'ro_amp', 'power', 'readout_freq', 'gain', 'detuning']
export const SHOT_NUMBERS = ['shot', 'n_runs', 'repetition', 'index', 'n', 'acq_index']
export const ASSIGNED = ['assigned', 'measured_state', 'outcome', 'classified', 'bit', 'result']
