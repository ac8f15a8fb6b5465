import type { Dataset, Group, Reference } from 'h5wasm/node'
import { sizeOf, type Contents, type NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { fromColumnMajor, joinTexts, splitUnit, toFloats, toLabels } from './arrays'
import { withHdf5, type H5wasm, type Library } from './hdf5-library'
import { readValues, TYPES } from './hdf5-values'
import { applyPacking } from './netcdf'
import { LIMITS, requireDepth, requireValues } from './limits'

type Attributes = (name: string) => unknown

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
  if (!list || !('shape' in list) || list.metadata.type !== TYPES.compound) return undefined
  return (list.value as string[][]).map((parts) => ({ name: parts.join(' ').trim(), unit: '' }))
}

function readDataset(
  library: Library,
  dataset: Dataset,
  name: string,
  parent: Attributes,
  isMatlab: boolean
): NamedArray[] {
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
  return readValues(library, dataset).map(([suffix, read]) => ({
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

function readFile(h5: H5wasm, library: Library, path: string, isMatlab: boolean): Contents {
  const file = new h5.File(path, 'r')
  let values = 0
  let entries = 0
  const arraysIn = (entity: unknown, name: string, parent: Attributes, depth: number): NamedArray[] => {
    requireDepth(depth)
    if (++entries > 10 * LIMITS.arrays)
      throw new InputError(`it holds more than ${10 * LIMITS.arrays} entries, which is the limit.`)
    if (entity instanceof h5.Group) {
      const attributes = attributesOf(entity)
      // Links repeat data, or lead to files that the user never picked.
      const isOwn = (key: string): boolean => {
        const path = `${entity.path.replace(/\/$/, '')}/${key}`
        return !key.startsWith('#') && !entity.get_link(path) && !entity.get_external_link(path).filename
      }
      return entity
        .keys()
        .filter(isOwn)
        .flatMap((key) => arraysIn(entity.get(key), name ? `${name}/${key}` : key, attributes, depth + 1))
    }
    if (!(entity instanceof h5.Dataset) || !entity.shape?.length || sizeOf(entity.shape) === 0) return []
    requireValues((values += sizeOf(entity.shape)))
    if (!isMatlab || entity.metadata.type !== TYPES.reference)
      return readDataset(library, entity, name, parent, isMatlab)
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

export function readHdf5(path: string, isMatlab: boolean): Promise<Contents> {
  return withHdf5(path, (h5, library) => readFile(h5, library, path, isMatlab))
}
