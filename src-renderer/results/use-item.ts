import { shallowRef, watch, type ShallowRef } from 'vue'
import type { Sheet } from '../../src-core/presentation/sheet'
import { DATASET, withDependents, type Item } from '../../src-core/items'
import { call } from '../api'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'

type Id = () => number | undefined

/** The previous value stays until the next has loaded, so that the view does not flash. */
function useLoaded<T>(
  id: Id,
  load: (id: number) => Promise<T>,
  version?: () => unknown
): ShallowRef<T | null> {
  const project = useProject()
  const value = shallowRef<T | null>(null)
  watch(
    [id, () => project.state.generation, () => version?.()],
    async ([wanted]) => {
      // While a job replaces the item in view, what was loaded stays.
      if (wanted === undefined && useActivity().isBusy && useNavigation().place.view === 'item') return
      const loaded = wanted === undefined ? null : await useActivity().attempt(() => load(wanted))
      if (wanted === id()) value.value = loaded ?? null
    },
    { immediate: true }
  )
  return value as ShallowRef<T | null>
}

export function useItem<Value = unknown>(id: Id): ShallowRef<Item<Value> | null> {
  return useLoaded(id, (wanted) => call('item', { id: wanted }) as Promise<Item<Value>>)
}

/** A data set's sheet sums up its results, so it is made again when a job has changed them. */
export function useSheet(id: Id): ShallowRef<Sheet | null> {
  const [project, activity] = [useProject(), useActivity()]
  let results = 0
  const version = (): number => {
    const own = project.entry(id())
    if (!activity.isBusy) results = own?.kind === DATASET ? withDependents(project.entries, own.id).length : 0
    return results
  }
  return useLoaded(id, (wanted) => call('sheet', { id: wanted }), version)
}
