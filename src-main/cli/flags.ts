import type { Hint } from '../../src-core/errors'
import { ROLES, type MappingChoices, type Role } from '../../src-core/importing/mapping'
import type { Offer } from '../../src-core/importing/offers'
import { positionsText } from '../../src-core/importing/positions'
import { minBy } from '../../src-core/numerics/arrays'
import { formatDuration } from '../../src-core/shots/durations'
import type { Warning } from '../../src-core/values'
import { listText } from './parsers'

// The core names settings. Here they become flags.

/** The flags whose names are not those of their settings. */
const RENAMED: Record<string, string | undefined> = {
  arrays: '--array',
  totalShots: '--shots',
  stateColumn: '--state',
  secondBy: '--by',
  groupsAre: '--signals-are',
  stateValues: '--minus-value and --plus-value',
  stateColumns: '--minus-columns and --plus-columns',
  fileStates: '--minus FILE and --plus FILE'
}

export function flagOf(setting: string): string {
  return RENAMED[setting] ?? `--${setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
}

function quoted(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word
  return process.platform === 'win32'
    ? `"${word.replaceAll('"', '\\"')}"`
    : `'${word.replaceAll("'", `'\\''`)}'`
}

export function commandLine(words: string[]): string {
  return ['softshot', ...words.map(quoted)].join(' ')
}

export function flagsOf(hint: Hint): string[] {
  return Object.entries(hint).map(([setting, value]) =>
    value === null ? flagOf(setting) : `${flagOf(setting)} ${quoted(listText([value].flat()))}`
  )
}

export function withHint({ message, hint = {} }: { message: string; hint?: Hint }): string {
  const flags = flagsOf(hint)
  return flags.length === 0
    ? message
    : `${message} (${flags.length > 1 ? 'Options' : 'Option'}: ${flags.join('; ')})`
}

export function worded(warnings: Warning[]): Warning[] {
  return warnings.map((warning) => ({ code: warning.code, message: withHint(warning) }))
}

function fileArguments(paths: string[], states: MappingChoices['fileStates']): string[] {
  if (!states) return paths.map((path) => (path.startsWith('-') ? `./${path}` : path))
  return paths.flatMap((path, i) => (states[i] ? [`--${states[i]}`, path] : []))
}

/** The files and options that say the same as these choices. */
export function argumentsFor(
  choices: MappingChoices,
  paths: string[],
  { delimiter, decimal }: { delimiter?: string; decimal?: string }
): string[] {
  const { fileStates, arrays, where, signal, stateValues, stateColumns, qubitValues, ignore, ...rest } =
    choices
  const {
    interleaved,
    sampleTime,
    herald,
    calibrationPoints,
    joint,
    magnitude,
    axes,
    basis,
    by,
    secondBy,
    readout,
    ...others
  } = rest
  const single = {
    axes: axes?.join(),
    by,
    secondBy,
    ...others,
    readoutColumn: readout,
    basis: basis && listText(basis)
  }
  const each = (flag: string, values: string[] = []): string[] => values.flatMap((value) => [flag, value])
  const ofRole = (role: Role): string[] => [
    ...each(`--${role}-value`, stateValues?.[role]?.length ? [listText(stateValues[role])] : []),
    ...each(`--${role}-columns`, stateColumns?.[role]?.map(listText))
  ]
  // For the other settings, no value is what the guess gives anyway.
  const takesNone = ['columnAxis', 'qubit', 'record', 'by']
  return [
    ...fileArguments(paths, fileStates),
    ...each('--array', arrays),
    ...Object.entries({ ...single, ignore: ignore?.join(), delimiter, decimal }).flatMap(
      ([setting, value]) =>
        value === undefined || (value === null && !takesNone.includes(setting))
          ? []
          : [flagOf(setting), String(value ?? 'none')]
    ),
    ...(interleaved === undefined ? [] : [interleaved ? '--interleaved' : '--no-interleaved']),
    ...each(
      '--sample-time',
      sampleTime ? [formatDuration(sampleTime, 12).replace(' ', '').replace('µ', 'u')] : []
    ),
    ...each('--signal', signal?.map(listText)),
    ...each('--herald', herald?.map(listText)),
    ...each('--calibration-points', calibrationPoints && [positionsText(calibrationPoints)]),
    ...(joint ? ['--joint'] : []),
    ...(magnitude ? ['--magnitude'] : []),
    ...ROLES.flatMap(ofRole),
    ...each(
      '--qubit-values',
      qubitValues?.map((own) =>
        ROLES.map((role) => listText(own[role]))
          .filter(Boolean)
          .join('/')
      )
    ),
    ...each('--where', where)
  ]
}

/** The shortest files and options that give an offered reading. */
export function argumentsOfOffer(
  { choices, byAxes }: Pick<Offer, 'choices' | 'byAxes'>,
  paths: string[],
  text: { delimiter?: string; decimal?: string }
): string[] {
  const forms = [byAxes ?? choices, choices].map((each) => argumentsFor(each, paths, text))
  return minBy(forms, (words) => words.join(' ').length)
}
