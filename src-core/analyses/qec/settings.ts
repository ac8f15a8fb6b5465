import { UsageError } from '../../errors'
import { RANGES, requireWithin } from '../../limits'
import { HELP } from '../../presentation/glossary'
import { fileSetting } from '../file-setting'
import {
  choiceSetting,
  flagSetting,
  numberSetting,
  QUBIT_NAMES,
  SEED,
  textSetting,
  type SettingsOf,
  type Situation
} from '../settings'

export const FORECAST = { distances: [3, 5, 7], shots: 50_000 }

const DISTANCE = { label: 'A distance', min: 2, max: 25, whole: true }

const unlessGenerated = ({ entered }: Situation): string | false =>
  Boolean(entered.circuit) && 'a circuit is given'

export const SETTINGS = {
  circuit: fileSetting({
    label: 'Circuit',
    help: "The circuit in Stim's format: one for all data files, or one for each in their order.",
    extensions: ['stim'],
    isRepeatable: true
  }),
  dem: fileSetting({
    label: 'Error model',
    help: "A detector error model in Stim's format, to match with in place of the circuit's own. One for each circuit.",
    extensions: ['dem'],
    isRepeatable: true,
    unless: ({ entered }) => !entered.circuit && 'no circuit is given'
  }),
  sweepBits: fileSetting({
    label: 'Sweep bits',
    help: "The values of the circuit's sweep bits in each shot. One file for each data file.",
    extensions: ['b8', '01'],
    isBinary: true,
    isRepeatable: true,
    unless: ({ data, entered }) =>
      (!data && 'a forecast sets them to 0') || (!entered.circuit && 'no circuit is given')
  }),
  code: choiceSetting({
    label: 'Code',
    help: 'The memory experiment to generate, if there is no circuit.',
    choices: { surface: 'The rotated surface code', repetition: 'The repetition code against bit flips' },
    labels: { surface: 'Surface', repetition: 'Repetition' },
    default: 'surface',
    unless: unlessGenerated
  }),
  distance: textSetting({
    label: 'Distances',
    help: `The distances of the generated code. A forecast takes ${FORECAST.distances.join()} unless told otherwise.`,
    placeholder: FORECAST.distances.join(),
    default: null,
    parse: (text) => text.split(',').map((part) => requireWithin(DISTANCE, part.trim() ? Number(part) : NaN)),
    format: (distances) => distances.join(),
    unless: unlessGenerated
  }),
  rounds: numberSetting({
    label: 'Rounds',
    help: 'The rounds of the generated code.',
    placeholder: 'the distance',
    range: { label: 'The number of rounds', min: 1, max: 10_000, whole: true },
    default: undefined,
    unless: unlessGenerated
  }),
  noise: numberSetting({
    label: 'Circuit noise',
    help: 'In the generated code: the chance of depolarising after each gate and on the data in each round, and of a flip after each reset.',
    range: { label: 'The circuit noise', min: 0, max: 0.5 },
    default: 0.003,
    unless: unlessGenerated
  }),
  readout: choiceSetting({
    label: 'Readout',
    help: 'What gives each value its likelihoods.',
    choices: {
      calibration: 'The calibrations, or without any, values that are already bits',
      gaussian: 'Two Gaussians of equal width at ±1',
      peak: 'The peak of a random pulse in noise'
    },
    labels: { calibration: 'As calibrated', gaussian: 'Gaussian', peak: 'Peak signal' },
    default: 'calibration',
    unless: ({ entered }) => Boolean(entered.llr) && 'the values are already LLRs'
  }),
  snr: numberSetting({
    label: 'Signal-to-noise r',
    help: HELP.snr,
    range: RANGES.snr,
    default: undefined,
    unless: ({ entered }) =>
      entered.readout !== 'gaussian' && entered.readout !== 'peak' && "it is only for the paper's readouts"
  }),
  llr: flagSetting({
    label: 'Values are LLRs',
    help: 'The values already are ln P(O|1)/P(O|0).',
    unless: ({ data }) => !data && 'a forecast has no values'
  }),
  correlated: flagSetting({
    label: 'Correlated matching',
    help: 'Both decoders match a second time, with weights that allow for the errors found the first time.'
  }),
  simulate: numberSetting({
    label: 'Simulated shots',
    help: 'Forecast from this many simulated shots of each circuit.',
    placeholder: String(FORECAST.shots),
    range: { label: 'The number of simulated shots', min: 1, max: 1e9, whole: true },
    default: undefined,
    unless: ({ data }) => Boolean(data) && 'measured shots are given'
  }),
  target: numberSetting({
    label: 'Target error per round',
    help: 'A forecast gives the distance and the qubits that reach this logical error per round.',
    range: RANGES.target,
    default: 1e-6,
    unless: (situation) =>
      (Boolean(situation.data) && 'it is only for a forecast') || unlessGenerated(situation)
  }),
  qubitNames: {
    ...QUBIT_NAMES,
    help: "The names that the calibrations and the data have for the circuit's qubits, in the order of their numbers.",
    placeholder: "the circuit's numbers"
  },
  seed: SEED
}

export type CodeRequest = SettingsOf<typeof SETTINGS>

/** Which of `given` goes with each of `count` runs, if one may serve all. */
export function oneForEach<T>(given: T[], count: number, noun: string, per: string): T[] {
  if (given.length === count) return given
  if (given.length === 1) return new Array<T>(count).fill(given[0])
  throw new UsageError(`Give one ${noun}, or one for each ${per}. There are ${given.length} for ${count}.`)
}
