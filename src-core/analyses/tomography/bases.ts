import { InputError, UsageError } from '../../errors'
import { plural } from '../../numbers'
import { times } from '../../numerics/arrays'
import type { Group } from '../../shots/sample'

/** For each qubit, what was measured. Its outcome 0 is the eigenvalue +1 of the sign times the Pauli operator. */
export type Basis = { letter: string; sign: 1 | -1 }[]

const MOST_NAMED = 27
const HINT = { hint: { bases: null } }

/** Reads XY, -Z,X or Z-X. It is null for any other text. */
export function parseBasis(text: string): Basis | null {
  const plain = text.toUpperCase().replaceAll('−', '-').replace(/[\s,]/g, '')
  if (!/^([+-]?[XYZ])+$/.test(plain)) return null
  return [...plain.matchAll(/(-?)([XYZ])/g)].map(([, sign, letter]) => ({ letter, sign: sign ? -1 : 1 }))
}

export function basisText(basis: Basis): string {
  return basis.map(({ letter, sign }) => (sign < 0 ? '-' : '') + letter).join('')
}

/** An entry of a list is a basis, or a label and its basis, as in X90=Y. */
function partsOf(entry: string): { label: string | null; basis: string } {
  const at = entry.lastIndexOf('=')
  return { label: at < 0 ? null : entry.slice(0, at), basis: entry.slice(at + 1) }
}

function lettersOf(basis: Basis): string {
  return basis.map(({ letter }) => letter).join('')
}

/** A list for each axis, as in X,Y,Z; X,-Y,Z. */
export function parseBasisLists(text: string): string[][] {
  const lists = text.split(';').map((list) => list.split(/[\s,]+/).filter(Boolean))
  const wrong = lists.flat().find((entry) => !parseBasis(partsOf(entry).basis))
  if (wrong === undefined && lists.every(({ length }) => length > 0)) return lists
  throw new UsageError(
    `"${wrong ?? text}" is not a basis. Write X, Y or Z for each qubit, with an optional sign, as in X,Y,-Z or XX,X-Y.`
  )
}

/** Each group's entry on each of the axes that tell the bases apart: the basis axes, or else the points. */
function entriesOf(groups: Group[], basisAxes: number): string[][] {
  if (groups[0].basis === undefined)
    return groups.map(({ key, second }) => [key ?? '', ...(second === undefined ? [] : [second])].map(String))
  return groups.map(({ basis = '' }) =>
    basisAxes < 2 ? [basis] : basis.includes(',') ? basis.split(',') : [...basis]
  )
}

export function labelOf({ basis, key, second }: Group): string {
  return basis ?? [key, second].filter((each) => each !== undefined).join()
}

/** Numbers are named in rising order. Other labels have no order that every file would keep, so each needs its own entry. */
function named(entries: string[], list: string[]): string[] {
  const distinct = [...new Set(entries)]
  const parts = list.map(partsOf)
  if (
    parts.some(({ label }) => label !== null) ||
    !distinct.every((entry) => Number.isFinite(Number(entry)))
  ) {
    const unused = parts.find(({ label }) => label === null || !distinct.includes(label))
    if (unused)
      throw new InputError(
        `The data labels its bases ${distinct.slice(0, MOST_NAMED).join(' ')}. Leave out the list, or say what each of these labels stands for, as in ${distinct[0]}=${unused.basis}.`,
        HINT
      )
    return entries.map((entry) => parts.find(({ label }) => label === entry)?.basis ?? entry)
  }
  distinct.sort((a, b) => Number(a) - Number(b))
  if (distinct.length !== list.length)
    throw new InputError(
      `The list names ${list.length} bases, but the data has ${distinct.length} besides any calibration points. Name each of them, in order.`,
      HINT
    )
  return entries.map((entry) => list[distinct.indexOf(entry)])
}

function textsFromLists(groups: Group[], lists: string[][], basisAxes: number): string[] {
  const entries = entriesOf(groups, basisAxes)
  const axes = entries[0].length
  if (lists.length !== 1 && lists.length !== axes)
    throw new InputError(
      `There are ${lists.length} lists of bases, but the bases lie along ${axes === 1 ? 'one axis' : `${axes} axes`}. Give one list for each axis.`,
      HINT
    )
  const columns = times(axes, (axis) =>
    named(
      entries.map((own) => own[axis]),
      lists[axis] ?? lists[0]
    )
  )
  return groups.map((_, group) => columns.map((column) => column[group]).join(''))
}

function requireComplete(bases: Basis[], qubits: number): void {
  const measured = new Set(bases.map(lettersOf))
  const all = times(3 ** qubits, (index) =>
    [...index.toString(3).padStart(qubits, '0')].map((digit) => 'XYZ'[Number(digit)]).join('')
  )
  const missing = all.filter((letters) => !measured.has(letters))
  if (missing.length === 0) return
  const rest = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : ''
  throw new InputError(
    `The bases do not determine the state: there are no shots in ${missing.slice(0, MOST_NAMED).join(', ')}${rest}. Measure all ${all.length} bases, with either sign.`
  )
}

/** The basis of each group, from its label or from the lists. Together they must determine the state. */
export function basesOf(groups: Group[], qubits: number, lists?: string[][], basisAxes = 1): Basis[] {
  if (groups.length === 1 && !labelOf(groups[0]))
    throw new InputError(
      'Nothing tells the bases of these shots apart. Say which column or axis holds them.',
      {
        hint: { basis: null }
      }
    )
  const texts = lists ? textsFromLists(groups, lists, basisAxes) : groups.map(labelOf)
  const bases = texts.map((text) => {
    const basis = parseBasis(text)
    if (!basis)
      throw new InputError(
        `The label "${text}" is not a basis such as XY or -Z,X. List the bases: in order where they are numbered, and otherwise as label=basis.`,
        HINT
      )
    if (basis.length !== qubits)
      throw new InputError(
        `The basis ${text} is of ${plural(basis.length, 'qubit')}, but the shots are of ${qubits}. Give a letter for each qubit, or choose the qubits' signals.`,
        { hint: { bases: null, signal: null } }
      )
    return basis
  })
  requireComplete(bases, qubits)
  return bases
}
