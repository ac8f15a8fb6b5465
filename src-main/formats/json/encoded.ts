// Arrays that JSON holds as base64.
import { unzipSync } from 'node:zlib'
import { InputError } from '../../../src-core/errors'
import type { NamedArray } from '../../../src-core/importing/source'
import { inMebibytes, LIMITS } from '../limits'
import { decodeNpy, decodeNumpy } from '../numpy'
import { shapeOf, fromScalars } from './lists'
import { type JsonObject, isObject } from './objects'

/** How every .npy file starts, in base64. */
const NPY_START = 'k05VTVBZ'

function unpacked(bytes: Uint8Array): Uint8Array {
  try {
    return unzipSync(bytes, { maxOutputLength: LIMITS.jsonBytes })
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw new InputError(
      `an array in it unpacks to more than ${inMebibytes(LIMITS.jsonBytes)}, which is the limit for JSON. Save it as .npz.`
    )
  }
}

/** A whole .npy file, as LabOne Q writes it, or compressed, as Qiskit Runtime does. */
function fromNpy(name: string, object: JsonObject): NamedArray[] | null {
  const text = object.__type__ === 'ndarray' ? object.__value__ : object.__data__
  if (typeof text !== 'string') return null
  if (text.startsWith(NPY_START)) return decodeNpy(Buffer.from(text, 'base64'), name)
  return object.__type__ === 'ndarray' ? decodeNpy(unpacked(Buffer.from(text, 'base64')), name) : null
}

/** Bare values beside their type and shape, as QCoDeS, json-tricks and others write them. */
function fromBuffer(name: string, object: JsonObject): NamedArray[] | null {
  const data = object.__ndarray__ ?? object.bdata ?? object.data
  const type = object.__data_type__ ?? object.dtype
  if (typeof data !== 'string' || typeof type !== 'string') return null
  const order = object.endian === 'big' ? '>' : '<'
  const descriptor = type.replace(
    /^(float|int|uint|complex)(\d+)$/,
    (_, kind: string, bits: string) => order + kind[0] + Number(bits) / 8
  )
  const stored = Buffer.from(data.replace(/^b64(\.gz)?:/, ''), 'base64')
  const bytes = data.startsWith('b64.gz:') ? unpacked(stored) : stored
  const given = object.__shape__ ?? object.shape
  // Plotly writes the shape as text, such as "2, 400".
  const shape = typeof given === 'string' ? given.match(/\d+/g) : given
  return decodeNumpy(
    bytes,
    name,
    descriptor,
    Array.isArray(shape) ? shape.map(Number) : [bytes.length / Number(/\d+/.exec(descriptor)?.[0])]
  )
}

export function fromBase64(name: string, object: JsonObject): NamedArray[] | null {
  return fromNpy(name, object) ?? fromBuffer(name, object)
}

/** The one array that a value is, whether as nested lists or in base64. */
export function arrayOf(name: string, value: unknown): NamedArray | undefined {
  if (isObject(value)) return fromBase64(name, value)?.[0]
  const shape = Array.isArray(value) && shapeOf(value, 0)
  return shape ? fromScalars(name, shape, value.flat(shape.length)) : undefined
}
