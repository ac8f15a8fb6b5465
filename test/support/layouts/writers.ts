// Writes named arrays in the formats that labs use. Nothing here shares code with the readers.
import { writeFileSync } from 'node:fs'
import { zipSync } from 'fflate'
import * as h5 from 'h5wasm/node'
import { times } from '../../../src-core/numerics/arrays'
import type { Dice } from './dice'
import { excel } from './excel'
import { matlab } from './matlab'
import { netcdf } from './netcdf'

export interface Entry {
  name: string
  shape: number[]
  values: (number | string)[]
  imaginary?: number[]
  unit?: string
  /** For HDF5 and NetCDF: the name of each axis. */
  dimensions?: string[]
  /** For HDF5: the entries that give each axis its coordinates, and the attributes of the entry's group. */
  scales?: string[]
  /** The entries of the same shape that it depends on, as plottr lists them. */
  axes?: string[]
  groupAttributes?: Record<string, string | number>
}

export type Writer = (path: string, entries: Entry[]) => void

export const column = (name: string, values: Entry['values']): Entry => ({
  name,
  shape: [values.length],
  values
})

const isText = ({ values }: Entry) => typeof values[0] === 'string'

function npyBytes(entry: Entry) {
  const { shape, values, imaginary } = entry
  let [type, body]: [string, ArrayBufferView] = ['<f8', Float64Array.from(values as number[])]
  if (isText(entry)) {
    const width = values.reduce<number>((most, text) => Math.max(most, String(text).length), 1)
    const letters = values.map((text) => String(text).padEnd(width, '\0')).join('')
    ;[type, body] = [`<U${width}`, Uint32Array.from(letters, (letter) => letter.charCodeAt(0))]
  } else if (imaginary)
    [type, body] = ['<c16', Float64Array.from(imaginary.flatMap((part, i) => [values[i] as number, part]))]
  else if (values.every(Number.isInteger)) [type, body] = ['<i8', BigInt64Array.from(values, BigInt)]
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1'),
    Buffer.from(body.buffer)
  ])
}

export const npy: Writer = (path, [entry]) => writeFileSync(path, npyBytes(entry))

export const npz: Writer = (path, entries) =>
  writeFileSync(
    path,
    zipSync(Object.fromEntries(entries.map((entry) => [`${entry.name}.npy`, npyBytes(entry)])), { level: 0 })
  )

function nested(values: unknown[], [length, ...rest]: number[]) {
  const size = values.length / length
  return rest.length === 0
    ? values
    : times(length, (i) => nested(values.slice(i * size, (i + 1) * size), rest))
}

export const json: Writer = (path, entries) => {
  const root = {}
  for (const { name, shape, values, imaginary } of entries) {
    const keys = name.split('/')
    const parent = keys.slice(0, -1).reduce((node, key) => (node[key] ??= {}), root)
    parent[keys.at(-1)] = nested(imaginary?.map((part, i) => [values[i], part]) ?? values, shape)
  }
  writeFileSync(path, JSON.stringify(root))
}

export const jsonLines: Writer = (path, columns) => {
  const rowAt = (row: number) =>
    JSON.stringify(Object.fromEntries(columns.map(({ name, values }) => [name, values[row]])))
  writeFileSync(path, times(columns[0].values.length, rowAt).join('\n'))
}

await h5.ready

export const hdf5: Writer = (path, entries) => {
  const file = new h5.File(path, 'w')
  for (const entry of entries) {
    const { name, shape, values, imaginary, unit, dimensions, scales, groupAttributes = {} } = entry
    const keys = name.split('/')
    const group = keys.slice(0, -1).reduce((node, key) => node.get(key) ?? node.create_group(key), file)
    const real = isText(entry) ? values : Float64Array.from(values)
    const complex = imaginary && {
      data: new Map(Object.entries({ r: real, i: Float64Array.from(imaginary) })),
      dtype: ['r', 'i'].map((member) => [member, '<d'])
    }
    const dataset = group.create_dataset({ name: keys.at(-1), shape, data: real, ...complex })
    if (unit) dataset.create_attribute('units', unit)
    if (entry.axes) dataset.create_attribute('axes', entry.axes)
    else if (!scales) dimensions?.forEach((label, axis) => dataset.set_dimension_label(axis, label))
    for (const [key, value] of Object.entries(groupAttributes))
      if (!(key in group.attrs)) group.create_attribute(key, value)
  }
  for (const scale of new Set(entries.flatMap(({ scales = [] }) => scales))) file.get(scale).make_scale(scale)
  for (const { name, scales = [] } of entries)
    scales.forEach((scale, axis) => file.get(name).attach_scale(axis, `/${scale}`))
  file.close()
}

/** One dialect of text, for all files of a data set. */
export function text(dice: Dice, hasHeader = true): Writer {
  const dialect = dice.trait('dialect', ['csv', 'csv', 'pandas', 'tabs', 'german', 'savetxt', 'titled'])
  const separator = { tabs: '\t', german: ';', savetxt: ' ' }[dialect] ?? ','
  const lineEnd = dice.pick(['\n', '\r\n'])
  const cell = ({ values, imaginary }: Entry, row: number) => {
    const value = values[row] ?? ''
    const written = imaginary
      ? `(${value}${imaginary[row] < 0 ? '' : '+'}${imaginary[row]}j)`
      : dialect === 'savetxt' && typeof value === 'number'
        ? value.toExponential(12)
        : String(value)
    return dialect === 'german' && typeof value === 'number' ? written.replaceAll('.', ',') : written
  }
  return (path, own) => {
    const rows = Math.max(...own.map(({ values }) => values.length))
    const columns = dialect === 'pandas' && hasHeader ? [column('', times(rows, Number)), ...own] : own
    const names = columns
      .map(({ name, unit }) =>
        unit && separator !== ' ' ? `${name} (${unit})` : name.replaceAll(separator, '_')
      )
      .join(separator)
    const lines = [
      ...(dialect === 'titled' ? ['# Single-shot readout', '# averages: 1, relaxation time: 200 us'] : []),
      ...(hasHeader ? [dialect === 'savetxt' ? `# ${names}` : names] : []),
      ...times(rows, (row) => columns.map((each) => cell(each, row)).join(separator))
    ]
    writeFileSync(path, lines.join(lineEnd) + lineEnd)
  }
}

export const CONTAINERS = {
  npy,
  npz,
  json,
  jsonl: jsonLines,
  h5: hdf5,
  nc: netcdf,
  xlsx: excel,
  mat: matlab(false),
  'scipy.mat': matlab(true)
}
