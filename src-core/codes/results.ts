import { InputError } from '../errors'
import { errorAt } from './stim-text'

/** Shots of bits as in Stim's .b8 files: each shot fills whole bytes, with its first bit lowest. */
export interface PackedBits {
  shots: number
  /** In each shot. */
  bits: number
  bytes: Uint8Array
}

const [LINE_FEED, CARRIAGE_RETURN, ZERO, ONE] = [...'\n\r01'].map((character) => character.charCodeAt(0))

export function bytesPerShot(bits: number): number {
  return Math.ceil(bits / 8)
}

function readB8(bytes: Uint8Array, bits: number, fileName: string, what: string): PackedBits {
  const size = bytesPerShot(bits)
  const misfit = (fault: string): InputError =>
    new InputError(
      `${fileName} does not fit the circuit, whose ${bits} ${what} take ${size} bytes a shot: ${fault}. Check that it holds the ${what} of this circuit.`
    )
  if (bytes.length % size !== 0) throw misfit(`its ${bytes.length} bytes are no whole number of shots`)
  const shots = bytes.length / size
  // The format has no header. The bits that fill up a shot's last byte are 0, which exposes most other lengths.
  for (let shot = 1; shot <= shots; shot++)
    if (bytes[shot * size - 1] >> (bits - 8 * (size - 1)) !== 0)
      throw misfit(`shot ${shot} has bits set beyond those`)
  return { shots, bits, bytes }
}

function read01(text: Uint8Array, bits: number, fileName: string, what: string): PackedBits {
  const size = bytesPerShot(bits)
  const bytes = new Uint8Array(Math.ceil(text.length / (bits + 1)) * size)
  let length = text.length
  while (text[length - 1] === LINE_FEED || text[length - 1] === CARRIAGE_RETURN) length--
  let shots = 0
  for (let start = 0; start < length; shots++) {
    const feed = text.indexOf(LINE_FEED, start)
    const next = feed < 0 ? text.length : feed
    const count = next - start - Number(text[next - 1] === CARRIAGE_RETURN)
    const place = { fileName, line: shots + 1 }
    for (let bit = 0; bit < count; bit++) {
      if (text[start + bit] === ONE) bytes[shots * size + (bit >> 3)] |= 1 << (bit & 7)
      else if (text[start + bit] !== ZERO)
        throw errorAt(
          place,
          `character ${bit + 1} is neither 0 nor 1. A .01 file has a line of those digits for each shot.`
        )
    }
    if (count !== bits)
      throw errorAt(
        place,
        `this shot has ${count} bits, but the circuit has ${bits} ${what}. Check that the file holds the ${what} of this circuit.`
      )
    start = next + 1
  }
  return { shots, bits, bytes: bytes.subarray(0, shots * size) }
}

/** Reads Stim's formats of results. `what` names the bits in errors, in the plural. */
export function readResults(
  bytes: Uint8Array,
  format: 'b8' | '01',
  bits: number,
  fileName: string,
  what = 'measurements'
): PackedBits {
  if (bits === 0) throw new InputError(`The circuit has no ${what}, so ${fileName} does not belong to it.`)
  const packed = (format === 'b8' ? readB8 : read01)(bytes, bits, fileName, what)
  if (packed.shots === 0) throw new InputError(`${fileName} holds no shots.`)
  return packed
}

export function checkSweepBits(records: { shots: number }, sweeps: PackedBits, fileName: string): void {
  if (sweeps.shots !== records.shots)
    throw new InputError(
      `${fileName} has the sweep bits of ${sweeps.shots} shots, but there are ${records.shots} shots. Give the sweep bits of the same run.`
    )
}

/** Writes one shot as a byte for each bit. */
export function unpackShot(
  { bits, bytes }: PackedBits,
  shot: number,
  out: Uint8Array = new Uint8Array(bits)
): Uint8Array {
  const start = shot * bytesPerShot(bits)
  for (let bit = 0; bit < bits; bit++) out[bit] = (bytes[start + (bit >> 3)] >> (bit & 7)) & 1
  return out
}
