import { sizeOf, type Contents, type NamedArray } from '../../src-core/importing/source'
import { InputError } from '../../src-core/errors'
import { times } from '../../src-core/numerics/arrays'
import { fromColumnMajor, toLabels, unpackNumbers } from './arrays'
import { requireValues, valueBudget } from './limits'
import { unzipChecked } from './zip'

export const PICKLE_REMEDY =
  'Softshot never unpickles, since that can run code. Load it in Python and save plain arrays: np.savez("shots.npz", Ig=Ig, Qg=Qg, Ie=Ie, Qe=Qe).'

class PickledArray extends InputError {}

interface Field {
  name: string
  littleEndian: boolean
  kind: string
  bytes: number
}

function parseField(name: string, descriptor: string): Field {
  const [, order, kind, size] = /^([<>|=]?)([a-zA-Z])(\d*)/.exec(descriptor) ?? []
  if (kind === 'O') throw new PickledArray(`it holds pickled Python objects. ${PICKLE_REMEDY}`)
  if (!kind || !(Number(size) > 0))
    throw new InputError(`its header is damaged: "${descriptor.slice(0, 20)}" is not a NumPy type.`)
  return { name, littleEndian: order !== '>', kind, bytes: Number(size) * (kind === 'U' ? 4 : 1) }
}

function readField(
  bytes: Uint8Array,
  field: Field,
  count: number,
  offset: number,
  stride: number
): Omit<NamedArray, 'name' | 'shape'> {
  const { kind, littleEndian } = field
  const numbers = (code: string, shift = 0): Float64Array =>
    unpackNumbers(bytes, { code, littleEndian, count, offset: offset + shift, stride })
  if (kind === 'c')
    return {
      values: numbers(`f${field.bytes / 2}`),
      imaginary: numbers(`f${field.bytes / 2}`, field.bytes / 2)
    }
  if (kind !== 'U' && kind !== 'S') return { values: numbers((/[mM]/.test(kind) ? 'i' : kind) + field.bytes) }
  const unit = kind === 'U' ? 4 : 1
  const characters = times(Math.min(field.bytes / unit, 64), (i) => numbers(`u${unit}`, i * unit))
  return toLabels(times(count, (i) => String.fromCodePoint(...characters.map((column) => column[i]))))
}

/** The arrays in a buffer of NumPy type `descriptor`; one for each field of a structured type. */
export function decodeNumpy(
  bytes: Uint8Array,
  name: string,
  descriptor: string,
  shape: number[],
  isFortran: boolean
): NamedArray[] {
  const structured = [...descriptor.matchAll(/\(\s*'([^']*)',\s*'([^']+)'\s*(,?)/g)]
  if (structured.some((match) => match[3]))
    throw new InputError(
      'it has a structured type with array fields. Save each field as an array of its own in an .npz file.'
    )
  const fields =
    structured.length > 0
      ? structured.map(([, field, type]) => parseField(`${name}/${field}`, type))
      : [parseField(name, descriptor.replace(/['"]/g, ''))]
  const stride = fields.reduce((total, field) => total + field.bytes, 0)
  const count = sizeOf(shape)
  if (count * stride > bytes.length)
    throw new InputError(
      'it is cut short: the array has fewer values than its header promises. Copy or save the file again.'
    )
  requireValues(count * fields.length)
  const ordered = (values: Float64Array): Float64Array =>
    isFortran ? fromColumnMajor(values, shape) : values
  let offset = 0
  return fields.flatMap((field) => {
    const start = offset
    offset += field.bytes
    if (field.kind === 'V') return []
    const read = readField(bytes, field, count, start, stride)
    return [
      {
        ...read,
        name: field.name,
        shape,
        values: ordered(read.values),
        imaginary: read.imaginary && ordered(read.imaginary)
      }
    ]
  })
}

function readArrays(bytes: Uint8Array, name: string): NamedArray[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const start = bytes[6] === 1 ? 10 : 12
  const end = start + (bytes[6] === 1 ? view.getUint16(8, true) : view.getUint32(8, true))
  const header = new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 65536)))
  const descriptor = /'descr':\s*(\[.*\]|'[^']*')/.exec(header)?.[1]
  const shape = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1]
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1]
  if (!descriptor || shape === undefined || !order)
    throw new InputError('its NumPy header is damaged or cut short. Copy or save the file again.')
  const lengths = (shape.match(/\d+/g) ?? []).map(Number)
  return decodeNumpy(bytes.subarray(end), name, descriptor, lengths, order === 'True')
}

export function readNpy(bytes: Uint8Array): Contents {
  return { format: 'NumPy .npy', arrays: readArrays(bytes, 'data') }
}

export function readNpz(bytes: Uint8Array): Contents {
  const counted = valueBudget()
  let pickled: PickledArray | undefined
  const arrays = Object.entries(unzipChecked(bytes, (name) => name.endsWith('.npy'))).flatMap(
    ([entry, content]) => {
      try {
        return counted(readArrays(content, entry.slice(0, -'.npy'.length)))
      } catch (error) {
        // Settings are often pickled beside the shots; they are passed over unopened.
        if (!(error instanceof PickledArray)) throw error
        pickled = error
        return []
      }
    }
  )
  if (pickled && !arrays.some(({ values }) => values.length > 1)) throw pickled
  return { format: 'NumPy .npz', arrays }
}
