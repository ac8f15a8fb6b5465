import type { Metadata } from 'h5wasm/node'
import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import type { Attribute, Attributes } from '../attributes'
import { obstacleOfType } from '../number-types'
import { decodePadded, rowMajor, unpackNumbers } from '../unpack'
import { allocate, readAs, type Hdf5File, type Library } from './library'
import { codeOf, namesOf, numberTypeOf, TYPES } from './types'

/** A group or a dataset. */
export interface Node {
  file: Hdf5File
  path: string
  attributes: Attributes
  /** Only for a dataset. */
  metadata?: Metadata
}

export interface Dataset extends Node {
  metadata: Metadata
}

export function isDataset(node: Node | undefined): node is Dataset {
  return node?.metadata !== undefined
}

/** Decodes one item of a string type. One of variable length is a pointer into the library's memory. */
export function textDecoder(library: Library, { vlen }: Metadata): (item: Uint8Array) => string {
  if (!vlen) return decodePadded
  return (item) => {
    const pointer = new DataView(item.buffer, item.byteOffset).getUint32(0, true)
    return pointer === 0 ? '' : decodePadded(library.HEAPU8.subarray(pointer))
  }
}

/** Runs `read` on the bytes of an attribute. h5wasm's own conversion garbles UTF-8 that is marked as ASCII. */
export function withAttribute<T>(
  { file: { library, id }, path }: Pick<Node, 'file' | 'path'>,
  name: string,
  read: (bytes: Uint8Array, type: Metadata) => T
): T | undefined {
  const type = library.get_attribute_metadata(id, path, name)
  if (type.total_size === 0 || !(type.type === TYPES.string || codeOf(type))) return undefined
  const length = type.size * type.total_size
  const pointer = allocate(library, length)
  try {
    readAs(library, type, () => library.get_attribute_data(id, path, name, BigInt(pointer)))
    const result = read(library.HEAPU8.subarray(pointer, pointer + length), type)
    if (type.vlen) library.reclaim_vlen_memory(id, path, name, BigInt(pointer))
    return result
  } finally {
    library._free(pointer)
  }
}

function decodeAttribute(library: Library, bytes: Uint8Array, type: Metadata): Attribute | undefined {
  const { size, total_size: count } = type
  if (type.type === TYPES.string) {
    const decode = textDecoder(library, type)
    return { texts: times(count, (i) => decode(bytes.subarray(i * size, (i + 1) * size))), numbers: [] }
  }
  const numberType = numberTypeOf(type, type)
  if (obstacleOfType(numberType.code)) return undefined
  const numbers = [...unpackNumbers(bytes, numberType, { offset: 0, axes: rowMajor([count], size) })]
  const names = namesOf(type)
  const texts = names ? numbers.map((number) => names.get(number) ?? '') : []
  return { texts, numbers, isFloat: type.type === TYPES.float }
}

/** Nothing is read before it is asked for, since a group of instrument settings can have thousands. */
function attributesOf(file: Hdf5File, path: string): Attributes {
  let names: string[] | undefined
  const listNames = (): string[] => (names ??= file.library.get_attribute_names(file.id, path))
  const known = new Map<string, Attribute | undefined>()
  const get = (name: string): Attribute | undefined => {
    if (!known.has(name) && listNames().includes(name))
      known.set(
        name,
        withAttribute({ file, path }, name, (bytes, type) => decodeAttribute(file.library, bytes, type))
      )
    return known.get(name)
  }
  return { names: listNames, get }
}

export function nodeAt(file: Hdf5File, path: string): Node | undefined {
  const { library, id } = file
  const type = path === '/' ? library.H5G_GROUP : library.get_type(id, path)
  if (type !== library.H5G_GROUP && type !== library.H5G_DATASET) return undefined
  const metadata = type === library.H5G_DATASET ? library.get_dataset_metadata(id, path) : undefined
  return { file, path, metadata, attributes: attributesOf(file, path) }
}

export function keysOf({ file, path }: Node): string[] {
  return file.library.get_names(file.id, path, false)
}

/** h5wasm garbles a name that is not UTF-8, and then cannot find it. */
function isLink({ file: { library, id } }: Node, path: string): boolean {
  try {
    return Boolean(library.get_symbolic_link(id, path) || library.get_external_link(id, path).filename)
  } catch (error) {
    if (/^[ -~]*$/.test(path.slice(path.lastIndexOf('/')))) throw error
    throw new InputError(
      `the name of its entry "${path}" is not in UTF-8, as HDF5 requires. Save it with a name in UTF-8 or plain ASCII.`,
      { cause: error }
    )
  }
}

/** The file that a group's member leads to, if it is an external link. */
export function fileLinkedAs({ file: { library, id }, path }: Node, key: string): string | undefined {
  return library.get_external_link(id, `${path.replace(/\/$/, '')}/${key}`).filename
}

/** A group's members by name. Links are left out: they repeat data, or lead to files that the user never picked. */
export function childrenOf(group: Node, keys = keysOf(group)): Map<string, Node> {
  const children = new Map<string, Node>()
  for (const key of keys) {
    const path = `${group.path.replace(/\/$/, '')}/${key}`
    const node = isLink(group, path) ? undefined : nodeAt(group.file, path)
    if (node) children.set(key, node)
  }
  return children
}

/** The name of each axis's dimension scale, if the dataset has any. */
export function scalesOf({ file, path, attributes, metadata }: Dataset): (string | undefined)[] | undefined {
  if (!attributes.names().includes('DIMENSION_LIST')) return undefined
  return metadata.shape?.map((_, axis) => file.library.get_attached_scales(file.id, path, axis)[0]?.slice(1))
}
