import { inflateSync } from 'node:zlib'
import { sizeOf, type Contents, type NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { distinctNames, fromColumnMajor, joinTexts, NAMING_FIELDS, toLabels, unpackNumbers } from './arrays'
import { LIMITS, requireDepth, requireSize, valueBudget } from './limits'

// The Level 5 MAT-file format. The only well-kept JavaScript reader is GPL, which an MIT app cannot ship.

const NUMBER_CODES: Record<number, string | undefined> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  16: 'u1',
  17: 'u2',
  18: 'u4'
}
const MATRIX = 14
const COMPRESSED = 15
const CELL_CLASS = 1
const STRUCT_CLASS = 2
const CHAR_CLASS = 4
const FIRST_NUMERIC_CLASS = 6
const LAST_NUMERIC_CLASS = 15
const COMPLEX_FLAG = 0x800
const HEADER_BYTES = 128

interface Element {
  type: number
  data: Uint8Array
}

function* elementsOf(bytes: Uint8Array, little: boolean): Generator<Element> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  for (let at = 0; at < bytes.length;) {
    const tag = view.getUint32(at, little)
    const isSmall = tag >>> 16 !== 0
    const length = isSmall ? tag >>> 16 : view.getUint32(at + 4, little)
    const start = at + (isSmall ? 4 : 8)
    if (start + length > bytes.length)
      throw new InputError('it is cut short or damaged. Copy or save the file again.')
    yield { type: tag & 0xffff, data: bytes.subarray(start, start + length) }
    at = isSmall ? at + 8 : start + (tag === COMPRESSED ? length : Math.ceil(length / 8) * 8)
  }
}

function numbersOf({ type, data }: Element, littleEndian: boolean): Float64Array {
  const code = NUMBER_CODES[type]
  if (!code) throw new InputError('it is damaged: an array has an unknown type. Copy or save the file again.')
  return unpackNumbers(data, { code, littleEndian, count: Math.floor(data.length / Number(code[1])) })
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).split('\0')[0]
}

function soleText([array, ...others]: NamedArray[]): string | undefined {
  if (others.length > 0 || array?.values.length !== 1) return undefined
  return array.labels?.[0] ?? String(array.values[0])
}

/** The entries of a struct array go by a field that names them, or else by their place. */
function readStruct(
  [nameLength, names, ...members]: Element[],
  path: string,
  little: boolean,
  depth: number
): NamedArray[] {
  const length = numbersOf(nameLength, little)[0]
  const fields = times(names.data.length / length, (i) =>
    textOf(names.data.subarray(i * length, (i + 1) * length))
  )
  const entries = times(members.length / fields.length || 0, (entry) =>
    fields.map((field, i) => readMatrix(members[entry * fields.length + i].data, field, little, depth + 1))
  )
  const ownNames = NAMING_FIELDS.map((pattern) => {
    const at = fields.findIndex((field) => pattern.test(field))
    return at < 0 ? null : distinctNames(entries.map((entry) => soleText(entry[at])))
  }).find(Boolean)
  return entries.flatMap((entry, i) => {
    const folder = entries.length > 1 ? `${path}/${ownNames?.[i] ?? i}` : path
    return entry.flat().map((array) => ({ ...array, name: `${folder}/${array.name}` }))
  })
}

function readMatrix(data: Uint8Array, path: string | null, little: boolean, depth: number): NamedArray[] {
  requireDepth(depth)
  if (data.length === 0) return []
  const [flagsElement, dimensions, nameElement, ...body] = elementsOf(data, little)
  const flags = numbersOf(flagsElement, little)[0]
  const kind = flags & 0xff
  if (kind > LAST_NUMERIC_CLASS) return []
  const shape = Array.from(numbersOf(dimensions, little))
  const name = path ?? textOf(nameElement.data)
  if (kind === CELL_CLASS)
    return joinTexts(
      name,
      body.map((cell, i) => readMatrix(cell.data, `${name}/${i}`, little, depth + 1))
    )
  if (kind === CHAR_CLASS && shape.length === 2 && body.length > 0) {
    const codes = numbersOf(body[0], little)
    const [rows, length] = shape
    // Text beyond ASCII is stored in more bytes than it has characters, and names no state.
    if (codes.length === 0 || codes.length !== rows * length) return []
    const texts = times(rows, (row) =>
      String.fromCharCode(...times(Math.min(length, 64), (i) => codes[row + i * rows]))
    )
    return [{ name, shape: [rows], ...toLabels(texts) }]
  }
  if (kind === STRUCT_CLASS) return readStruct(body, name, little, depth)
  // The nameless array is MATLAB's own store for objects.
  if (kind < FIRST_NUMERIC_CLASS || name === '') return []
  const [values, imaginary] = body.slice(0, flags & COMPLEX_FLAG ? 2 : 1).map((part) => {
    const numbers = numbersOf(part, little)
    if (numbers.length !== sizeOf(shape))
      throw new InputError(`it is damaged: "${name}" does not have the size that its header gives.`)
    return fromColumnMajor(numbers, shape)
  })
  if (!values) throw new InputError(`it is damaged: "${name}" has no values.`)
  return [{ name, shape, values, imaginary }]
}

export function readMatlab(bytes: Uint8Array): Contents {
  const little = bytes[HEADER_BYTES - 2] === 'I'.charCodeAt(0)
  const counted = valueBudget()
  let unpacked = 0
  const inflate = ({ data }: Element): Element[] => {
    const size = new DataView(
      Uint8Array.from(inflateSync(data.subarray(0, 1024), { finishFlush: 2 }).subarray(0, 8)).buffer
    ).getUint32(4, little)
    requireSize('its unpacked content', (unpacked += size), LIMITS.unpackedBytes)
    return [...elementsOf(inflateSync(data, { maxOutputLength: size + 16 }), little)]
  }
  const arrays = [...elementsOf(bytes.subarray(HEADER_BYTES), little)]
    .flatMap((element) => (element.type === COMPRESSED ? inflate(element) : [element]))
    .flatMap(({ type, data }) => (type === MATRIX ? counted(readMatrix(data, null, little, 0)) : []))
  return { format: 'MATLAB v5', arrays }
}
