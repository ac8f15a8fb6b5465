import { InputError } from '../errors'
import { sum } from '../numerics/arrays'
import { arrayFamilies, withArraysNamed, FAMILIES_TO_TRY } from './guess/arrays'
import { arraysIn } from './guess/files'
import type { MappingChoices } from './mapping'
import { sizeOf, type Source, meansOnlyArray } from './source'
import { findArray } from './table'

/** Other arrays than the likeliest are worth loading for a try only while they are this small. */
const VALUES_TO_TRY = 2e6

/** The arrays of a listed file that must be loaded to weigh its readings. */
export function arraysInUse(listing: Source, choices: MappingChoices): string[] {
  const exact = (names: string[]): string[] => names.flatMap((name) => findArray(listing, name)?.name ?? [])
  if (listing.lineMap || meansOnlyArray(listing, choices.arrays))
    return listing.arrays.map(({ name }) => name)
  try {
    const { secondBy, sequence, readout, basis = [] } = choices
    const withAxes = (names: string[]): string[] => {
      const coordinates = names.flatMap((name) => findArray(listing, name)?.coordinates ?? [])
      const others = [...coordinates, secondBy, sequence, readout, ...basis]
      return [...new Set([...names, ...exact(others.flatMap((name) => name ?? []))])]
    }
    if (choices.arrays) return withAxes(exact(arraysIn(listing, choices.arrays)))
    const [likeliest, ...others] = arrayFamilies(listing, FAMILIES_TO_TRY)
    const sizeOfAll = (names: string[]): number =>
      sum(names.map((name) => sizeOf(findArray(listing, name)?.shape ?? [])))
    return [
      ...withAxes(withArraysNamed(listing, likeliest, choices)),
      ...others.filter((names) => sizeOfAll(names) <= VALUES_TO_TRY).flat()
    ]
  } catch (error) {
    // The importer gives the reason once it is asked to read the file.
    if (error instanceof InputError) return []
    throw error
  }
}

export function lacksArrays(source: Source, choices: MappingChoices): boolean {
  const unloaded = new Set(
    [...source.arrays, ...(source.former ?? [])]
      .filter(({ isUnloaded, failure }) => isUnloaded && !failure)
      .map(({ name }) => name)
  )
  return unloaded.size > 0 && arraysInUse(source, choices).some((name) => unloaded.has(name))
}
