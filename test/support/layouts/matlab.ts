// MATLAB's version 5 format, with structs for groups and cell arrays for text.
import { writeFileSync } from 'node:fs'
import { deflateSync } from 'node:zlib'
import type { Entry, Writer } from './writers'

const TYPE = { int8: 1, uint16: 4, int32: 5, uint32: 6, double: 9, matrix: 14, compressed: 15 }
const CLASS = { cell: 1, struct: 2, char: 4, double: 6 }
const IS_COMPLEX = 0x800
const FIELD_LENGTH = 64

const bytesOf = (view: ArrayBufferView) => Buffer.from(view.buffer, view.byteOffset, view.byteLength)
const tag = (type: number, length: number) => bytesOf(Uint32Array.of(type, length))

const element = (type: number, body: ArrayBufferView) =>
  Buffer.concat([tag(type, body.byteLength), bytesOf(body), Buffer.alloc(-body.byteLength & 7)])

const matrix = (flags: number, shape: number[], name: string, parts: Buffer[]) =>
  element(
    TYPE.matrix,
    Buffer.concat([
      element(TYPE.uint32, Uint32Array.of(flags, 0)),
      element(TYPE.int32, Int32Array.from(shape)),
      element(TYPE.int8, Buffer.from(name)),
      ...parts
    ])
  )

function inFortranOrder<T>(values: T[], shape: number[]): T[] {
  return values.map((_, place) => {
    let index = 0
    for (const length of shape)
      [index, place] = [index * length + (place % length), Math.floor(place / length)]
    return values[index]
  })
}

function chars(text: string) {
  const letters = Uint16Array.from(text, (letter) => letter.charCodeAt(0))
  return matrix(CLASS.char, [1, text.length], '', [element(TYPE.uint16, letters)])
}

function variables(entries: Entry[], areNamed: boolean, areRows: boolean): [string, Buffer][] {
  return [...Map.groupBy(entries, ({ name }) => name.split('/')[0])].map(([key, own]) => {
    const name = areNamed ? key : ''
    if (own[0].name !== key) {
      const inner = own.map((entry) => ({ ...entry, name: entry.name.slice(key.length + 1) }))
      const fields = variables(inner, false, areRows)
      const names = fields.map(([field]) => field.padEnd(FIELD_LENGTH, '\0')).join('')
      const heading = [
        element(TYPE.int32, Int32Array.of(FIELD_LENGTH)),
        element(TYPE.int8, Buffer.from(names))
      ]
      return [key, matrix(CLASS.struct, [1, 1], name, [...heading, ...fields.map(([, bytes]) => bytes)])]
    }
    const [{ shape, values, imaginary }] = own
    const stored = shape.length > 1 ? shape : areRows ? [1, ...shape] : [...shape, 1]
    if (typeof values[0] === 'string') return [key, matrix(CLASS.cell, stored, name, values.map(chars))]
    const parts = (imaginary ? [values, imaginary] : [values]).map((part) =>
      element(TYPE.double, Float64Array.from(inFortranOrder(part as number[], shape)))
    )
    return [key, matrix(CLASS.double | (imaginary ? IS_COMPLEX : 0), stored, name, parts)]
  })
}

/** SciPy saves vectors as rows and does not compress. MATLAB compresses, and its users keep columns. */
export function matlab(isFromScipy: boolean): Writer {
  const header = Buffer.from(
    `${'MATLAB 5.0 MAT-file, simulated'.padEnd(116)}${'\0'.repeat(9)}\x01IM`,
    'latin1'
  )
  const packed = (bytes: Buffer) => {
    const body = deflateSync(bytes, { level: 1 })
    return Buffer.concat([tag(TYPE.compressed, body.length), body])
  }
  return (path, entries) => {
    const elements = variables(entries, true, isFromScipy).map(([, bytes]) =>
      isFromScipy ? bytes : packed(bytes)
    )
    writeFileSync(path, Buffer.concat([header, ...elements]))
  }
}
