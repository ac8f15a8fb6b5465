import { QUBIT_NAMES, SEED, textSetting, type SettingsOf } from '../settings'
import { parseBasisLists } from './bases'
import { parseTarget } from './target'

export const SETTINGS = {
  target: textSetting({
    label: 'Target state',
    help: 'The state that the fidelity is with, as in 00+11 or 0-i1. The first qubit is on the left.',
    placeholder: 'none, so no fidelity',
    default: null,
    parse: (text) => (parseTarget(text), text.trim()),
    format: String
  }),
  bases: textSetting({
    label: 'Bases',
    help: 'The basis of each numbered entry or point, in order, as in X,Y,-Z or XX,X-Y; or of each label, as in X90=Y. Several axes may have a list each, with semicolons between them.',
    placeholder: "the data's labels",
    isRepeatable: true,
    default: undefined,
    parse: parseBasisLists,
    format: (lists) => lists.join('; ')
  }),
  qubitNames: QUBIT_NAMES,
  seed: { ...SEED, isCommandOnly: true }
}

export type TomographyRequest = SettingsOf<typeof SETTINGS>
