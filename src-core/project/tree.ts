import { CALIBRATION, type Entry, isPointOfSweep } from '../items'
import { formatRoughPercent, plural } from '../numbers'
import { typeOf } from './kinds'

/** An item with what was made from it. */
export interface Branch {
  entry: Entry
  /** Without what its parents already say. */
  label: string
  figure: string
  children: Branch[]
  /** It holds many qubits or points, or is one of them, and so starts folded. */
  isCrowd: boolean
}

export interface TreeRow extends Branch {
  depth: number
  parent: number | null
  isOpen: boolean
  /** Its own warnings, and while it is folded those inside it. */
  warnings: string[]
}

/** About what a row shows before it is cut off. */
const LONGEST_LABEL = 20

/** The points of a sweep differ only in their values, which a long name of the setting would push out of view. */
function fitting(label: string): string {
  return label.length > LONGEST_LABEL ? label.replace(/(^|, )[^,]+ = /, '$1') : label
}

function labelOf({ name, kind }: Entry, parent: Entry | undefined): string {
  const inner = `, ${name}, `
  if (!parent || !inner.includes(`, ${parent.name}, `)) return name
  const own = inner.replace(`, ${parent.name}, `, ', ').slice(2, -2)
  if (kind === CALIBRATION && !name.startsWith(parent.name)) return fitting(own)
  if (parent.kind === CALIBRATION && own) return own.replace(/^target/, 'Target')
  return own ? `${typeOf(kind).title}, ${own}` : typeOf(kind).title
}

/** Whether the user named a result. A step names it after its input, and a comparison adds its settings. */
export function hasOwnName(name: string, inputName: string): boolean {
  return !`, ${name}, `.includes(`, ${inputName}, `) && !/, (η =|target|s₀ =|N ≤) [−\d][^,]*$/.test(name)
}

function crowdFigure(members: Entry[], noun: string): string {
  const errors = members.flatMap(({ glance }) => glance?.error ?? [])
  const [least, most] = [Math.min(...errors), Math.max(...errors)].map((error) => formatRoughPercent(error))
  return `${plural(new Set(members.map(({ qubit }) => qubit)).size, noun)}, error ${least === most ? '' : `${least.slice(0, -1)}–`}${most}`
}

/** Each item stands under the first thing that it was made from. */
export function treeOf(entries: Entry[]): Branch[] {
  const branches = new Map<number, Branch>()
  const roots: Branch[] = []
  for (const entry of entries) {
    const { standsAlone, sumsUp } = typeOf(entry.kind)
    const parent = standsAlone ? undefined : branches.get(entry.inputs[0])
    const isMember = entry.kind === CALIBRATION && entry.qubit !== null
    const branch = {
      entry,
      label: labelOf(entry, parent?.entry),
      figure: entry.glance?.figure ?? '',
      children: [],
      isCrowd: isMember
    }
    branches.set(entry.id, branch)
    if (parent && sumsUp) parent.children.unshift(branch)
    else (parent?.children ?? roots).push(branch)
  }
  for (const root of roots) {
    const members = root.children.filter(({ isCrowd }) => isCrowd).map(({ entry }) => entry)
    if (members.length < 2) continue
    const types = root.children.map(({ entry }) => typeOf(entry.kind))
    root.isCrowd = types.every(({ isInOverview, sumsUp }) => isInOverview || sumsUp)
    root.figure = crowdFigure(members, members.some(isPointOfSweep) ? 'point' : 'qubit')
  }
  return roots
}

export function within(branch: Branch): Branch[] {
  return [branch, ...branch.children.flatMap(within)]
}

function matches({ entry, label }: Branch, words: string[]): boolean {
  const text = [label, entry.name, entry.notes, typeOf(entry.kind).title, ...(entry.glance?.warnings ?? [])]
    .join(' ')
    .toLowerCase()
  return words.every((word) => text.includes(word))
}

/** The rows in view. `opened` holds the branches that the user has opened or folded. A filter opens the way to what it finds. */
export function rowsOf(roots: Branch[], opened: ReadonlyMap<number, boolean>, filter = ''): TreeRow[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean)
  const rowsFrom = (branch: Branch, depth: number, parent: number | null, isFound: boolean): TreeRow[] => {
    const isMatch = isFound || matches(branch, words)
    const all = within(branch)
    if (!isMatch && !all.some((each) => matches(each, words))) return []
    const isOpen =
      branch.children.length > 0 && (!isMatch || (opened.get(branch.entry.id) ?? !branch.isCrowd))
    const warnings = [
      ...new Set((isOpen ? [branch] : all).flatMap(({ entry }) => entry.glance?.warnings ?? []))
    ]
    const below = isOpen
      ? branch.children.flatMap((child) => rowsFrom(child, depth + 1, branch.entry.id, isMatch))
      : []
    return [{ ...branch, depth, parent, isOpen, warnings }, ...below]
  }
  return roots.flatMap((root) => rowsFrom(root, 0, null, words.length === 0))
}

/**
 * Whether a change of its settings must leave a result as it is. The user has written on it, built on it, or gone on to
 * a later one; or it is the only one of its qubit, which the overview of the chip shows.
 */
export function isKept(entry: Entry, entries: Entry[]): boolean {
  const siblings = entries.filter(
    ({ kind, inputs, qubit }) => kind === entry.kind && inputs[0] === entry.inputs[0] && qubit === entry.qubit
  )
  const isOfChip = typeOf(entry.kind).isInOverview && entry.qubit !== null && siblings.length === 1
  const isBuiltOn = entries.some(({ inputs }) => inputs.includes(entry.id))
  return entry.notes !== '' || siblings.at(-1)?.id !== entry.id || isOfChip || isBuiltOn
}
