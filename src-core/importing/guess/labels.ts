import { sum } from '../../numerics/arrays'
import { findColumn, tallyValues, textOf } from '../column'
import { perRole, ROLES, type StateValues } from '../mapping'
import { roleOfLabel } from '../names'
import type { Table } from '../table'

// The labels in a column, and the states that they stand for.

export const MOST_LABELS = 40

/** How often each label occurs in a column, over all files; null if it has too many values to be labels. */
export function labelCounts(tables: Table[], name: string): Map<string, number> | null {
  const counts = new Map<string, number>()
  for (const { columns } of tables) {
    const column = findColumn(columns, name)
    const tally = column && tallyValues(column.values, MOST_LABELS)
    if (!column || !tally) return null
    for (const [value, count] of tally) {
      const label = textOf(column, value).toLowerCase()
      counts.set(label, (counts.get(label) ?? 0) + count)
    }
  }
  return counts
}

/** Which labels mean which state, if nearly all rows carry a known one. */
export function recognisedValues(counts: Map<string, number>): StateValues | null {
  const labels = [...counts.keys()]
  // The label 111 of a repetition code, read as a number.
  const ones = labels.find((label) => /^11+$/.test(label))
  if (ones && labels.length === 2 && (counts.has('0') || counts.has(ones.replaceAll('1', '0'))))
    return { minus: labels.filter((label) => label !== ones), plus: [ones], third: [] }
  const { minus, plus, third } = perRole((role) => labels.filter((label) => roleOfLabel(label) === role))
  const known = sum([minus, plus, third].flat().map((label) => counts.get(label) ?? 0))
  const isSigned = counts.has('-1') && counts.has('0')
  if (known < 0.95 * sum([...counts.values()]) || known === 0 || isSigned) return null
  // Of any two levels, such as g and f or 1 and 2, the lower is −.
  const [lower, higher, further] = [minus, plus, third].filter(({ length }) => length > 0)
  return higher && !further ? { minus: lower, plus: higher, third: [] } : { minus, plus, third }
}

export function valuesIn(tables: Table[], name: string): StateValues | null {
  const counts = labelCounts(tables, name)
  return counts && recognisedValues(counts)
}

export function holdsBothStates(tables: Table[], name: string): boolean {
  const values = valuesIn(tables, name)
  return values !== null && values.minus.length > 0 && values.plus.length > 0
}

/** The labels that the user has given to no state. */
export function labelsLeft(counts: Map<string, number> | null, chosen: StateValues): string[] {
  const spoken = ROLES.flatMap((role) => chosen[role]).map((label) => label.toLowerCase())
  return [...(counts?.keys() ?? [])].filter((label) => !spoken.includes(label))
}
