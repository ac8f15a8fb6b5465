import { sizeOf } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import type { Values } from './arrays'
import type { Listed } from './listing'
import type { Literal } from './python-literal'
import { obstacleOfType, type NumberType } from './number-types'
import { rowMajor, unpackNumbers, unpackTexts, type Layout } from './unpack'

export const PICKLE_REMEDY =
  'Softshot never unpickles, since that can run code. Load it in Python and save plain arrays: np.savez("shots.npz", Ig=Ig, Qg=Qg, Ie=Ie, Qe=Qe).'
export const DAMAGED_HEADER = 'its NumPy header is damaged or cut short. Copy or save the file again.'

export class PickledArray extends InputError {}

/** A plain type, or one field of a structured type with its place in a record. */
interface Field extends Layout, Pick<Listed, 'kind' | 'obstacle'> {
  /** What follows the array's name. */
  suffix: string
  unpack(bytes: Uint8Array, layout: Layout): Values
}

export interface NumpyType {
  size: number
  fields: Field[]
  /** For plain numbers: their type, or that of each part of a complex one. */
  number?: NumberType
}

const LONGEST_LABEL = 256

export function isShape(value: Literal | undefined): value is number[] {
  return Array.isArray(value) && value.every((length) => typeof length === 'number')
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const length = Math.min(bytes.length / 4, LONGEST_LABEL)
  return String.fromCodePoint(...times(length, (i) => view.getUint32(4 * i, littleEndian)))
}

function plainType(descriptor: string): NumpyType {
  const [, order, letter, digits] = /^([<>|=]?)([a-zA-Z])(\d*)/.exec(descriptor) ?? []
  if (letter === 'O') throw new PickledArray(`it holds pickled Python objects. ${PICKLE_REMEDY}`)
  if (!digits)
    throw new InputError(`its header is damaged: "${descriptor.slice(0, 20)}" is not a NumPy type.`)
  const size = Number(digits) * (letter === 'U' ? 4 : 1)
  const littleEndian = order !== '>'
  const typeOf = (kind: Field['kind'], unpack: Field['unpack'], obstacle?: string): NumpyType => ({
    size,
    fields: [{ suffix: '', offset: 0, axes: [], kind, unpack, obstacle }]
  })
  if (letter === 'V' || size === 0) return { size, fields: [] }
  if (letter === 'S') return typeOf('text', (bytes, layout) => unpackTexts(bytes, size, layout))
  if (letter === 'U')
    return typeOf('text', (bytes, layout) =>
      unpackTexts(bytes, size, layout, (text) => decodeUtf32(text, littleEndian))
    )
  const isComplex = letter === 'c'
  const type = { code: isComplex ? `f${size / 2}` : letter.replace(/m/i, 'i') + size, littleEndian }
  const unpack: Field['unpack'] = (bytes, { offset, axes }) => ({
    values: unpackNumbers(bytes, type, { offset, axes }),
    imaginary: isComplex ? unpackNumbers(bytes, type, { offset: offset + size / 2, axes }) : undefined
  })
  return { ...typeOf(isComplex ? 'complex' : 'real', unpack, obstacleOfType(type.code)), number: type }
}

/** A descriptor is a code such as "<f8", or a list of (name, descriptor) and (name, descriptor, shape). */
export function parseType(descriptor: Literal | undefined): NumpyType {
  if (typeof descriptor === 'string') return plainType(descriptor)
  if (!Array.isArray(descriptor)) throw new InputError(DAMAGED_HEADER)
  let size = 0
  const fields = descriptor.flatMap((member) => {
    const [naming, inner, shape = []] = Array.isArray(member) ? member : []
    // A field with a title has (title, name).
    const name = Array.isArray(naming) ? naming[1] : naming
    if (typeof name !== 'string' || !isShape(shape)) throw new InputError(DAMAGED_HEADER)
    const type = parseType(inner)
    const start = size
    size += type.size * sizeOf(shape)
    return type.fields.map((field) => ({
      ...field,
      suffix: `/${name}${field.suffix}`,
      offset: start + field.offset,
      axes: [...rowMajor(shape, type.size), ...field.axes]
    }))
  })
  return { size, fields }
}
