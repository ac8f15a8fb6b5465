import { computed, shallowRef, watch, type ComputedRef, type ShallowRef } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import type { Setting } from '../../src-core/analyses/settings'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { CALIBRATION, DATASET, runsAmong, type Item } from '../../src-core/items'
import type { Sheet } from '../../src-core/presentation/sheet'
import { isAnalysis } from '../../src-core/project/kinds'
import { analysesSuiting } from '../../src-core/project/suiting'
import { call, latestOnly } from '../api'
import { useItem } from '../results/use-item'
import { useActivity } from '../stores/activity'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'
import { canRun, formOf, newForm, requestOf, type Form, type FormData } from './form'

export interface AnalysisState {
  item: ShallowRef<Item | null>
  /** Null where there is nothing to set: for a result that was imported, or that sums up others. */
  form: ShallowRef<Form | null>
  data: ComputedRef<FormData | undefined>
  /** For a data set: the analyses that suit it. */
  kinds: ComputedRef<string[] | undefined>
  /** The settings in view are not those of the result in view. */
  isOutOfDate: ComputedRef<boolean>
  /** The unsaved result that follows the controls. */
  trial: ShallowRef<{ name: string; sheet: Sheet } | null>
  change(form: Form): void
  run(): Promise<void>
}

/** The form beside whatever is in view: the settings of a result, an analysis of a data set, or a new one that needs no data. */
export function useAnalysis(): AnalysisState {
  const [navigation, project, activity] = [useNavigation(), useProject(), useActivity()]
  const item = useItem(() => navigation.current?.id)
  const datasetId = computed(() => {
    const own = navigation.current
    return [own?.id, own?.inputs[0]].find((id) => project.entry(id)?.kind === DATASET)
  })
  const dataset = useItem<DatasetSummary>(() => datasetId.value)
  const data = computed(() =>
    dataset.value ? { mapping: dataset.value.value.mapping, summary: dataset.value.value } : undefined
  )
  const kinds = computed(() => {
    const summary = item.value?.kind === DATASET && (item.value.value as DatasetSummary)
    return summary ? analysesSuiting(summary) : undefined
  })
  const form = shallowRef<Form | null>(null)
  const trial = shallowRef<{ name: string; sheet: Sheet } | null>(null)
  const result = computed(() => (item.value && isAnalysis(item.value.kind) ? item.value : null))
  const requestFor = (own: Form): ReturnType<typeof requestOf> => requestOf(own, datasetId.value, data.value)
  const isOutOfDate = computed(
    () =>
      form.value?.kind === result.value?.kind &&
      form.value !== null &&
      result.value !== null &&
      JSON.stringify(requestFor(form.value)) !== JSON.stringify(requestFor(formOf(result.value)))
  )
  /** The result of the last run, whose arrival must not undo what was typed meanwhile. */
  let awaited: number | undefined

  async function run(): Promise<void> {
    if (!form.value) return
    const [request, earlier] = [requestFor(form.value), result.value]
    // With other calibrations it is another result, and no change of a setting.
    const isUpdate =
      earlier?.inputs.join() === request.inputs.join() && ANALYSES[request.kind].follows !== 'controls'
    const replaces = isUpdate && project.isReplaceable(earlier?.id)
    await navigation.runAndShow('Starting', async () => {
      awaited = await call('analyse', { ...request, earlier: earlier?.id, replaces })
      // The next change starts from this result, even before it has loaded.
      item.value = await call('item', { id: awaited })
      return awaited
    })
  }

  const update = latestOnly(async () => void (isOutOfDate.value && (await run())))
  const tryOut = latestOnly(async () => {
    const own = form.value
    if (!own) return
    const request = requestFor(own)
    for (const [key, { isSlow }] of Object.entries<Setting>(ANALYSES[own.kind].settings))
      if (isSlow) delete request.settings[key]
    const tried = await activity.attempt(() => call('tryOut', request))
    if (tried && form.value?.kind === own.kind) trial.value = tried
  })

  function change(changed: Form): void {
    form.value = changed
    const { follows } = ANALYSES[changed.kind]
    if (!canRun(changed, data.value)) return
    if (follows === 'controls') void tryOut()
    else if (follows === 'changes' && result.value) void update()
  }

  function startingForm(): Form | null {
    const { newKind } = navigation
    if (newKind) {
      const all = project.ofKind(CALIBRATION).map(({ id }) => id)
      if (ANALYSES[newKind].data?.isSeries)
        return { ...newForm(newKind), calibrations: runsAmong(project.entries).flatMap(({ ids }) => ids) }
      const isPair = ANALYSES[newKind].calibrations?.count === 'several' && all.length === 2
      return { ...newForm(newKind), calibrations: isPair ? all : [] }
    }
    if (kinds.value) return kinds.value.length > 0 ? newForm(kinds.value[0]) : null
    return result.value && project.canRepeat(result.value) ? formOf(result.value) : null
  }

  watch(
    [() => item.value?.id, () => navigation.newKind],
    ([id]) => {
      trial.value = null
      const isOwn = id !== undefined && id === awaited && form.value?.kind === item.value?.kind
      awaited = undefined
      if (isOwn) return
      form.value = startingForm()
      if (form.value && navigation.newKind) change(form.value)
    },
    { immediate: true }
  )

  return { item, form, data, kinds, isOutOfDate, trial, change, run }
}
