import { shallowRef, watch, type ShallowRef } from 'vue'
import type { Sheet } from '../../src-core/presentation/sheet'
import type { Item, Kind } from '../../src-core/project/items'
import { call } from '../api'
import { useActivity } from '../stores/activity'
import { useProject } from '../stores/project'

type Id = () => number | undefined

/** The previous value stays until the next has loaded, so that the view does not flash. */
function useLoaded<T>(id: Id, load: (id: number) => Promise<T>): ShallowRef<T | null> {
  const project = useProject()
  const value = shallowRef<T | null>(null)
  watch(
    [id, () => project.state.generation],
    async ([wanted]) => {
      const loaded = wanted === undefined ? null : await useActivity().attempt(() => load(wanted))
      if (wanted === id()) value.value = loaded ?? null
    },
    { immediate: true }
  )
  return value as ShallowRef<T | null>
}

export function useItem<K extends Kind>(id: Id): ShallowRef<Item<K> | null> {
  return useLoaded(id, (wanted) => call('item', { id: wanted }) as Promise<Item<K>>)
}

export function useSheet(id: Id): ShallowRef<Sheet | null> {
  return useLoaded(id, (wanted) => call('sheet', { id: wanted }))
}
