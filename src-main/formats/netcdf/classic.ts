import { NetCDFReader, type Variable } from 'netcdfjs'
import { sizeOf, type Contents } from '../../../src-core/importing/source'
import { InputError } from '../../../src-core/errors'
import { meaningOf, stateIn, type Attribute, type Attributes } from '../attributes'
import { dateIn } from '../dates'
import type { Listed, Loader } from '../listing'
import {
  decodePadded,
  requireWithin,
  rowMajor,
  shapeAlong,
  unpackNumbers,
  unpackTexts,
  type Layout
} from '../unpack'
import { conventionsOf, withoutFillTexts } from './conventions'

const NUMBER_CODES: Record<string, string | undefined> = {
  byte: 'i1',
  char: 'u1',
  short: 'i2',
  int: 'i4',
  float: 'f4',
  double: 'f8'
}

interface RawAttribute {
  name: string
  type: string
  value: string | number | number[]
}

/** Names and text are UTF-8, but netcdfjs makes a character of each byte. */
function decoded(text: string): string {
  return decodePadded(Buffer.from(text, 'latin1'))
}

function attributeOf({ type, value }: RawAttribute): Attribute {
  if (typeof value === 'string') return { texts: [decoded(value)], numbers: [] }
  // netcdfjs gives bytes without their sign.
  const numbers = [...(type === 'byte' ? Int8Array.from([value].flat()) : [value].flat())]
  return { texts: [], numbers, isFloat: type === 'float' || type === 'double' }
}

function attributesOf(list: RawAttribute[]): Attributes {
  const byName = new Map(list.map((raw) => [decoded(raw.name), attributeOf(raw)]))
  return { names: () => [...byName.keys()], get: (name) => byName.get(name) }
}

function layoutOf(reader: NetCDFReader, variable: Variable, size: number): Layout {
  const { recordDimension } = reader
  const shape = variable.dimensions.map((id) =>
    id === recordDimension.id ? recordDimension.length : reader.dimensions[id].size
  )
  const axes = rowMajor(shape, size)
  // A lone record variable is stored without padding.
  if (variable.record && reader.variables.some((other) => other.record && other !== variable))
    axes[0].stride = recordDimension.recordStep ?? 0
  return { offset: variable.offset, axes }
}

/** The last axis of characters runs along each word, unless numbers have that axis too. */
function listText(
  bytes: Uint8Array,
  { offset, axes }: Layout,
  isLetters: boolean,
  attributes: Attributes
): Pick<Listed, 'shape' | 'kind' | 'load'> {
  const layout = { offset, axes: isLetters ? axes : axes.slice(0, -1) }
  const size = isLetters ? 1 : (axes.at(-1)?.length ?? 1)
  return {
    shape: shapeAlong(layout.axes),
    kind: 'text',
    load: () => withoutFillTexts(unpackTexts(bytes, size, layout), attributes)
  }
}

/** netcdfjs parses the header. The values are read here, since it returns padding and bytes as data. */
export function readNetcdf(bytes: Uint8Array, load: Loader): Contents {
  if (bytes[3] > 2)
    throw new InputError('it is 64-bit NetCDF (CDF-5), which Softshot cannot read. Save it as NetCDF-4.')
  const reader = new NetCDFReader(bytes)
  const fileAttributes = attributesOf(reader.globalAttributes)
  const fileState = stateIn(fileAttributes)
  const axesOfNumbers = new Set(
    reader.variables.flatMap(({ type, dimensions }) => (type === 'char' ? [] : dimensions))
  )
  const arrays = reader.variables.flatMap((variable): Listed[] => {
    const stored = NUMBER_CODES[variable.type]
    if (!stored) return []
    const layout = layoutOf(reader, variable, Number(stored[1]))
    requireWithin(bytes.length, layout, Number(stored[1]))
    const attributes = attributesOf(variable.attributes)
    const dimensions = variable.dimensions.map((id) => decoded(reader.dimensions[id].name))
    const axes = (count: number): Pick<Listed, 'dimensions' | 'coordinates'> => ({
      dimensions: dimensions.slice(0, count),
      coordinates: dimensions.slice(0, count)
    })
    const described = {
      name: decoded(variable.name),
      ...meaningOf(attributes, fileState),
      ...axes(dimensions.length)
    }
    if (variable.type === 'char') {
      const text = listText(bytes, layout, axesOfNumbers.has(variable.dimensions.at(-1) ?? -1), attributes)
      if (text.shape.length === 0 || sizeOf(shapeAlong(layout.axes)) === 0) return []
      return [{ ...described, ...text, ...axes(text.shape.length) }]
    }
    const { code, apply } = conventionsOf(stored, attributes, true)
    const values = (): Float64Array => apply(unpackNumbers(bytes, { code, littleEndian: false }, layout))
    return [
      { ...described, shape: shapeAlong(layout.axes), kind: 'real', load: () => ({ values: values() }) }
    ]
  })
  return load({ format: 'NetCDF classic', date: dateIn(fileAttributes), arrays })
}
