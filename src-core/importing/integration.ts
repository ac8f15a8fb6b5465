import { InputError } from '../errors'
import { sharedFloats, sum } from '../numerics/arrays'
import { tallyValues } from './column'
import { head, isCounts, isOrdered } from './shape'
import { sizeOf, squeezed, type NamedArray, type Source } from './source'
import { chosenArrays } from './table'

// Traces become one value a shot: the sum of photon counts, or else the mean.

export const FEWEST_SAMPLES = 4

function along(values: Float64Array, length: number, inner: number, divisor: number): Float64Array {
  const totals = sharedFloats(values.length / length)
  for (let from = 0, start = 0; from < values.length; start += inner)
    for (let step = 0; step < length; step++)
      for (let i = 0; i < inner; i++) totals[start + i] += values[from++]
  for (let i = 0; i < totals.length; i++) totals[i] /= divisor
  return totals
}

function integratedArray(array: NamedArray, axis: number, areCounts: boolean): NamedArray {
  const shape = squeezed(array)
  const reduce = (values: Float64Array): Float64Array =>
    along(values, shape[axis], sizeOf(shape.slice(axis + 1)), areCounts ? 1 : shape[axis])
  return {
    ...array,
    shape: shape.toSpliced(axis, 1),
    coordinates: array.coordinates?.filter((_, each) => array.shape[each] !== 1).toSpliced(axis, 1),
    values: reduce(array.values),
    imaginary: array.imaginary && reduce(array.imaginary)
  }
}

/** A table's numbered columns, such as I0…I99 and Q0…Q99, by the rest of their names. Labels and row numbers are none. */
export function sampleColumns({ arrays }: Source): Map<string, NamedArray[]> {
  const families = new Map<string, NamedArray[]>()
  for (const array of arrays.filter(({ labels, name }) => !labels && /\d/.test(name))) {
    const stem = array.name
      .replace(/[\s_=[]*-?[\d.]+(e[+-]?\d+)?(?=\D*$)\]?/, '')
      .replace(/^(column|t|[mnuµ]?s)?$/, 'O')
    families.set(stem, [...(families.get(stem) ?? []), array])
  }
  const isFew = ({ values }: NamedArray): boolean => tallyValues(values, 3) !== null
  return new Map(
    [...families].flatMap(([stem, all]): [string, NamedArray[]][] => {
      const isAnalog = !isFew(all[all.length >> 1])
      const samples = all.filter(
        (array, i) =>
          (i > 1 && i < all.length - 1) || !((isAnalog && isFew(array)) || isOrdered(head(array.values)))
      )
      return samples.length >= FEWEST_SAMPLES ? [[stem, samples]] : []
    })
  )
}

function integratedTable(source: Source, timeAxis: number): Source {
  const families = sampleColumns(source)
  if (families.size === 0 || timeAxis > 1) {
    throw new InputError(
      `${source.name} is a table. Its time axis is 1 when each row is a trace, or 0 when each column is one, and it needs at least ${FEWEST_SAMPLES} numbered or nameless columns.`,
      { hint: { timeAxis: null } }
    )
  }
  const samples = new Set([...families.values()].flat())
  const areCounts = [...samples].every(({ values }) => isCounts(values))
  const signals = [...families].map(([name, columns]): NamedArray => {
    const rows = columns[0].values.length
    const values = sharedFloats(timeAxis === 1 ? rows : columns.length)
    columns.forEach((column, i) => {
      if (timeAxis === 0) values[i] = sum(column.values)
      else for (let row = 0; row < rows; row++) values[row] += column.values[row]
    })
    const length = timeAxis === 1 ? columns.length : rows
    for (let i = 0; !areCounts && i < values.length; i++) values[i] /= length
    return { name, shape: [values.length], values, unit: columns[0].unit }
  })
  const others = timeAxis === 1 ? source.arrays.filter((array) => !samples.has(array)) : []
  return { ...source, arrays: [...others, ...signals] }
}

/** The source with the chosen arrays of most axes integrated along `timeAxis`, and without the times. */
export function integrated(source: Source, names: string[], timeAxis: number): Source {
  if (source.lineMap) return integratedTable(source, timeAxis)
  const chosen = chosenArrays(source, names)
  const rank = Math.max(...chosen.map((array) => squeezed(array).length))
  const traces = chosen.filter((array) => squeezed(array).length === rank && !array.labels)
  if (rank < 2 || timeAxis >= rank || traces.length === 0) {
    throw new InputError(
      `Axis ${timeAxis} of "${chosen[0].name}" cannot be the time: its shape is (${squeezed(chosen[0]).join(', ')}), and traces need an axis of shots and one of time.`,
      { hint: { timeAxis: null } }
    )
  }
  const areCounts = traces.every(({ values, imaginary }) => !imaginary && isCounts(values))
  const shape = squeezed(traces[0])
  const isTimes = (array: NamedArray): boolean =>
    squeezed(array).length === 1 &&
    sizeOf(array.shape) === shape[timeAxis] &&
    shape.indexOf(shape[timeAxis]) === shape.lastIndexOf(shape[timeAxis])
  return {
    ...source,
    arrays: source.arrays.flatMap((array) =>
      traces.includes(array) ? integratedArray(array, timeAxis, areCounts) : isTimes(array) ? [] : array
    )
  }
}
