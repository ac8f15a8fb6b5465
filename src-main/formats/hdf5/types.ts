import type { Metadata } from 'h5wasm/node'
import type { NumberType } from '../number-types'
import { rowMajor, type Layout } from '../unpack'

export const TYPES = {
  integer: 0,
  float: 1,
  string: 3,
  bitfield: 4,
  compound: 6,
  reference: 7,
  enumeration: 8,
  ragged: 9,
  complex: 11
}

/** A number or a text within a dataset's type, with its place in each item. */
export interface Member extends Layout {
  /** What follows the dataset's name. */
  suffix: string
  type: Metadata
  /** For a complex number, of which this is the real part. */
  imaginary?: { type: Metadata; shift: number }
}

function leavesOf(type: Metadata): Metadata[] {
  return (type.compound_type?.members ?? (type.array_type && [type.array_type]))?.flatMap(leavesOf) ?? [type]
}

export function holdsPointers(type: Metadata): boolean {
  return leavesOf(type).some((leaf) => leaf.vlen || leaf.type === TYPES.ragged)
}

/** NumPy's code for the type, if it is a number. PyTables stores booleans as bit fields. */
export function codeOf({ type, size, signed }: Metadata): string | undefined {
  if (type === TYPES.float) return `f${size}`
  if (type === TYPES.bitfield) return `u${size}`
  return type === TYPES.integer || type === TYPES.enumeration ? `${signed ? 'i' : 'u'}${size}` : undefined
}

/** h5wasm swaps the bytes of a type that is big-endian throughout, and leaves a mixed one as it is stored. */
function isSwapped(type: Metadata): boolean {
  return !leavesOf(type).some(({ littleEndian }) => littleEndian)
}

/** HDF5 refuses to change the byte order of an enumeration. It leaves it as it is stored, with all that follows it. */
export function failsToSwap(type: Metadata): boolean {
  return isSwapped(type) && leavesOf(type).some((leaf) => leaf.enum_type)
}

/** An array of enumerations stays as it is too, but the swapping goes on after it. */
function stopsSwapping(type: Metadata): Metadata | undefined {
  if (type.array_type) return type.array_type.enum_type ? undefined : stopsSwapping(type.array_type)
  return type.enum_type ? type : type.compound_type?.members.map(stopsSwapping).find(Boolean)
}

export function numberTypeOf(leaf: Metadata, whole: Metadata): NumberType {
  const [leaves, stop] = [leavesOf(whole), stopsSwapping(whole)]
  const isReached = !leaf.enum_type && (!stop || leaves.indexOf(leaf) < leaves.indexOf(stop))
  return { code: codeOf(leaf) as string, littleEndian: leaf.littleEndian || (isSwapped(whole) && isReached) }
}

/** An enumeration's names by their numbers. h5py's booleans are one too, and stay numbers. */
export function namesOf({ enum_type }: Metadata): Map<number, string> | undefined {
  const members = Object.entries(enum_type?.members ?? {})
  const isBoolean = members.every(([name, value]) => name.toUpperCase() === ['FALSE', 'TRUE'][value])
  return isBoolean ? undefined : new Map(members.map(([name, value]) => [value, name]))
}

/** Every number and text in a type, however deep in compounds and arrays. */
export function membersOf(type: Metadata): Member[] {
  const { array_type: item, compound_type: compound } = type
  if (item) {
    const axes = rowMajor(item.shape ?? [], item.size)
    return membersOf(item).map((member) => ({ ...member, axes: [...axes, ...member.axes] }))
  }
  if (type.type === TYPES.complex) {
    const part = { ...type, type: TYPES.float, size: type.size / 2 }
    return [{ suffix: '', type: part, offset: 0, axes: [], imaginary: { type: part, shift: part.size } }]
  }
  if (!compound)
    return codeOf(type) || type.type === TYPES.string ? [{ suffix: '', type, offset: 0, axes: [] }] : []
  const { members } = compound
  if (/^(r,i|re,im|real,imag)$/.test(members.map(({ name }) => name).join()) && members.every(codeOf)) {
    const [real, imaginary] = members
    const shift = imaginary.offset - real.offset
    return [{ suffix: '', type: real, offset: real.offset, axes: [], imaginary: { type: imaginary, shift } }]
  }
  return members.flatMap((outer) =>
    membersOf(outer).map((member) => ({
      ...member,
      suffix: `/${outer.name}${member.suffix}`,
      offset: outer.offset + member.offset
    }))
  )
}
