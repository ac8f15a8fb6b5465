import { numbersInName } from '../file-keys'
import { named } from '../proposal'
import type { Rule } from './rule'

/** A file for each point of a sweep, with the setting in its name, as in amp_0.05.csv or ssro_7.105GHz.npy. */
export const settingInFileNames: Rule = ({ files: { sources }, purpose, choices }) => {
  if (purpose === 'records' || sources.length < 2 || choices.by !== undefined) return []
  const numbers = sources.map(numbersInName)
  return numbers[0].flatMap(({ key, isSetting }) => {
    const values = new Set(numbers.map((own) => own.find((each) => each.key === key)?.value))
    const isSwept = isSetting && !/channel|resonator/i.test(key) && values.size > 1 && !values.has(undefined)
    return isSwept ? [named({ by: key }, 1)] : []
  })
}
