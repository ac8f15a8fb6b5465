import { NetCDFReader } from 'netcdfjs'
import { sizeOf, type Contents, type NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { sharedFloats, times } from '../../src-core/numerics/arrays'
import { toLabels, unpackNumbers } from './arrays'
import { requireValues } from './limits'

const NUMBER_CODES: Record<string, string | undefined> = {
  byte: 'i1',
  char: 'u1',
  short: 'i2',
  int: 'i4',
  float: 'f4',
  double: 'f8'
}
/** What NetCDF leaves in floats that were never written. */
const DEFAULT_FILL = Math.fround(9.969209968386869e36)

/** The CF conventions: fill values are missing, and packed values have a scale and an offset. */
export function applyPacking(values: Float64Array, attribute: (name: string) => unknown): Float64Array {
  const numberOf = (name: string): number | undefined =>
    [attribute(name)].flat().find((each) => typeof each === 'number')
  const fill = numberOf('_FillValue') ?? numberOf('missing_value') ?? DEFAULT_FILL
  const [scale, offset] = [numberOf('scale_factor') ?? 1, numberOf('add_offset') ?? 0]
  for (let i = 0; i < values.length; i++) values[i] = values[i] === fill ? NaN : values[i] * scale + offset
  return values
}

/** netcdfjs parses the header. The values are read here, since it returns padding and bytes as data. */
export function readNetcdf(bytes: Uint8Array): Contents {
  if (bytes[3] > 2)
    throw new InputError('it is 64-bit NetCDF (CDF-5), which Softshot cannot read. Save it as NetCDF-4.')
  const reader = new NetCDFReader(bytes)
  const { recordDimension } = reader
  let total = 0
  const arrays = reader.variables.flatMap((variable): NamedArray[] => {
    const code = NUMBER_CODES[variable.type]
    if (!code) return []
    const shape = variable.dimensions.map((id) =>
      id === recordDimension.id ? recordDimension.length : reader.dimensions[id].size
    )
    const count = sizeOf(variable.record ? shape.slice(1) : shape)
    const records = variable.record ? shape[0] : 1
    if (count * records > bytes.length)
      throw new InputError('it is cut short or damaged. Copy or save the file again.')
    requireValues((total += count * records))
    // A lone record variable is stored without padding.
    const isLone = reader.variables.filter(({ record }) => record).length === 1
    const stride = isLone ? count * Number(code[1]) : (recordDimension.recordStep ?? 0)
    const values =
      records === 1
        ? unpackNumbers(bytes, { code, littleEndian: false, count, offset: variable.offset })
        : sharedFloats(count * records)
    for (let entry = 0; records > 1 && entry < count; entry++) {
      const offset = variable.offset + entry * Number(code[1])
      unpackNumbers(bytes, { code, littleEndian: false, count: records, offset, stride }).forEach(
        (value, record) => (values[record * count + entry] = value)
      )
    }
    const attributes = variable.attributes as { name: string; value: unknown }[]
    const attribute = (name: string): unknown => attributes.find((each) => each.name === name)?.value
    const coordinates = variable.dimensions.map((id) => reader.dimensions[id].name)
    if (variable.type === 'char') {
      // The last axis of text runs along each string.
      const length = shape[1]
      if (shape.length !== 2 || length === 0) return []
      const textAt = (row: number): string =>
        String.fromCharCode(...values.subarray(row * length, row * length + Math.min(length, 64)))
      return [
        {
          name: variable.name,
          shape: [shape[0]],
          coordinates: [coordinates[0]],
          ...toLabels(times(shape[0], textAt))
        }
      ]
    }
    const aliases = [attribute('long_name'), attribute('name')].filter((alias) => typeof alias === 'string')
    return [
      {
        name: variable.name,
        shape,
        values: applyPacking(values, attribute),
        unit: String(attribute('units') ?? ''),
        aliases,
        coordinates
      }
    ]
  })
  return { format: 'NetCDF classic', arrays }
}
