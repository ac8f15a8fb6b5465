import { InputError } from '../../errors'
import { sharedFloats, sum } from '../../numerics/arrays'
import { tallyValues } from '../column'
import { partsInMemory } from '../compact'
import { head, isCounts, isOrdered } from '../shape'
import { squeezed, type NamedArray, type Source, type Strided } from '../source'
import { chosenArrays, noArrayChosen } from '../table'

// Where a file's traces lie. Those of a table are copied into one array, so that the rest is the same for both.

export const FEWEST_SAMPLES = 4

export interface TraceArray {
  /** What stays of its description once the time axis is gone. */
  rest: Omit<NamedArray, 'values'>
  /** The arrays or columns of the file that it is made from. */
  made: NamedArray[]
  length: number
  step: number
  /** The real part and any imaginary one, with the strides of the other axes. */
  parts: Strided[]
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

/** The unit in a heading such as "20 (ns)" is that of its time. */
const TIME_UNIT = /^([mnpuµμ]?s|(milli|micro|nano|pico)?sec(ond)?s?)$/

function inTable(source: Source, timeAxis: number): TraceArray[] {
  const families = sampleColumns(source)
  if (families.size === 0 || timeAxis > 1) {
    throw new InputError(
      `${source.name} is a table. Its time axis is 1 when each row is a trace, or 0 when each column is one, and it needs at least ${FEWEST_SAMPLES} numbered or nameless columns.`,
      { hint: { timeAxis: null } }
    )
  }
  const rows = [...families.values()].flat().reduce((most, { values }) => Math.max(most, values.length), 0)
  const values = sharedFloats(rows * sum([...families.values()].map(({ length }) => length))).fill(NaN)
  let end = 0
  return [...families].map(([name, columns]) => {
    const [count, length] = timeAxis === 1 ? [rows, columns.length] : [columns.length, rows]
    const start = end
    end += count * length
    columns.forEach((column, i) => {
      if (timeAxis === 0) values.set(column.values, start + i * length)
      else
        for (let row = 0; row < column.values.length; row++)
          values[start + row * length + i] = column.values[row]
    })
    const { unit } = columns[0]
    return {
      rest: { name, shape: [count], unit: TIME_UNIT.test(unit ?? '') ? '' : unit },
      made: columns,
      length,
      step: 1,
      parts: [{ values, start, strides: [length] }]
    }
  })
}

function inArray(array: NamedArray, timeAxis: number): TraceArray {
  const { name, unit, aliases, columns, state } = array
  const kept = <T>(each: T[]): T[] => each.filter((_, axis) => array.shape[axis] !== 1)
  const others = <T>(each: T[]): T[] => kept(each).toSpliced(timeAxis, 1)
  const parts = partsInMemory(array)
  return {
    rest: {
      ...{ name, unit, aliases, columns, state },
      shape: others(array.shape),
      dimensions: array.dimensions && others(array.dimensions),
      coordinates: array.coordinates && others(array.coordinates)
    },
    made: [array],
    length: kept(array.shape)[timeAxis],
    step: kept(parts[0].strides)[timeAxis],
    parts: parts.map((part) => ({ ...part, strides: others(part.strides) }))
  }
}

/** The chosen arrays with the most axes. */
export function deepestArrays(source: Source, names: string[]): NamedArray[] {
  const chosen = chosenArrays(source, names)
  const rank = Math.max(...chosen.map((array) => squeezed(array).length))
  return chosen.filter((array) => squeezed(array).length === rank && !array.labels)
}

export function traceArrays(source: Source, names: string[], timeAxis: number): TraceArray[] {
  if (source.lineMap) return inTable(source, timeAxis)
  const traces = deepestArrays(source, names)
  const [main = chosenArrays(source, names)[0]] = traces
  if (!main) throw noArrayChosen(source)
  const shape = squeezed(main)
  if (shape.length < 2 || timeAxis >= shape.length || traces.length === 0) {
    throw new InputError(
      `Axis ${timeAxis} of "${main.name}" cannot be the time: its shape is (${shape.join(', ')}), and traces need an axis of shots and one of time.`,
      { hint: { timeAxis: null } }
    )
  }
  return traces.map((array) => inArray(array, timeAxis))
}

export function holdCounts(arrays: TraceArray[]): boolean {
  return arrays.every(({ parts, made }) => parts.length === 1 && made.every(({ values }) => isCounts(values)))
}

/** I0, Q0, I1, Q1, … as a complex array of half the length. */
export function deinterleaved(array: TraceArray): TraceArray {
  const { rest, length, step, parts } = array
  if (parts.length > 1 || length % 2 === 1) {
    const cause =
      parts.length > 1
        ? 'it is complex, so it has I and Q already'
        : `its traces have ${length} values, an odd number`
    throw new InputError(
      `I and Q cannot take turns in "${rest.name}": ${cause}. Check the time axis, or read it as not interleaved.`,
      { hint: { timeAxis: null, interleaved: null } }
    )
  }
  const [part] = parts
  return {
    ...array,
    length: length / 2,
    step: 2 * step,
    parts: [part, { ...part, start: part.start + step }]
  }
}
