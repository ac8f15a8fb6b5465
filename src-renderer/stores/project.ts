import { defineStore } from 'pinia'
import { computed, reactive, watch } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import { type Entry, CHIP } from '../../src-core/items'
import { needsNoInput } from '../../src-core/project/kinds'
import { isKept } from '../../src-core/project/tree'
import type { CallInput } from '../../src-main/desktop/api'
import { call, projectState } from '../api'
import { useActivity } from './activity'

/** The open project's list of items. The main process owns it, and sends it after every change. */
export const useProject = defineStore('project', () => {
  const activity = useActivity()
  const state = computed(() => projectState.value)
  const entries = computed(() => state.value.entries)

  function entry(id: number | undefined): Entry | undefined {
    return entries.value.find((each) => each.id === id)
  }

  function ofKind(wanted: string): Entry[] {
    return entries.value.filter(({ kind }) => kind === wanted)
  }

  /** Whether it was computed here, by an analysis that can run by itself. */
  function canRepeat({ kind, inputs }: Entry): boolean {
    return Boolean(ANALYSES[kind]?.run && (needsNoInput(kind) || (entry(inputs[0])?.kind ?? CHIP) !== CHIP))
  }

  async function describe(change: CallInput<'describe'>): Promise<void> {
    await activity.attempt(() => call('describe', change))
  }

  async function remove({ id, name }: Entry): Promise<void> {
    const before = entries.value.length
    await activity.run('Deleting', async () => {
      await call('remove', { id })
      const others = before - entries.value.length - 1
      activity.inform(`Deleted ${name}${others > 0 ? `, and ${others} more computed from it` : ''}.`)
    })
  }

  async function undoRemove(): Promise<void> {
    const { undoes } = state.value
    if (undoes === null) return
    await activity.run('Restoring', async () => {
      await call('undoRemove')
      activity.inform(`Restored ${undoes}.`)
    })
  }

  /** The results for which the user has pressed Keep, and all that the project held when it was opened. */
  const kept = reactive(new Set<number>())
  watch(
    () => state.value.generation,
    () => {
      kept.clear()
      for (const { id } of entries.value) kept.add(id)
    },
    { immediate: true }
  )

  /** Whether a result with other settings may take its place. */
  function isReplaceable(id: number | undefined): boolean {
    const own = entry(id)
    return own !== undefined && !kept.has(own.id) && !isKept(own, entries.value)
  }

  return {
    kept,
    isReplaceable,
    state,
    entries,
    entry,
    ofKind,
    canRepeat,
    describe,
    remove,
    undoRemove
  }
})
