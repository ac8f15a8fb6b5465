import { basename } from 'node:path'
import { InvalidArgumentError, Option } from 'commander'
import type { Analysis, Export } from '../../src-core/analyses/analysis'
import { givenFile, filesIn } from '../../src-core/analyses/file-setting'
import type { Entered, EnteredSettings, Setting, Situation } from '../../src-core/analyses/settings'
import { messageOf, UsageError } from '../../src-core/errors'
import { readSmallFile } from '../small-text'
import { flagOf } from './flags'
import { toNumber } from './parsers'

// The options of a command, made from what its analyses declare.

export type Options = Record<string, unknown>

const PLACEHOLDERS = { number: ' <number>', choice: ' <name>', text: ' <text>', file: ' <file>', flag: '' }

export function flagOfSetting(key: string, { option }: Setting): string {
  return flagOf(option ?? key)
}

function described(help: string, usual: Entered | undefined): string {
  return usual === null || usual === undefined || usual === false ? help : `${help} Default: ${usual}.`
}

export function settingOption(key: string, setting: Setting): Option {
  const { control, help, placeholder } = setting
  const flags = flagOfSetting(key, setting) + PLACEHOLDERS[control.type]
  const option = new Option(flags, described(help, setting.write(setting.default) ?? placeholder))
  if (control.type === 'flag') return option
  if (control.type === 'choice') return option.choices(Object.keys(control.choices))
  if (control.type === 'file')
    return option.argParser((path, earlier?: Entered) => {
      if (earlier && !control.isRepeatable) throw new InvalidArgumentError('It can be given only once.')
      const file = givenFile(
        basename(path),
        readSmallFile(path, `used as ${flags.split(' ')[0]}`),
        control.isBinary
      )
      return JSON.stringify([...filesIn(earlier), file])
    })
  return option.argParser((text, earlier?: Entered) => {
    const isAdded = control.type === 'text' && control.isRepeatable && earlier
    const entered = control.type === 'number' ? toNumber(text) : isAdded ? `${earlier};${text}` : text
    try {
      setting.read(entered)
      return entered
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error))
    }
  })
}

export function exportOption(name: string, { label, extensions, printedAs }: Export): Option {
  const help = `Write a file: ${label} (.${extensions.join(', .')}).`
  const flags = `${name === 'output' ? '-o, ' : ''}${flagOf(name)} <file>`
  return new Option(flags, described(help, printedAs && 'CSV on standard output'))
}

/** Those of an analysis' settings that the command was given. */
export function enteredFor({ settings }: Analysis, options: Options): EnteredSettings {
  const given = Object.entries<Setting>(settings).map(([key, { option }]) => [key, options[option ?? key]])
  return Object.fromEntries(given.filter(([, value]) => value !== undefined))
}

export function noEffect(flag: string, reason: string): UsageError {
  return new UsageError(`${flag} has no effect: ${reason}. Leave it out.`)
}

/** Refuses a setting that was given and would change nothing, or that lacks its partner. */
export function requireEffect({ settings }: Analysis, situation: Situation): void {
  const declared: Record<string, Setting> = settings
  for (const key of Object.keys(situation.entered)) {
    const { needs, unless } = declared[key]
    const [flag, reason] = [flagOfSetting(key, declared[key]), unless?.(situation)]
    if (needs && !(needs in situation.entered))
      throw new UsageError(`${flag} and ${flagOfSetting(needs, declared[needs])} go together.`)
    if (reason) throw noEffect(flag, reason)
  }
}
