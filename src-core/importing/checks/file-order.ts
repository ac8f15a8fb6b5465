import { listNames } from '../column'
import { FILE_COLUMN } from '../mapping'
import { qubitOfFile } from '../names'
import type { Check } from './check'

/** A shell puts round10 before round2, and the files are a record's outcomes in the order given. */
export const fileOrder: Check = ({ purpose, mapping, tables }) => {
  if (purpose !== 'records' || mapping.qubit !== FILE_COLUMN) return []
  const names = tables.map(({ source }) => source.name)
  // Shells differ on whether round1.npy or round10.npy comes first, so only digits are compared.
  const looksSorted = (name: string, before: string): boolean => {
    const at = name.split('').findIndex((letter, i) => letter !== before[i])
    return !/\d/.test(name[at] ?? '') || !/\d/.test(before[at] ?? '') || before[at] < name[at]
  }
  const isAlphabetical = names.every((name, i) => i === 0 || looksSorted(name, names[i - 1]))
  const misplaced = names.findIndex(
    (name, i) => i > 0 && names[i - 1].localeCompare(name, 'en', { numeric: true }) > 0
  )
  if (!isAlphabetical || misplaced < 0 || tables.some(({ source }) => qubitOfFile(source))) return []
  const pair = listNames(names.slice(misplaced - 1, misplaced + 1))
  const message = `The files are in alphabetical order and not in that of their numbers: ${pair}. If they are readouts in time, give them in the order taken.`
  return [{ message, isLikelyRight: true }]
}
