import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import {
  SUMMARY_KINDS,
  withDependents,
  withInputs,
  type Entry,
  type Kind
} from '../../src-core/project/items'
import type { ViewName } from '../../src-main/desktop/api'
import { useActivity } from './activity'
import { useProject } from './project'

const VIEW_OF: Record<Kind, ViewName> = {
  dataset: 'data',
  calibration: 'calibration',
  comparison: 'compare',
  decoding: 'apply',
  estimation: 'apply',
  populations: 'apply',
  model: 'models',
  tuning: 'compare',
  crosstalk: 'compare',
  sideBySide: 'compare'
}

const ONLY_WHEN_CHOSEN: Kind[] = ['model', ...SUMMARY_KINDS]

/** Which view is up, and which item each view shows. */
export const useNavigation = defineStore('navigation', () => {
  const project = useProject()
  const view = ref<ViewName>('start')
  const chosen = ref<Partial<Record<ViewName, number>>>({})
  /** Whether the Data view shows the files that are being imported, and not a stored data set. */
  const showsDraft = ref(false)

  /** The chosen item, or else the latest. The Models view needs none, and a verdict is always that of the calibration in view. */
  function shownIn(name: ViewName): Entry | undefined {
    const calibration = name === 'compare' ? shownIn('calibration')?.id : undefined
    const fitting = project.entries.filter(
      ({ kind, inputs }) => VIEW_OF[kind] === name && (kind !== 'comparison' || inputs[0] === calibration)
    )
    const latest = fitting.findLast(({ kind }) => !ONLY_WHEN_CHOSEN.includes(kind))
    return fitting.find(({ id }) => id === chosen.value[name]) ?? latest
  }

  const current = computed(() =>
    view.value === 'data' && showsDraft.value ? undefined : shownIn(view.value)
  )

  /** The other views follow, to what the item came from and what came of it. */
  function show(id: number): void {
    const entry = project.entry(id)
    if (!entry) return
    if (entry.kind === 'calibration') delete chosen.value.compare
    for (const related of [
      ...withDependents(project.entries, id),
      ...withInputs(project.entries, id).reverse()
    ]) {
      const { kind } = project.entry(related) as Entry
      if (!ONLY_WHEN_CHOSEN.includes(kind) || related === id) chosen.value[VIEW_OF[kind]] = related
    }
    if (entry.inputs.length > 0 && project.entry(entry.inputs[0])?.kind === 'dataset')
      chosen.value.data = entry.inputs[0]
    view.value = VIEW_OF[entry.kind]
    if (entry.kind === 'dataset') showsDraft.value = false
  }

  function showLatest(): void {
    const latest = project.entries.at(-1)
    if (latest) show(latest.id)
    else view.value = 'start'
  }

  /** Runs a job that ends in an item, and goes to it. */
  async function runAndShow(label: string, work: () => Promise<number>): Promise<void> {
    await useActivity().run(label, async () => show(await work()))
  }

  watch(
    () => project.state.generation,
    () => (chosen.value = {}),
    { flush: 'sync' }
  )

  return { view, chosen, showsDraft, current, shownIn, show, showLatest, runAndShow }
})
