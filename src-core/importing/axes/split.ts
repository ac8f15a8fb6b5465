import { arraysIn } from '../guess/files'
import { dimensionsOf } from '../coordinates'
import type { Mapping } from '../mapping'
import { sizeOf, squeezed, type NamedArray, type Source } from '../source'
import { arrayAxes, arraysNamed, partsOfAxes, type ArrayAxis } from './array-axes'
import type { Part } from './entries'

/** The values lie as they did. Only the shape, and what goes with each axis, changes. */
function splitArray(array: NamedArray, parts: Part[][]): NamedArray {
  const kept = <T>(each: T[]): T[] => each.filter((_, axis) => array.shape[axis] !== 1)
  const spread = <T>(each: T[], ofPart: (own: T, part: Part, faster: Part[]) => T): T[] =>
    parts.flatMap((own, axis) =>
      own.length === 1 ? [each[axis]] : own.map((part, i) => ofPart(each[axis], part, own.slice(i + 1)))
    )
  return {
    ...array,
    shape: spread(squeezed(array), (_, { size }) => size),
    dimensions: spread(dimensionsOf(array), (_, { role }) => (typeof role === 'number' ? undefined : role)),
    coordinates: spread(kept(array.coordinates ?? []), () => undefined),
    compact: array.compact?.map((part) => ({
      ...part,
      strides: spread(
        kept(part.strides),
        (stride, _, faster) => stride * sizeOf(faster.map(({ size }) => size))
      )
    })),
    columns: undefined
  }
}

/** Delays listed as 0, 0, 10, 10, … along `sweep*state` are the coordinates of the sweep alone. */
function narrowed(coordinate: NamedArray, parts: Part[]): NamedArray[] {
  const { values } = coordinate
  const found = parts.flatMap(({ size }, i) => {
    const inner = sizeOf(parts.slice(i + 1).map((part) => part.size))
    const own = new Float64Array(size).map((_, index) => values[index * inner])
    const fits = values.every((value, at) => value === own[Math.floor(at / inner) % size])
    return fits
      ? [
          {
            ...coordinate,
            shape: [size],
            values: own,
            coordinates: undefined,
            dimensions: [String(parts[i].role)]
          }
        ]
      : []
  })
  return found.length > 0 ? found.slice(0, 1) : [splitArray(coordinate, [parts])]
}

function splitSource(source: Source, names: string[], entries: string[]): Source {
  const parts = partsOfAxes(source, names, entries)
  if (parts.every(({ length }) => length === 1)) return source
  const axes = arrayAxes(source, names)
  const used = arraysNamed(source, names)
  const isAlike = (array: NamedArray): boolean =>
    squeezed(array).length === axes.length &&
    axes.every(({ size, number }) => parts[number].length === 1 || squeezed(array)[number] === size)
  const splitAlong = (array: NamedArray): ArrayAxis | undefined =>
    axes.find(
      ({ along, labelling, number }) => parts[number].length > 1 && [...along, ...labelling].includes(array)
    )
  const arrays = source.arrays.flatMap((array) => {
    const axis = splitAlong(array)
    if (axis) return narrowed(array, parts[axis.number])
    return used.includes(array) && isAlike(array) ? splitArray(array, parts) : array
  })
  return { ...source, arrays, unsplit: source }
}

/** The files with each axis that holds several things, such as qubit*iq, split into one axis for each. */
export function splitAxes(sources: Source[], { axes, arrays }: Pick<Mapping, 'axes' | 'arrays'>): Source[] {
  if (!axes?.some((entry) => entry.includes('*'))) return sources
  return sources.map(({ unsplit }, file) => {
    const whole = unsplit ?? sources[file]
    return splitSource(whole, arraysIn(whole, arrays), axes)
  })
}
