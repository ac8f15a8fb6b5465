import { RANGES } from '../../limits'
import { FILTER_HELP, HELP, MODEL_HELP } from '../../presentation/glossary'
import { choiceSetting, numberSetting, SEED, type SettingsOf } from '../settings'

export const SETTINGS = {
  filter: choiceSetting({
    label: 'Filter',
    help: 'For traces: what turns a trace into O.',
    choices: FILTER_HELP,
    default: 'auto',
    unless: ({ data }) => data?.mapping.timeAxis === undefined && 'no traces are read'
  }),
  model: choiceSetting({
    label: 'Model',
    help: 'The model of P(O|±).',
    choices: MODEL_HELP,
    default: 'auto'
  }),
  heraldKeep: numberSetting({
    label: 'Share to keep',
    help: HELP.heraldKeep,
    placeholder: 'all in ground',
    range: RANGES.heraldKeep,
    default: undefined,
    unless: ({ data }) => !data?.mapping.herald && 'the shots have no herald'
  }),
  seed: SEED
}

export type CalibrateSettings = SettingsOf<typeof SETTINGS>
