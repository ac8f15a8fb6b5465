import { KIND_NAMES, ofKind, SUMMARY_KINDS, type Item } from '../../project/items'
import type { Sheet } from '../sheet'
import { sheetOf } from '../sheets'
import { overviewSheet } from '../sheets/overview'

// Which items lead a report, and which only back it up.

export interface Part {
  heading: string
  /** For the overview of a chip, its data set. */
  item: Item
  sheet: Sheet
  /** It answers a question by itself, and so is named on the first page. */
  isFinding: boolean
  /** It belongs in the appendix as a whole. */
  isSupport: boolean
  isIllustrated: boolean
}

/** Of more qubits than this, only those in focus get their figures. */
const MOST_ILLUSTRATED_QUBITS = 4

function isMember({ kind, qubit }: Item): boolean {
  return qubit !== null && (kind === 'calibration' || kind === 'comparison')
}

export function partsOf(items: Item[], focus: number[]): Part[] {
  const byId = new Map(items.map((item) => [item.id, item]))
  const rootOf = (item: Item): number => {
    const parent = byId.get(item.inputs[0])
    return item.kind === 'dataset' ? item.id : parent ? rootOf(parent) : (item.inputs[0] ?? item.id)
  }
  const crowds = new Map<number, Item[]>()
  for (const item of items.filter(isMember))
    crowds.set(rootOf(item), [...(crowds.get(rootOf(item)) ?? []), item])
  const qubitsOf = (root: number): number =>
    new Set(ofKind(crowds.get(root) ?? [], 'calibration').map(({ qubit }) => qubit)).size
  const isSwept = (root: number): boolean => ofKind(items, 'tuning').some(({ inputs }) => inputs[0] === root)
  const isUsed = ({ id }: Item): boolean =>
    items.some(({ kind, inputs }) => inputs.includes(id) && !SUMMARY_KINDS.includes(kind))

  return items.flatMap((item): Part[] => {
    const root = rootOf(item)
    const isOfCrowd = isMember(item) && qubitsOf(root) > 1
    const isInFocus = focus.includes(item.id)
    // The sweep's own table has a row for each point.
    if (isOfCrowd && isSwept(root) && !isInFocus) return []
    const own = {
      heading: `${KIND_NAMES[item.kind]}: ${item.name}`,
      item,
      sheet: sheetOf(item),
      isFinding: item.kind !== 'dataset' && !isOfCrowd && !(item.kind === 'calibration' && isUsed(item)),
      isSupport: item.kind === 'dataset' || isOfCrowd,
      isIllustrated: !isOfCrowd || isInFocus || qubitsOf(root) <= MOST_ILLUSTRATED_QUBITS
    }
    const crowd = crowds.get(root) ?? []
    const dataset = byId.get(root) ?? item
    const isExperiment = dataset.kind === 'dataset' && dataset.value.purpose !== 'calibration'
    if (item !== crowd[0] || !isOfCrowd || isSwept(root) || isExperiment) return [own]
    const heading = `All qubits: ${dataset.name}`
    return [
      {
        heading,
        item: dataset,
        sheet: overviewSheet(crowd),
        isFinding: true,
        isSupport: false,
        isIllustrated: true
      },
      own
    ]
  })
}
