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

/** A name, its unit, the first value and the step. */
type Swept = [string, string, number, number]
export const CURVE_SETTINGS: Swept[] = [
  ['delay', 'us', 0, 2.5],
  ['idle_time', 'ns', 16, 400],
  ['tau', 's', 0, 2e-7],
  ['wait', 'ns', 4, 4],
  ['t', 'us', 0.1, 0.1],
  ['time', 'us', 0, 0.5],
  ['duration', 'ns', 0, 2],
  ['pulse_length', 'ns', 8, 4],
  ['drive_amp', 'V', 0, 0.002],
  ['amp_prefactor', '', 0, 0.01],
  ['frequency', 'Hz', 5.1e9, 2e5],
  ['qubit_freq', 'MHz', 4800, 0.25],
  ['phi', 'rad', 0, 0.05],
  ['xpts', '', 0, 30],
  ['t_evolve', 'ms', 0, 0.02],
  ['B_field', 'mT', 10, 0.05]
]
export const READOUT_SETTINGS: Swept[] = [
  ['amplitude', 'V', 0.05, 0.01],
  ['ro_amp', '', 0.1, 0.02],
  ['power', 'dBm', -40, 0.5],
  ['readout_freq', 'Hz', 7.2e9, 1e5],
  ['gain', '', 1000, 250],
  ['twpa_pump', 'dBm', -10, 0.1]
]
export const SECOND_SETTINGS: Swept[] = [
  ['detuning', 'MHz', -5, 0.5],
  ['flux_bias', 'V', -0.1, 0.01],
  ['ro_length', 'ns', 200, 200],
  ['integration_time', 'us', 0.5, 0.25],
  ['lo_offset', 'Hz', -2e6, 5e5],
  ['V_gate', 'mV', 310, 2]
]
export const READOUTS = ['readout', 'round', 'cycle', 'measurement', 'meas_idx', 'readout_index', 'repeat']
export const READOUTS_IN_NAMES = ['m', 'ro', 'readout', 'round', 'meas']
export const SEQUENCES = [
  'sequence',
  'seed',
  'seq',
  'nb_of_sequences',
  'circuit',
  'random_sequence',
  'sample'
]
export const DEPTHS = ['depth', 'depths', 'n_cliffords', 'length', 'm', 'num_gates']
export const DIMENSIONS = {
  qubit: ['qubit', 'qubit', 'qubits', 'q', 'ion', 'site'],
  channel: ['IQ', 'iq', 'quadrature', 're_im', 'complex']
}
