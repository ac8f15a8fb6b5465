import type { Dataset, Group } from 'h5wasm/node'
import { sizeOf, type Contents, type NamedArray } from '../../src-core/data/source'
import { InputError } from '../../src-core/errors'
import { fromColumnMajor, splitUnit, toFloats, toLabels } from './arrays'
import { applyPacking } from './netcdf'
import { LIMITS, requireDepth, requireValues } from './limits'

type Attributes = (name: string) => unknown
type Values = Omit<NamedArray, 'name' | 'shape'>

const INTEGER = 0
const FLOAT = 1
const STRING = 3
const COMPOUND = 6
const ENUM = 8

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

function plainValues(items: ArrayLike<unknown>): Values {
  return typeof items[0] === 'string'
    ? toLabels(items as string[])
    : { values: toFloats(items as ArrayLike<number>) }
}

/** The dataset's values by the suffix of their name: one entry, or one for each field of a table. */
function readValues(dataset: Dataset): [string, Values][] {
  const { type, compound_type: compound } = dataset.metadata
  if (![INTEGER, FLOAT, STRING, COMPOUND, ENUM].includes(type)) return []
  const items = dataset.value as ArrayLike<unknown>
  if (type !== COMPOUND || !compound) return [['', plainValues(items)]]
  const fields = compound.members.map(({ name }, i): [string, Values] => [
    `/${name}`,
    plainValues((items as unknown[][]).map((row) => row[i]))
  ])
  const isComplex = /^\/(r,\/i|re,\/im|real,\/imag)$/.test(fields.map(([name]) => name).join())
  return isComplex ? [['', { values: fields[0][1].values, imaginary: fields[1][1].values }]] : fields
}

function readDataset(dataset: Dataset, parent: Attributes, isMatlab: boolean): NamedArray[] {
  const own = attributesOf(dataset)
  if (
    texts(own('NAME'))[0]?.startsWith('This is a netCDF dimension but not') ||
    own('MATLAB_class') === 'char'
  )
    return []
  // MATLAB stores its arrays with the axes reversed.
  const shape = isMatlab ? [...(dataset.shape ?? [])].reverse() : (dataset.shape ?? [])
  const ordered = (values: Float64Array): Float64Array => (isMatlab ? fromColumnMajor(values, shape) : values)
  const columns = shape.length === 2 ? columnsOf(own, parent) : undefined
  return readValues(dataset).map(([suffix, read]) => ({
    ...read,
    name: dataset.path.slice(1) + suffix,
    shape,
    values: ordered(applyPacking(read.values, own)),
    imaginary: read.imaginary && ordered(read.imaginary),
    unit: texts(own('units') ?? own('unit'))[0]?.replaceAll('"', ''),
    aliases: texts([own('long_name'), own('name')]).filter(Boolean),
    columns: columns && shape.includes(columns.length) ? columns : undefined
  }))
}

export async function readHdf5(path: string, isMatlab: boolean): Promise<Contents> {
  const h5 = await import('h5wasm/node')
  const module = await h5.ready
  module.activate_throwing_error_handler()
  const file = new h5.File(path, 'r')
  const arrays: NamedArray[] = []
  let values = 0
  let entries = 0
  const visit = (group: Group, depth: number): void => {
    requireDepth(depth)
    const attributes = attributesOf(group)
    for (const key of group.keys()) {
      if (++entries > 10 * LIMITS.arrays)
        throw new InputError(`it holds more than ${10 * LIMITS.arrays} entries, which is the limit.`)
      // Links could lead to files that the user never picked.
      if (key.startsWith('#') || group.get_type(`${group.path.replace(/\/$/, '')}/${key}`) > 1) continue
      const child = group.get(key)
      if (child instanceof h5.Group) visit(child, depth + 1)
      if (!(child instanceof h5.Dataset) || !child.shape?.length || sizeOf(child.shape) === 0) continue
      requireValues((values += sizeOf(child.shape)))
      arrays.push(...readDataset(child, attributes, isMatlab))
    }
  }
  try {
    visit(file, 0)
    const isNetcdf = attributesOf(file)('_NCProperties') !== undefined
    return { format: isMatlab ? 'MATLAB v7.3' : isNetcdf ? 'NetCDF-4' : 'HDF5', arrays }
  } finally {
    file.close()
  }
}
