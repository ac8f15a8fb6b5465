import { FILE_COLUMN } from './mapping'
import { InputError } from '../errors'
import { NAMES, partsOfFileName, qubitOfFile } from './names'
import type { Source } from './source'

const PARTS = /^file\[(\d+(?:,\d+)*)\]$/

const AFTER_WORD = `${FILE_COLUMN}:`
/** A word, a number such as 0.05, 0p05, 5e+03 or −20, and perhaps a unit. A dash after a separator is a sign. */
const NUMBERED =
  /([a-z]*)(?:[\s_=]+(-)?|(-))?(\d+(?:[.p]\d+)?(?:e[+-]?\d+)?)(?:[\s_]?([kMG]?Hz|dBm?|[nuµm]s|[muµ]?V)(?![a-z]))?/gi
const BY_UNIT: [RegExp, string][] = [
  [/hz$/i, 'frequency'],
  [/^db/i, 'power'],
  [/s$/i, 'duration'],
  [/v$/i, 'amplitude']
]

export interface NumberInName {
  /** The key that groups files by it, such as `file:amp`. */
  key: string
  name: string
  value: number
  /** A dash joins it to its word, and may be its sign. */
  isDashed: boolean
  unit: string
  /** Its word or its unit is that of a readout setting. */
  isSetting: boolean
}

export function numbersInName({ name }: Source): NumberInName[] {
  return [...name.replace(/\.[a-z]\w{0,4}$/i, '').matchAll(NUMBERED)].map(
    ([, word, sign = '', dash, digits, unit = '']) => {
      const called = NAMES.setting.test(word) ? word : BY_UNIT.find(([pattern]) => pattern.test(unit))?.[1]
      const value = Number(sign + digits.replace(/p/i, '.'))
      return {
        key: AFTER_WORD + (called ?? word),
        name: called ?? (word || 'number'),
        value,
        isDashed: dash !== undefined,
        unit,
        isSetting: called !== undefined
      }
    }
  )
}

function numberFor(source: Source, key: string): NumberInName | undefined {
  return numbersInName(source).find((each) => each.key.toLowerCase() === key.toLowerCase())
}

export function settingInName(source: Source, key: string): { name: string; unit: string } | undefined {
  const found = numberFor(source, key)
  return found && { name: found.name, unit: found.unit }
}

function numberKeys(sources: Source[], key: string): number[] {
  const unit = numberFor(sources[0], key)?.unit
  // A dash that only some names have is a sign, and so is one before decibels.
  const isSign = /^db/i.test(unit ?? '') || sources.some((source) => !numberFor(source, key)?.isDashed)
  return sources.map((source) => {
    const found = numberFor(source, key)
    if (found && found.unit === unit) return found.isDashed && isSign ? -found.value : found.value
    throw new InputError(
      `The name of ${source.name} holds no number for "${key.slice(AFTER_WORD.length)}"${unit ? ` in ${unit}` : ''}. Name the files alike, as in amp_0.05.csv.`
    )
  })
}

/** Whether a name stands for the file, as `file[2,5]` for those words of its name, or as `file:amp` for the number after a word. */
export function isFileKey(name: string): boolean {
  return name === FILE_COLUMN || PARTS.test(name) || name.startsWith(AFTER_WORD)
}

export function keyOfParts(places: number[]): string {
  return `${FILE_COLUMN}[${places.join()}]`
}

/** The qubit that each file is named after; else its name, with its folder if another file has that name too. */
function wholeFileKeys(sources: Source[]): string[] {
  const qubits = sources.map(qubitOfFile)
  const namesDiffer = new Set(sources.map(({ name }) => name)).size === sources.length
  return sources.map(
    ({ name, folder }, file) =>
      (new Set(qubits).size > 1 && qubits[file]) || (namesDiffer ? name : `${folder}/${name}`)
  )
}

export function fileKeys(sources: Source[], key: string): (string | number)[] {
  if (key.startsWith(AFTER_WORD)) return numberKeys(sources, key)
  const places = PARTS.exec(key)?.[1].split(',').map(Number)
  if (!places) return wholeFileKeys(sources)
  return sources.map(({ name }) => places.map((place) => partsOfFileName(name)[place] ?? '').join('_'))
}
