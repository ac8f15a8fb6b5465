import { sourcesOf, viewed } from '../../../src-core/importing/stored'
import type { DatasetSummary } from '../../../src-core/importing/summary'
import {
  withDependents,
  type Entry,
  type Glance,
  type Item,
  type NewItem,
  DATASET
} from '../../../src-core/items'
import { details, type Sheet } from '../../../src-core/presentation/sheet'
import { isAnalysis } from '../../../src-core/project/kinds'
import { checked, glanceOf, overviewOf, sheetOf } from '../../../src-core/project/results'
import type { View } from '../../../src-core/shots/payload'
import { replaceFile } from '../../export/write-file'
import { connect, explained } from '../../project/connection'
import { isProject } from '../../project/inspection'
import { ProjectStore } from '../../project/store'

export interface Contents {
  entries: Entry[]
  /** The name of what the next undo brings back. */
  undoes: string | null
}

/** Each project has a thread to itself. If that thread dies, its successor opens the file again. */
let open: ProjectStore | null = null

function task<I, O>(
  action: string,
  run: (store: ProjectStore, input: I) => O
): (input: I & { path: string }) => Promise<Awaited<O>> {
  return async (input): Promise<Awaited<O>> => {
    const verb = open ? action : 'open'
    try {
      return await run((open ??= new ProjectStore(await connect(input.path))), input)
    } catch (error) {
      throw explained(error, verb, input.path)
    }
  }
}

const glances = new Map<number, Glance>()

/** A damaged item stays in the list, so that it can be deleted. */
async function listed(entry: Entry, load: () => Item): Promise<Entry> {
  try {
    if (!glances.has(entry.id)) glances.set(entry.id, await glanceOf(await checked(load())))
    return { ...entry, glance: glances.get(entry.id) }
  } catch {
    return { ...entry, glance: { figure: '', warnings: ['damaged'] } }
  }
}

/** A damaged item is left out. It is reported when it is looked at. */
async function intactItems(store: ProjectStore, ids: number[]): Promise<Item[]> {
  const loaded = await Promise.allSettled(ids.map(async (id) => checked(store.item(id))))
  return loaded.flatMap((each) => (each.status === 'fulfilled' ? each.value : []))
}

export const contents = task('read', async (store): Promise<Contents> => {
  const entries: Entry[] = []
  for (const entry of store.entries()) entries.push(await listed(entry, () => store.item(entry.id)))
  return { entries, undoes: store.lastRemoved() }
})
export const datasets = task('read', (store) =>
  intactItems(
    store,
    store.entries().flatMap(({ id, kind }) => (kind === DATASET ? id : []))
  )
)
export const items = task('read', (store, { ids }: { ids: number[] }) =>
  Promise.all(ids.map((id) => checked(store.item(id))))
)
export const sources = task('read', (store, { id }: { id: number }) => sourcesOf(store.payload(id)))
/** The view is extracted here, so that only it, and not the arrays too, stays in memory. */
export const view = task('read', async (store, { id, view }: { id: number; view: View }) =>
  viewed(store.payload(id), (await checked(store.item(id))).value as DatasetSummary, view)
)
/** Maps of the IQ plane take too long to make on the window's own thread. A data set leads with the overview of its qubits. */
export const sheet = task('read', async (store, { id }: { id: number }): Promise<Sheet> => {
  const item = await checked(store.item(id))
  const own = await sheetOf(item)
  if (isAnalysis(item.kind)) return own
  const overview = await overviewOf(await intactItems(store, withDependents(store.entries(), id)))
  return overview
    ? { ...overview, warnings: own.warnings, details: details(`The data: ${own.headline}`, own) }
    : own
})
export const describe = task(
  'save to',
  (store, { id, name, notes }: { id: number; name?: string; notes?: string }) =>
    store.describe(id, name, notes)
)
export const remove = task('save to', (store, { id }: { id: number }) => store.remove(id))
export const undoRemove = task('save to', (store) => store.undoRemove())

export const add = task(
  'save to',
  (store, input: { item: NewItem; payload: object | null; cancelled: Int32Array }) => {
    const entry = store.add(input.item, input.payload, () => {
      if (Atomics.load(input.cancelled, 0)) throw new Error('The save was cancelled.')
    })
    return listed(entry, () => ({ ...entry, value: input.item.value }))
  }
)

export const copyTo = task('copy', async (store, { target }: { target: string }) => {
  // Replacing a project that another window has open would strand that window's work.
  if (isProject(target))
    await connect(target).then(
      (database) => database.close(),
      (error) => refuseIfOpen(error, target)
    )
  await replaceFile(target, async (temporary) =>
    store.database.prepare('VACUUM INTO ?').run(temporary)
  ).catch((error) => {
    throw explained(error, 'write', target)
  })
})

function refuseIfOpen(error: { code?: string }, path: string): void {
  if (error.code === 'SQLITE_BUSY') throw explained(error, 'replace', path)
}

export function close(): void {
  open?.close()
  open = null
  glances.clear()
}
