import type { Calibration } from '../calibration/calibration'
import { UsageError } from '../errors'
import type { DatasetSummary } from '../importing/summary'
import { RANGES, requireWithin, type Range } from '../limits'
import { HELP } from '../presentation/glossary'
import { DEFAULT_SEED } from '../values'

// An analysis declares each setting once. The command's options, the window's form and the check at the IPC gate come from that.

/** A setting as a user gives it, in a field or as an option. Null leaves it at its default. */
export type Entered = number | boolean | string | null
export type EnteredSettings = Record<string, Entered | undefined>

/** What decides whether a setting has any effect. */
export interface Situation {
  data: DatasetSummary | null
  entered: EnteredSettings
  /** The first of those that are applied. */
  calibration?: Calibration | null
}

export type Control =
  | { type: 'number'; range: Range; slider?: Slider }
  | { type: 'flag' }
  | { type: 'choice'; choices: Record<string, string>; labels?: Record<string, string> }
  | { type: 'text'; isRepeatable?: boolean }
  | { type: 'file'; extensions: string[]; isBinary?: boolean; isRepeatable?: boolean }

/** The span that is useful, within the allowed range. Without a step it is logarithmic. */
export interface Slider {
  span: [from: number, to: number]
  step?: number
}

export interface Description {
  label: string
  help: string
  /** What an empty field means. */
  placeholder?: string
  /** Its name on the command line, if that is not its key. */
  option?: string
  /** Another setting that a command must give with it. */
  needs?: string
  isCommandOnly?: boolean
  /** It costs too much time for a result that follows its controls as they move. */
  isSlow?: boolean
  /** Why it has no effect. The window then hides it, and the command refuses it. */
  unless?(situation: Situation): string | false
}

export interface Setting<Value = unknown> extends Description {
  control: Control
  default: Value
  /** Throws a `UsageError` that says what is allowed. */
  read(entered: NonNullable<Entered>): Value
  write(value: Value): Entered
}

export type Declared<Settings> = { [Key in keyof Required<Settings>]: Setting<Settings[Key]> }
export type SettingsOf<Declaration> = {
  [Key in keyof Declaration]: Declaration[Key] extends Setting<infer Value> ? Value : never
}

export function numberSetting<Default extends number | undefined>(
  setting: Description & { range: Range; default: Default; slider?: Slider }
): Setting<number | (Default & undefined)> {
  const { range, slider } = setting
  return {
    ...setting,
    default: setting.default as number,
    control: { type: 'number', range, slider },
    read: (entered) => requireWithin(range, typeof entered === 'number' ? entered : NaN),
    write: (value) => value ?? null
  }
}

export function flagSetting(setting: Description): Setting<boolean> {
  return { ...setting, control: { type: 'flag' }, default: false, read: (on) => on === true, write: Boolean }
}

/** `choices` has a line of help for each. */
export function choiceSetting<Choice extends string>(
  setting: Description & {
    choices: Record<Choice, string>
    labels?: Record<Choice, string>
    default: NoInfer<Choice>
  }
): Setting<Choice> {
  const { label, choices, labels } = setting
  return {
    ...setting,
    control: { type: 'choice', choices, labels },
    read(entered) {
      if (typeof entered === 'string' && Object.hasOwn(choices, entered)) return entered as Choice
      throw new UsageError(`${label} must be one of ${Object.keys(choices).join(', ')}.`)
    },
    write: (value) => value
  }
}

/** The command joins the texts of a repeatable one with semicolons. */
export function textSetting<Value, Default extends null | undefined>(
  setting: Description & {
    default: Default
    isRepeatable?: boolean
    parse(text: string): Value
    format(value: Value): string
  }
): Setting<Value | Default> {
  return {
    ...setting,
    control: { type: 'text', isRepeatable: setting.isRepeatable },
    read: (entered) => (String(entered).trim() ? setting.parse(String(entered)) : setting.default),
    write: (value) => (value === null || value === undefined ? null : setting.format(value as Value))
  }
}

export const SEED = numberSetting({
  label: 'Seed',
  help: HELP.seed,
  range: RANGES.seed,
  default: DEFAULT_SEED
})

export const ENCODING_ERROR = numberSetting({
  label: 'Encoding error η',
  help: HELP.encodingError,
  option: 'eta',
  range: RANGES.encodingError,
  default: 0,
  slider: { span: [0, 0.2], step: 0.001 }
})

export const QUBIT_NAMES = textSetting({
  label: 'Qubit names',
  help: "The names that the calibrations have for the data's qubits, in the data's order, as in q3,q1.",
  placeholder: 'as in the data',
  default: undefined,
  isCommandOnly: true,
  parse: (text) => text.split(',').map((name) => name.trim()),
  format: (names) => names.join()
})

/** Checks what was entered, and fills in the defaults. */
export function readSettings<Settings>(declared: Declared<Settings>, entered: EnteredSettings): Settings {
  const unknown = Object.keys(entered).find((key) => !Object.hasOwn(declared, key))
  if (unknown) throw new UsageError(`Refused: there is no setting "${unknown}".`)
  const values = Object.entries<Setting>(declared).map(([key, setting]) => {
    const given = entered[key] ?? null
    return [key, given === null ? setting.default : setting.read(given)]
  })
  return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as Settings
}

/** Settings as they would be entered. Those that are missing get their defaults. */
export function writeSettings(declared: Record<string, Setting>, settings: object = {}): EnteredSettings {
  return Object.fromEntries(
    Object.entries(declared).map(([key, setting]) => [
      key,
      setting.write(Reflect.get(settings, key) ?? setting.default)
    ])
  )
}
