import { constants, inflateSync } from 'node:zlib'
import { sizeOf, type Contents } from '../../../src-core/importing/source'
import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import type { Values } from '../arrays'
import { LIMITS, obstacleOfSize, requireDepth, requireSize } from '../limits'
import type { Listed, Loader } from '../listing'
import { decodeText } from '../text/encoding'
import { decodePadded } from '../unpack'
import { byPlace, listCells, listElements, textRows, under } from './containers'
import { COMPRESSED, countOf, elementsOf, MATRIX, numbersOf, UTF8, wordsOf, type Element } from './elements'

// The Level 5 MAT-file format. The only well-kept JavaScript reader is GPL, which an MIT app cannot ship.

const CELL_CLASS = 1
const STRUCT_CLASS = 2
const CHAR_CLASS = 4
const FIRST_NUMERIC_CLASS = 6
const LAST_NUMERIC_CLASS = 15
const COMPLEX_FLAG = 0x800
const HEADER_BYTES = 128
const TAG_BYTES = 8
/** Enough of a compressed variable to hold its class, shape and name. */
const OPENING_BYTES = 1024

interface Heading {
  name: string
  arrayClass: number
  isComplex: boolean
  shape: number[]
}

/** Null for an empty element, and for objects and functions, which are laid out otherwise. */
function headingOf(data: Uint8Array, little: boolean): Heading | null {
  if (data.length === 0) return null
  const [flagsElement, dimensions, name] = elementsOf(data, little)
  const [flags] = wordsOf(flagsElement, little)
  if ((flags & 0xff) > LAST_NUMERIC_CLASS) return null
  return {
    name: decodePadded(name.data),
    arrayClass: flags & 0xff,
    isComplex: (flags & COMPLEX_FLAG) !== 0,
    shape: wordsOf(dimensions, little)
  }
}

function bodyOf(data: Uint8Array, little: boolean): Element[] {
  return [...elementsOf(data, little)].slice(3)
}

function readText(text: Element, shape: number[], little: boolean): Values {
  const [rows, length] = shape
  if (countOf(text) === rows * length) {
    const isBytes = text.data.length === rows * length
    return textRows(
      numbersOf(text, little, shape),
      rows,
      isBytes ? (row) => decodeText(Uint8Array.from(row)) : undefined
    )
  }
  // The shape counts characters, of which UTF-8 takes several bytes. MATLAB counts them in UTF-16.
  const whole = text.type === UTF8 ? decodeText(text.data) : ''
  const characters = whole.length === rows * length ? whole.split('') : [...whole]
  if (characters.length !== rows * length)
    throw new InputError('its text does not have the size that its header gives. Save the file again.')
  const codeAt = (i: number): number =>
    characters[Math.floor(i / length) + (i % length) * rows].codePointAt(0) ?? 0
  return textRows(times(rows * length, codeAt), rows)
}

function listNumbers({ shape, isComplex }: Heading, data: () => Uint8Array, little: boolean): Listed {
  const load = (): Values => {
    const body = bodyOf(data(), little)
    const [values, imaginary] = times(isComplex ? 2 : 1, (i) => {
      if (!body[i] || countOf(body[i]) !== sizeOf(shape))
        throw new InputError(
          'it is damaged: it does not have the size that its header gives. Copy or save the file again.'
        )
      return numbersOf(body[i], little, shape)
    })
    return { values, imaginary }
  }
  return { name: '', shape, kind: isComplex ? 'complex' : 'real', load }
}

function listStruct([nameLength, names, ...members]: Element[], little: boolean, depth: number): Listed[] {
  const [length] = wordsOf(nameLength, little)
  const fields = times(names.data.length / length, (i) =>
    decodePadded(names.data.subarray(i * length, (i + 1) * length))
  )
  const elements = times(members.length / fields.length || 0, (element) =>
    fields.flatMap((field, i) =>
      under(`/${field}`, listMatrix(members[element * fields.length + i].data, little, depth + 1))
    )
  )
  return elements.length > 1 ? (listElements(elements) ?? byPlace(elements)) : elements.flat()
}

/** The arrays in a matrix element, named by what follows its own name. */
function listMatrix(data: Uint8Array, little: boolean, depth: number): Listed[] {
  requireDepth(depth)
  const heading = headingOf(data, little)
  if (!heading) return []
  const { arrayClass, shape } = heading
  if (arrayClass >= FIRST_NUMERIC_CLASS) return [listNumbers(heading, () => data, little)]
  const body = bodyOf(data, little)
  if (arrayClass === CELL_CLASS)
    return listCells(body.map((cell) => listMatrix(cell.data, little, depth + 1)))
  if (arrayClass === STRUCT_CLASS) return listStruct(body, little, depth)
  if (arrayClass !== CHAR_CLASS || shape.length !== 2 || sizeOf(shape) === 0 || !body[0]?.data.length)
    return []
  return [{ name: '', shape: [shape[0]], kind: 'text', load: () => readText(body[0], shape, little) }]
}

export function readMatlab(bytes: Uint8Array, load: Loader): Contents {
  const little = bytes[HEADER_BYTES - 2] === 'I'.charCodeAt(0)
  let unpacked = 0
  const listPlain = (data: Uint8Array): Listed[] => {
    const name = headingOf(data, little)?.name
    // The nameless array is MATLAB's own store for objects.
    return name ? under(name, listMatrix(data, little, 0)) : []
  }
  const listCompressed = (packed: Uint8Array): Listed[] => {
    const opening = inflateSync(packed.subarray(0, OPENING_BYTES), { finishFlush: constants.Z_SYNC_FLUSH })
    const [type, size] = [0, 4].map((at) => (little ? opening.readUInt32LE(at) : opening.readUInt32BE(at)))
    if (type !== MATRIX) return []
    const inflate = (): Uint8Array =>
      inflateSync(packed, { maxOutputLength: size + 2 * TAG_BYTES }).subarray(TAG_BYTES, TAG_BYTES + size)
    const heading = headingOf(opening.subarray(TAG_BYTES), little)
    if (heading?.name && heading.arrayClass >= FIRST_NUMERIC_CLASS) {
      const obstacle = obstacleOfSize('its unpacked content', size, LIMITS.unpackedBytes)
      return [{ ...listNumbers(heading, inflate, little), name: heading.name, obstacle }]
    }
    // What a struct or a cell array holds shows only once it is unpacked.
    requireSize('its unpacked content', (unpacked += size), LIMITS.unpackedBytes)
    return listPlain(inflate())
  }
  const arrays = [...elementsOf(bytes.subarray(HEADER_BYTES), little)].flatMap(({ type, data }) =>
    type === COMPRESSED ? listCompressed(data) : type === MATRIX ? listPlain(data) : []
  )
  return load({ format: 'MATLAB v5', arrays })
}
