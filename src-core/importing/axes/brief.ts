import { InputError } from '../../errors'
import type { Mapping, MappingChoices } from '../mapping'
import type { Source } from '../source'
import { arrayAxes } from './array-axes'
import { withAxisRoles } from './choices'
import { axesOf, indexIn } from './of-mapping'
import { splitAxes } from './split'

/** With `axes`, these say nothing more where they are null. */
const NONE_IMPLIED = ['columnAxis', 'qubit', 'record', 'by']

/** The same choices with `axes` in place of all that it says. Null where that might give another mapping. */
export function inTermsOfAxes(
  sources: Source[],
  mapping: Mapping,
  choices: MappingChoices
): MappingChoices | null {
  const split = splitAxes(sources, mapping)
  const axes = arrayAxes(split[0], mapping.arrays)
  if (axes.length < 2) return null
  const entries = choices.axes ?? axesOf(split[0], mapping)
  const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)
  try {
    const { where: picked = [], ...implied } = withAxisRoles(split, mapping.arrays, { axes: entries })
    const fields = Object.keys(implied) as (keyof typeof implied)[]
    if (!fields.every((field) => field === 'axes' || same(implied[field], mapping[field]))) return null
    const isImplied = ([field, value]: [string, unknown]): boolean =>
      field in implied || (value === null && sources.length === 1 && NONE_IMPLIED.includes(field))
    const where = choices.where?.filter(
      (each) => picked.length === 0 || axes.every((axis) => indexIn(each, axis) === undefined)
    )
    return {
      ...Object.fromEntries(Object.entries(choices).filter((each) => !isImplied(each))),
      where,
      axes: entries
    }
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}
