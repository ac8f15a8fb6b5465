import { UsageError } from '../../errors'
import { SETTINGS as OF_ESTIMATES } from '../estimate/settings'
import { choiceSetting, textSetting, type SettingsOf } from '../settings'

function parseCorrelators(text: string): number[][] {
  const lists = text.split(';').filter((list) => list.trim())
  const correlators = lists.map((list) =>
    list
      .trim()
      .split(/[\s,]+/)
      .map(Number)
  )
  if (correlators.flat().every((qubit) => Number.isInteger(qubit) && qubit >= 1)) return correlators
  throw new UsageError('Qubits count from 1, in the order of the signals. Write a correlator as in 1,3.')
}

export const SETTINGS = {
  levels: choiceSetting({
    label: 'Levels',
    help: 'With 3: the populations of 0, 1 and 2.',
    choices: { 2: 'Two levels a qubit', 3: 'The levels 0, 1 and 2 of one qubit' } as Record<string, string>,
    default: '2',
    isCommandOnly: true
  }),
  correlators: textSetting({
    label: 'Correlators',
    help: 'For a joint estimate: the qubits of each Z correlator, counted from 1, as in 1,3; 2.',
    placeholder: 'each qubit, each pair, and all',
    option: 'correlator',
    isRepeatable: true,
    default: undefined,
    parse: parseCorrelators,
    format: (correlators) => correlators.join('; '),
    unless: ({ data }) => !data?.mapping.joint && 'correlators are for a joint estimate'
  }),
  ...OF_ESTIMATES,
  flipSign: {
    ...OF_ESTIMATES.flipSign,
    unless: ({ data }) => !data?.mapping.joint && 'the populations of three levels have no sign to flip'
  } satisfies typeof OF_ESTIMATES.flipSign,
  removePreparationError: {
    ...OF_ESTIMATES.removePreparationError,
    unless: () =>
      "it can be removed only from one qubit's ⟨σz⟩. Populations are relative to the calibration's states as they were prepared; herald its shots to make those purer"
  }
}

export type PopulationsRequest = SettingsOf<typeof SETTINGS>

/** More qubits have too many joint states to list. */
export const MOST_FOR_POPULATIONS = 10
