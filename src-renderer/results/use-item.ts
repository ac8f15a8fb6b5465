import { shallowRef, watch, type ShallowRef } from 'vue'
import type { Item, Kind } from '../../src-core/project/items'
import { call } from '../api'
import { useActivity } from '../stores/activity'
import { useProject } from '../stores/project'

/** The item with this id, once it has loaded. The previous one stays until then, so that the view does not flash. */
export function useItem<K extends Kind>(id: () => number | undefined): ShallowRef<Item<K> | null> {
  const project = useProject()
  const item = shallowRef<Item<K> | null>(null)
  watch(
    [id, () => project.state.generation],
    async ([wanted]) => {
      const loaded =
        wanted === undefined ? null : await useActivity().attempt(() => call('item', { id: wanted }))
      if (wanted === id()) item.value = (loaded ?? null) as Item<K> | null
    },
    { immediate: true }
  )
  return item
}
