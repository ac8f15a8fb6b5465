// Classic NetCDF, as xarray saves it through SciPy: no groups, no complex numbers, and text as rows of characters.
import { writeFileSync } from 'node:fs'
import type { Entry, Writer } from './writers'

const LIST = { dimensions: 10, variables: 11, attributes: 12 }
const TYPE = { char: 2, double: 6 }

const integers = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer).swap32()
const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)])
const word = (text: string) => Buffer.concat([integers(Buffer.byteLength(text)), padded(Buffer.from(text))])
const list = (tag: number, items: Buffer[]) =>
  Buffer.concat([integers(items.length && tag, items.length), ...items])

function variableOf({ name, shape, values, dimensions, unit }: Entry) {
  const axes = shape.map((length, axis): [string, number] => [
    dimensions?.[axis] ?? `dim_${axis}_${length}`,
    length
  ])
  const common = { name: name.replaceAll('/', '_'), unit }
  if (typeof values[0] === 'number')
    return {
      ...common,
      axes,
      type: TYPE.double,
      body: Buffer.from(Float64Array.from(values).buffer).swap64()
    }
  const width = (values as string[]).reduce((most, text) => Math.max(most, text.length), 1)
  const body = padded(Buffer.from((values as string[]).map((text) => text.padEnd(width, '\0')).join('')))
  return { ...common, axes: [...axes, [`string${width}`, width] as [string, number]], type: TYPE.char, body }
}

export const netcdf: Writer = (path, entries) => {
  const variables = entries.map(variableOf)
  const dimensions = new Map(variables.flatMap(({ axes }) => axes))
  const names = [...dimensions.keys()]
  const header = (offset: number) =>
    Buffer.concat([
      Buffer.from('CDF\x01'),
      integers(0),
      list(
        LIST.dimensions,
        [...dimensions].map(([name, length]) => Buffer.concat([word(name), integers(length)]))
      ),
      list(LIST.attributes, []),
      list(
        LIST.variables,
        variables.map(({ name, axes, unit, type, body }) =>
          Buffer.concat([
            word(name),
            integers(axes.length, ...axes.map(([axis]) => names.indexOf(axis))),
            list(
              LIST.attributes,
              unit ? [Buffer.concat([word('units'), integers(TYPE.char), word(unit)])] : []
            ),
            integers(type, body.length, (offset += body.length) - body.length)
          ])
        )
      )
    ])
  writeFileSync(path, Buffer.concat([header(header(0).length), ...variables.map(({ body }) => body)]))
}
