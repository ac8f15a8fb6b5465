import type { Dataset, Group, Reference } from 'h5wasm/node'
import { sizeOf, type Contents, type NamedArray } from '../../src-core/data/source'
import { InputError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { fromColumnMajor, joinTexts, splitUnit, toFloats, toLabels } from './arrays'
import { applyPacking } from './netcdf'
import { LIMITS, requireDepth, requireValues } from './limits'

type Attributes = (name: string) => unknown
type Values = Omit<NamedArray, 'name' | 'shape'>

const INTEGER = 0
const FLOAT = 1
const STRING = 3
const COMPOUND = 6
const REFERENCE = 7
const ENUM = 8
/** Filters with a higher number are plug-ins, such as LZF and Blosc. */
const LAST_BUILT_IN_FILTER = 255

function attributesOf(entity: Group | Dataset): Attributes {
  const attributes = entity.attrs
  return (name) => attributes[name]?.json_value
}

function texts(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === 'string')
}

/** PycQED names a matrix's columns in its own attributes or in its group's. */
function columnsOf(own: Attributes, parent: Attributes): NamedArray['columns'] {
  const headings = texts(own('column_names'))
  if (headings.length > 0) return headings.map(splitUnit)
  const listed = (suffix: string): string[] =>
    ['sweep_parameter', 'value'].flatMap((kind) =>
      texts(own(`${kind}_${suffix}`) ?? parent(`${kind}_${suffix}`))
    )
  const units = listed('units')
  return listed('names').length > 0
    ? listed('names').map((name, i) => ({ name, unit: units[i] ?? '' }))
    : undefined
}

/** Labber lists the channels along the middle axis of its data in a table beside it. */
function channelsOf(dataset: Dataset): NamedArray['columns'] {
  const list = dataset.path === '/Data/Data' ? dataset.parent.get('Channel names') : null
  if (!list || !('shape' in list) || list.metadata.type !== COMPOUND) return undefined
  return (list.value as string[][]).map((parts) => ({ name: parts.join(' ').trim(), unit: '' }))
}

function plainValues(items: ArrayLike<unknown>): Values {
  return typeof items[0] === 'string'
    ? toLabels(items as string[])
    : { values: toFloats(items as ArrayLike<number>) }
}

/** The dataset's values by the suffix of their name: one entry, or one for each field of a table. */
function readValues(dataset: Dataset): [string, Values][] {
  const { type, compound_type: compound } = dataset.metadata
  if (![INTEGER, FLOAT, STRING, COMPOUND, ENUM].includes(type)) return []
  const plugIn = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER)
  if (plugIn)
    throw new InputError(
      `"${dataset.path.slice(1)}" is compressed with ${plugIn.name.slice(0, 20)}, which Softshot cannot unpack. Save it with gzip compression, or with none.`
    )
  const items = dataset.value as ArrayLike<unknown>
  if (type !== COMPOUND || !compound) return [['', plainValues(items)]]
  const fields = compound.members.map(({ name }, i): [string, Values] => [
    `/${name}`,
    plainValues((items as unknown[][]).map((row) => row[i]))
  ])
  const isComplex = /^\/(r,\/i|re,\/im|real,\/imag)$/.test(fields.map(([name]) => name).join())
  return isComplex ? [['', { values: fields[0][1].values, imaginary: fields[1][1].values }]] : fields
}

function readDataset(dataset: Dataset, name: string, parent: Attributes, isMatlab: boolean): NamedArray[] {
  const own = attributesOf(dataset)
  if (texts(own('NAME'))[0]?.startsWith('This is a netCDF dimension but not') || own('MATLAB_empty'))
    return []
  // MATLAB stores its arrays with the axes reversed.
  const shape = isMatlab ? [...(dataset.shape ?? [])].reverse() : (dataset.shape ?? [])
  const ordered = (values: Float64Array): Float64Array => (isMatlab ? fromColumnMajor(values, shape) : values)
  const columns = shape.length === 2 ? columnsOf(own, parent) : channelsOf(dataset)
  const coordinates =
    'DIMENSION_LIST' in dataset.attrs
      ? shape.map((_, axis) => dataset.get_attached_scales(axis)[0]?.slice(1))
      : undefined
  if (own('MATLAB_class') === 'char') {
    const codes = ordered(toFloats(dataset.value as Uint16Array))
    const textAt = (row: number): string =>
      String.fromCharCode(...codes.subarray(row * shape[1], row * shape[1] + Math.min(shape[1], 64)))
    return [{ name, shape: [shape[0]], ...toLabels(times(shape[0], textAt)) }]
  }
  return readValues(dataset).map(([suffix, read]) => ({
    ...read,
    name: name + suffix,
    shape,
    values: ordered(applyPacking(read.values, own)),
    imaginary: read.imaginary && ordered(read.imaginary),
    unit: texts(own('units') ?? own('unit'))[0]?.replaceAll('"', ''),
    aliases: texts([own('long_name'), own('name')]).filter(Boolean),
    coordinates,
    columns: columns && shape.includes(columns.length) ? columns : undefined
  }))
}

export async function readHdf5(path: string, isMatlab: boolean): Promise<Contents> {
  const h5 = await import('h5wasm/node')
  const module = await h5.ready
  module.activate_throwing_error_handler()
  const file = new h5.File(path, 'r')
  let values = 0
  let entries = 0
  const arraysIn = (entity: unknown, name: string, parent: Attributes, depth: number): NamedArray[] => {
    requireDepth(depth)
    if (++entries > 10 * LIMITS.arrays)
      throw new InputError(`it holds more than ${10 * LIMITS.arrays} entries, which is the limit.`)
    if (entity instanceof h5.Group) {
      const attributes = attributesOf(entity)
      // Links could lead to files that the user never picked.
      const isOwn = (key: string): boolean =>
        !key.startsWith('#') && entity.get_type(`${entity.path.replace(/\/$/, '')}/${key}`) <= 1
      return entity
        .keys()
        .filter(isOwn)
        .flatMap((key) => arraysIn(entity.get(key), name ? `${name}/${key}` : key, attributes, depth + 1))
    }
    if (!(entity instanceof h5.Dataset) || !entity.shape?.length || sizeOf(entity.shape) === 0) return []
    requireValues((values += sizeOf(entity.shape)))
    if (!isMatlab || entity.metadata.type !== REFERENCE) return readDataset(entity, name, parent, isMatlab)
    const cells = entity.value as Reference[]
    return joinTexts(
      name,
      cells.map((cell, i) => arraysIn(file.dereference(cell), `${name}/${i}`, parent, depth + 1))
    )
  }
  try {
    const arrays = arraysIn(file, '', () => undefined, 0)
    const isNetcdf = attributesOf(file)('_NCProperties') !== undefined
    return { format: isMatlab ? 'MATLAB v7.3' : isNetcdf ? 'NetCDF-4' : 'HDF5', arrays }
  } finally {
    file.close()
  }
}
