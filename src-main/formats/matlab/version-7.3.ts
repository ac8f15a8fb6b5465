import { times } from '../../../src-core/numerics/arrays'
import { textsOf } from '../attributes'
import { axesOf, listMember, membersIn } from '../hdf5/dataset'
import type { Hdf5File } from '../hdf5/library'
import { childrenOf, isDataset, keysOf, nodeAt, type Dataset, type Node } from '../hdf5/nodes'
import { TYPES } from '../hdf5/types'
import { LIMITS, requireDepth, requireEntries } from '../limits'
import { asFormer, type Listed } from '../listing'
import { listCells, listElements, textRows, under } from './containers'

/** Where MATLAB keeps what the cells of cell arrays and the elements of struct arrays hold. */
const STORE = '/#refs#'
/** More elements than this are shots, which the first release could not read. */
const FEW_ELEMENTS = 100
const UNREAD_MARKS = ['MATLAB_empty', 'MATLAB_sparse', 'MATLAB_object_decode']

/** HDF5 searches the whole file for the path of a reference, so the paths in the store are noted once. */
function referenceFinder(file: Hdf5File): (reference: Uint8Array) => Node | undefined {
  const { library, id } = file
  let paths: Map<string, string> | undefined
  const notePaths = (): Map<string, string> => {
    const store = nodeAt(file, STORE)
    const stored = store ? keysOf(store).map((key) => `${STORE}/${key}`) : []
    requireEntries(stored.length, LIMITS.hdf5Entries)
    return new Map(stored.map((path) => [library.create_object_reference(id, path).join(), path]))
  }
  return (reference) =>
    nodeAt(
      file,
      (paths ??= notePaths()).get(reference.join()) ?? library.get_referenced_name(id, reference, true)
    )
}

function holdsReferences(node: Node): node is Dataset {
  return node.metadata?.type === TYPES.reference
}

function listValues(dataset: Dataset): Listed[] {
  // MATLAB stores its arrays with the axes reversed.
  const arrays = membersIn(dataset, axesOf(dataset).reverse()).map((member) => listMember(dataset, member))
  if (textsOf(dataset.attributes, 'MATLAB_class')[0] !== 'char') return arrays
  return arrays.map((codes) => ({
    ...codes,
    shape: [codes.shape[0]],
    kind: 'text',
    load: () => textRows(codes.load().values, codes.shape[0])
  }))
}

/** The variables of a MAT-file that is HDF5 inside. */
export function listMatlab(root: Node): Listed[] {
  const find = referenceFinder(root.file)
  let entries = 0
  const listReferenced = ({ file, path, metadata }: Dataset, depth: number): Listed[][] => {
    const { size, total_size: count } = metadata
    requireEntries((entries += count), LIMITS.hdf5Entries)
    const bytes = file.bytesOf(path, metadata).slice()
    return times(count, (i) => listNode(find(bytes.slice(i * size, (i + 1) * size)), depth + 1))
  }
  /** Each field of a struct array holds a reference for each element. */
  const listStructArray = (fields: [string, Dataset][], depth: number): Listed[] => {
    const columns = fields.map(([key, field]) => ({ suffix: `/${key}`, cells: listReferenced(field, depth) }))
    const elements = columns[0].cells.map((_, i) =>
      columns.flatMap(({ suffix, cells }) => under(suffix, cells[i] ?? []))
    )
    const byField = (): Listed[] => columns.flatMap(({ suffix, cells }) => under(suffix, listCells(cells)))
    const byElement = listElements(elements)
    if (!byElement) return byField()
    return elements.length > FEW_ELEMENTS ? byElement : [...byElement, ...asFormer(byField())]
  }
  const listNode = (node: Node | undefined, depth: number): Listed[] => {
    requireDepth(depth)
    if (!node || UNREAD_MARKS.some((mark) => node.attributes.names().includes(mark))) return []
    if (holdsReferences(node)) return listCells(listReferenced(node, depth))
    if (isDataset(node)) return listValues(node)
    const keys = keysOf(node).filter((key) => !key.startsWith('#'))
    requireEntries((entries += keys.length), LIMITS.hdf5Entries)
    const children = [...childrenOf(node, keys)]
    // A field that holds a cell array has a class of its own.
    const isOfArray = (field: [string, Node]): field is [string, Dataset] =>
      holdsReferences(field[1]) && !field[1].attributes.names().includes('MATLAB_class')
    if (depth > 0 && children.length > 0 && children.every(isOfArray)) return listStructArray(children, depth)
    return children.flatMap(([key, child]) => under(depth > 0 ? `/${key}` : key, listNode(child, depth + 1)))
  }
  return listNode(root, 0)
}
