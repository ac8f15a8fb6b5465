import { UsageError } from '../../errors'
import { RANGES, requireWithin } from '../../limits'
import type { Pair } from '../../values'
import { ENCODING_ERROR, flagSetting, SEED, textSetting, QUBIT_NAMES, type SettingsOf } from '../settings'

function parseFlips(text: string): Pair<number> {
  const [minus, plus = minus, ...rest] = text
    .split(',')
    .map((part) => requireWithin(RANGES.flipProbability, part.trim() ? Number(part) : NaN))
  if (rest.length > 0) throw new UsageError('Give one probability, or two: − to +, then + to −.')
  return { minus, plus }
}

export const SETTINGS = {
  encodingError: ENCODING_ERROR,
  repeated: flagSetting({
    label: 'Repeated readouts',
    help: 'The outcomes of a record are consecutive readouts of one qubit, which may flip between them.'
  }),
  flips: textSetting({
    label: 'Flips: − to +, + to −',
    help: 'For repeated readouts: the chance of a flip from one to the next. Give one for both ways, or − to + and then + to −, as in 0.001,0.02.',
    placeholder: 'fitted',
    default: null,
    parse: parseFlips,
    format: ({ minus, plus }) => `${minus}, ${plus}`,
    unless: ({ entered }) => !entered.repeated && 'flips apply only to repeated readouts'
  }),
  qubitNames: QUBIT_NAMES,
  seed: SEED
}

export type DecodeRequest = SettingsOf<typeof SETTINGS>
