import { defineStore } from 'pinia'
import { computed, ref, watch } from 'vue'
import { CALIBRATION, withDependents, withInputs, type Entry } from '../../src-core/items'
import { KINDS, typeOf } from '../../src-core/project/kinds'
import { useActivity } from './activity'
import { useProject } from './project'

/** The start page, the files that are being imported, an item, or an analysis that is yet to run. */
type Place =
  { view: 'start' | 'draft' } | { view: 'item'; id: number; kind: string } | { view: 'new'; kind: string }

/** What is in view, and the steps around it. */
export const useNavigation = defineStore('navigation', () => {
  const project = useProject()
  const place = ref<Place>({ view: 'start' })
  /** For each kind, the item that the last one shown came from or led to. */
  const trail = ref<Record<string, number>>({})

  const current = computed(() => (place.value.view === 'item' ? project.entry(place.value.id) : undefined))
  const newKind = computed(() => (place.value.view === 'new' ? place.value.kind : undefined))
  /** Results of one kind take turns on one page, which keeps its scroll and its focus. */
  const page = computed(() => ('kind' in place.value ? place.value.kind : place.value.view))
  const steps = computed(() => Object.keys(KINDS).flatMap((kind) => project.entry(trail.value[kind]) ?? []))
  /** The one that an analysis takes unless another is chosen. */
  const calibration = computed(
    () => project.entry(trail.value[CALIBRATION]) ?? project.ofKind(CALIBRATION).at(-1)
  )

  function goTo(id: number): void {
    place.value = { view: 'item', id, kind: project.entry(id)?.kind ?? '' }
  }

  /** Goes to an item, and makes the steps those around it. */
  function show(id: number): void {
    const entry = project.entry(id)
    if (!entry) return
    const isChain = (each: Entry): boolean => !typeOf(each.kind).standsAlone
    const related = [
      ...withDependents(project.entries, id),
      ...withInputs(project.entries, id),
      entry.inputs[0]
    ]
    const around = isChain(entry) ? related.flatMap((each) => project.entry(each) ?? []).filter(isChain) : []
    trail.value = Object.fromEntries([...around, entry].map((each) => [each.kind, each.id]))
    goTo(id)
  }

  function step(by: number): void {
    const next = steps.value[steps.value.findIndex(({ id }) => id === current.value?.id) + by]
    if (next) goTo(next.id)
  }

  function showLatest(): void {
    const latest = project.entries.at(-1)
    if (latest) show(latest.id)
    else place.value = { view: 'start' }
  }

  /** Runs a job that ends in an item, and goes to it. */
  async function runAndShow(label: string, work: () => Promise<number>): Promise<void> {
    await useActivity().run(label, async () => show(await work()))
  }

  watch(
    () => project.state.generation,
    () => ([trail.value, place.value] = [{}, { view: 'start' }]),
    { flush: 'sync' }
  )
  // The item in view was deleted. A job that replaces it shows its successor before it ends.
  watch([current, () => useActivity().isBusy], ([entry, isBusy]) => {
    if (entry || isBusy || place.value.view !== 'item') return
    const nearest = steps.value.at(-1)
    if (nearest) show(nearest.id)
    else showLatest()
  })

  return { place, page, current, newKind, steps, calibration, goTo, show, step, showLatest, runAndShow }
})
