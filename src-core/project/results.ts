import type { Presentation } from '../analyses/analysis'
import { InputError } from '../errors'
import { type Glance, type Item, isPointOfSweep } from '../items'
import type { Sheet } from '../presentation/sheet'
import { notableTitles } from '../presentation/warning-titles'
import type { Warning } from '../values'
import { typeOf } from './kinds'

// What can be done with a result of any kind.

export function damagedItem(cause = ''): InputError {
  return new InputError(
    `This item is damaged in the project file${cause && `: ${cause}`}. Delete it and run it again, or open a backup.`
  )
}

/** A stored item, once its kind's schema has accepted it. */
export async function checked(item: Item): Promise<Item> {
  const { error } = (await typeOf(item.kind).schema()).schema.safeParse(item.value)
  if (error) throw damagedItem(`"${error.issues[0].path.join('.') || 'its result'}" is missing or invalid`)
  return item
}

export async function presentationOf(kind: string): Promise<Presentation> {
  return (await typeOf(kind).presentation()).presentation
}

export async function sheetOf(item: Item): Promise<Sheet> {
  return (await presentationOf(item.kind)).sheet(item)
}

export async function glanceOf({ kind, value }: Item): Promise<Glance> {
  const { warnings, ...glance } = (await presentationOf(kind)).glance(value)
  return {
    ...glance,
    warnings: notableTitles(warnings ?? (value as { warnings?: Warning[] }).warnings ?? [])
  }
}

/** One sheet for the qubits among these items. Null for a single qubit, and for the points of a sweep, which have their own summary. */
export async function overviewOf(items: Item[]): Promise<Sheet | null> {
  const members = items.filter(({ kind, qubit }) => typeOf(kind).isInOverview && qubit !== null)
  if (members.some(isPointOfSweep) || new Set(members.map(({ qubit }) => qubit)).size < 2) return null
  // What was made last leads, such as the curves of a sweep and not the fits to its calibration points.
  for (const kind of new Set(members.map((member) => member.kind).reverse())) {
    const { overview } = await presentationOf(kind)
    if (overview) return overview(members)
  }
  return null
}
