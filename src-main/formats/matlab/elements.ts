import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { columnMajor, unpackNumbers } from '../unpack'

// The tagged elements that a Level 5 MAT-file is made of.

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
export const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16]

export interface Element {
  type: number
  data: Uint8Array
}

export function* elementsOf(bytes: Uint8Array, little: boolean): Generator<Element> {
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

function codeOf({ type }: Element): string {
  const code = NUMBER_CODES[type]
  if (!code) throw new InputError('it is damaged: an array has an unknown type. Copy or save the file again.')
  return code
}

export function countOf(element: Element): number {
  return Math.floor(element.data.length / Number(codeOf(element)[1]))
}

/** Flags and lengths, which are always of 32 bits. */
export function wordsOf({ data }: Element, littleEndian: boolean): number[] {
  const view = new DataView(data.buffer, data.byteOffset, data.length)
  return times(Math.floor(data.length / 4), (i) => view.getUint32(4 * i, littleEndian))
}

/** The element's numbers, in C order for `shape`. */
export function numbersOf(element: Element, littleEndian: boolean, shape = [countOf(element)]): Float64Array {
  const code = codeOf(element)
  return unpackNumbers(
    element.data,
    { code, littleEndian },
    { offset: 0, axes: columnMajor(shape, Number(code[1])) }
  )
}
