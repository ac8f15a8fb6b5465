import { MODEL_TITLES } from '../../curves/model-names'
import { UsageError } from '../../errors'
import { choiceSetting, QUBIT_NAMES, SEED, textSetting, type SettingsOf } from '../settings'

const MODELS: Record<string, string> = { auto: 'Suggested by the data', ...MODEL_TITLES }

function numberIn(text: string | undefined, remedy: string): number {
  const value = text?.trim() ? Number(text) : NaN
  if (Number.isFinite(value)) return value
  throw new UsageError(remedy)
}

function parseFixed(text: string): Record<string, number> {
  const entries = text.split(/[;,]/).filter((entry) => entry.trim())
  return Object.fromEntries(
    entries.map((entry) => {
      const [name, value] = entry.split('=')
      return [name.trim(), numberIn(value, 'Write each as a name and a value, as in offset=0.5.')]
    })
  )
}

/** Either end may be left out. */
function parseRange(text: string): { from?: number; to?: number } {
  const remedy = 'Write the first and the last swept value to fit, as in 0,100. Either may be left out.'
  const ends = text.split(',')
  const [from, to] = ends.map((end) => (end.trim() ? numberIn(end, remedy) : undefined))
  if (ends.length !== 2 || (from ?? -Infinity) >= (to ?? Infinity)) throw new UsageError(remedy)
  return { from, to }
}

export const SETTINGS = {
  model: choiceSetting({
    label: 'Model',
    help: 'The curve to fit.',
    choices: MODELS,
    labels: MODELS,
    default: 'auto',
    unless: ({ entered }) => Boolean(entered.formula) && 'a formula takes its place'
  }),
  formula: textSetting({
    label: 'Your own formula',
    help: 'P(1) as a formula in x, as in a*exp(-(x/T)^2)+c. Every other name is a parameter.',
    placeholder: 'none',
    default: undefined,
    parse: (text) => text.trim(),
    format: (formula) => formula
  }),
  fixed: textSetting({
    label: 'Fixed parameters',
    help: "Hold parameters at these values, in the sweep's own unit, as in offset=0.5.",
    placeholder: 'none',
    option: 'fix',
    isRepeatable: true,
    default: undefined,
    parse: parseFixed,
    format: (fixed) =>
      Object.entries(fixed)
        .map((entry) => entry.join('='))
        .join('; ')
  }),
  range: textSetting({
    label: 'Range to fit',
    help: "Fit only the swept values from one to the other, in the sweep's own unit, as in 0,100.",
    placeholder: 'all',
    default: undefined,
    parse: parseRange,
    format: ({ from, to }) => `${from ?? ''},${to ?? ''}`
  }),
  qubitNames: QUBIT_NAMES,
  seed: { ...SEED, isCommandOnly: true }
}

export type CurveRequest = SettingsOf<typeof SETTINGS>
