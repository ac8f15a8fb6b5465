import type { NamedArray } from '../../../src-core/importing/source'
import { splitUnit } from '../arrays'
import { textsOf, type Attributes } from '../attributes'
import { itemsOf, listMember, membersIn } from './dataset'
import { isDataset, type Dataset, type Node } from './nodes'

type Columns = NamedArray['columns']

/** PycQED names a matrix's columns in its own attributes or in its group's. */
function fromAttributes(own: Attributes, parent: Attributes): Columns {
  const headings = textsOf(own, 'column_names')
  if (headings.length > 0) return headings.map(splitUnit)
  const listed = (suffix: string): string[] =>
    ['sweep_parameter', 'value'].flatMap(
      (kind) => (own.get(`${kind}_${suffix}`) ?? parent.get(`${kind}_${suffix}`))?.texts ?? []
    )
  const [names, units] = [listed('names'), listed('units')]
  return names.length > 0 ? names.map((name, i) => ({ name, unit: units[i] ?? '' })) : undefined
}

/** Labber lists the channels along the middle axis of its data in a table beside it. */
function fromChannels(list: Node | undefined): Columns {
  if (!isDataset(list) || !list.metadata.compound_type) return undefined
  const members = membersIn(list).map((member) => listMember(list, member))
  if (members.some(({ obstacle }) => obstacle)) return undefined
  const parts = members.map(({ load }) => itemsOf(load()))
  return parts[0]?.map((_, i) => ({
    name: parts
      .map((part) => part[i])
      .join(' ')
      .trim(),
    unit: ''
  }))
}

export function columnsOf(dataset: Dataset, parent: Node, siblings: Map<string, Node>): Columns {
  if (dataset.metadata.shape?.length === 2) return fromAttributes(dataset.attributes, parent.attributes)
  return dataset.path === '/Data/Data' ? fromChannels(siblings.get('Channel names')) : undefined
}
