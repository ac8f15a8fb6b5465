import { InputError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { labelCodes, toFloats, toLabels, type Values } from '../arrays'
import { textsOf } from '../attributes'
import type { Listed } from '../listing'
import { itemsOf, listMember, membersIn, obstacleOf } from './dataset'
import { childrenOf, isDataset, withAttribute, type Dataset, type Node } from './nodes'
import { plainListIn } from './pickled-list'
import { TYPES, type Member } from './types'

// The two layouts of DataFrame.to_hdf. Both keep the columns of one type together in a block.

const PICKLED =
  'it holds pickled Python objects. Softshot never unpickles, since that can run code. Save the frame with format="table", or as CSV.'

function descendant(group: Node | undefined, ...keys: string[]): Node | undefined {
  const [key, ...rest] = keys
  if (!group || key === undefined) return group
  return isDataset(group) ? undefined : descendant(childrenOf(group).get(key), ...rest)
}

/** A block's columns. Without a name for each, it stays one array under its own name. */
function listBlock(dataset: Dataset, block: Member, names: string[] | null | undefined): Listed[] {
  const [rows, columns = { length: 1, stride: 0 }] = block.axes
  if (names?.length !== columns.length) return [listMember(dataset, block)]
  return names.map((name, i) =>
    listMember(dataset, {
      ...block,
      suffix: `/${name}`,
      offset: block.offset + i * columns.stride,
      axes: [rows]
    })
  )
}

/** A column of positions in `categories`, where −1 is missing. */
function withCategories(codes: Listed, categories: Listed): Listed {
  const load = (): Values => {
    const [{ values }, known] = [codes.load(), categories.load()]
    if (known.labels) return labelCodes(values, new Map(itemsOf(known).entries()))
    return { values: toFloats(values.map((code) => known.values[code] ?? NaN)) }
  }
  return { ...codes, kind: categories.kind, obstacle: codes.obstacle ?? categories.obstacle, load }
}

/** A table holds a missing text as a word, which is "nan" unless the frame says otherwise. */
function withoutWord(column: Listed, word: string): Listed {
  const load = (): Values => {
    const { values, labels = [] } = column.load()
    return labelCodes(values, new Map(labels.map((label, i) => [i, label === word ? '' : label])))
  }
  return column.kind === 'text' ? { ...column, load } : column
}

function listTable(frame: Node): Listed[] | null {
  const table = descendant(frame, 'table')
  if (!isDataset(table)) return null
  const [missing = 'nan'] = textsOf(frame.attributes, 'nan_rep')
  return membersIn(table).flatMap((block) => {
    const key = block.suffix.slice(1)
    const hasNames = table.attributes.names().includes(`${key}_kind`)
    const names = hasNames ? withAttribute(table, `${key}_kind`, plainListIn) : null
    const columns = listBlock(table, block, names)
    const isCategorical = textsOf(table.attributes, `${key}_meta`)[0] === 'category'
    const series = isCategorical ? descendant(frame, 'meta', key, 'meta') : undefined
    const categories = series && listTable(series)?.at(-1)
    return columns.map((column) =>
      categories ? withCategories(column, categories) : withoutWord(column, missing)
    )
  })
}

/** A fixed frame pickles a block of text whole, as the one row of a ragged array of bytes. */
function listPickled(dataset: Dataset, names: string[], rows: number): Listed[] {
  const { file, path, metadata } = dataset
  const load = (column: number): Values => {
    const row = file.bytesOf(path, metadata)
    const view = new DataView(row.buffer, row.byteOffset, row.length)
    const [length, pointer] = [view.getUint32(0, true), view.getUint32(4, true)]
    const items = plainListIn(file.library.HEAPU8.subarray(pointer, pointer + length))
    if (items?.length !== rows * names.length) throw new InputError(PICKLED)
    return toLabels(times(rows, (i) => items[i * names.length + column]))
  }
  const obstacle = obstacleOf(dataset)
  return names.map((name, i) => ({
    name: `/${name}`,
    shape: [rows],
    kind: 'text',
    obstacle,
    load: () => load(i)
  }))
}

function listFixed(frame: Node, children: Map<string, Node>): Listed[] | null {
  const plain = (key: string): Listed | undefined => {
    const node = children.get(key)
    return isDataset(node) ? membersIn(node).map((member) => listMember(node, member))[0] : undefined
  }
  const indexName = (key: string, fallback: string): string => {
    const [name = ''] = children.get(key)?.attributes.get('name')?.texts ?? []
    // "N." is a pickled None.
    return `/${name && name !== 'N.' ? name : fallback}`
  }
  const count = (name: string): number => Math.min(children.size, frame.attributes.get(name)?.numbers[0] ?? 0)
  const levels = times(count('axis1_nlevels'), (i) => {
    const [codes, values] = [plain(`axis1_label${i}`), plain(`axis1_level${i}`)]
    return (
      codes &&
      values && { ...withCategories(codes, values), name: indexName(`axis1_level${i}`, `level_${i}`) }
    )
  })
  const rowLabels = plain('axis1')
  const index = rowLabels
    ? [{ ...rowLabels, name: indexName('axis1', 'index') }]
    : levels.filter((level) => level !== undefined)
  const blocks = times(count('nblocks'), (i) => {
    const [items, values] = [plain(`block${i}_items`), children.get(`block${i}_values`)]
    if (!items || items.obstacle || !isDataset(values) || index.length === 0) return null
    const names = itemsOf(items.load())
    if (values.metadata.type === TYPES.ragged) return listPickled(values, names, index[0].shape[0])
    return membersIn(values).flatMap((block) =>
      listBlock(values, { ...block, suffix: `/block${i}_values` }, names)
    )
  })
  return blocks.length > 0 && blocks.every((block) => block !== null) ? [...index, ...blocks.flat()] : null
}

/** The columns of a frame, named by what follows the group's name; null for any other group. */
export function listFrame(group: Node, children: Map<string, Node>): Listed[] | null {
  if (!children.has('table') && !children.has('block0_values')) return null
  const [layout] = textsOf(group.attributes, 'pandas_type')
  if (layout === 'frame_table' || layout === 'series_table')
    return listTable(group)?.map((column) => ({ ...column, name: `/table${column.name}` })) ?? null
  return layout === 'frame' ? listFixed(group, children) : null
}
