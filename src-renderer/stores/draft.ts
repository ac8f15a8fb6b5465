import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import { ANALYSES } from '../../src-core/analyses'
import type { EnteredSettings } from '../../src-core/analyses/settings'
import { doubtsAmong } from '../../src-core/doubts'
import { messageOf } from '../../src-core/errors'
import type { MappingChoices, Purpose } from '../../src-core/importing/mapping'
import { MOST_ROWS_FOR_POINTS } from '../../src-core/importing/positions'
import type { Preview } from '../../src-core/importing/preview'
import { CALIBRATION } from '../../src-core/items'
import type { CallInput } from '../../src-main/desktop/api'
import { analysesInView, calibrationsOf, canRun, newForm, requestOf, type FormData } from '../analysis/form'
import { call, Cancelled, latestOnly } from '../api'
import { useActivity } from './activity'
import { useNavigation } from './navigation'

/** What is already known about files when they are opened. */
export interface Opening {
  purpose?: Purpose
  choices?: MappingChoices
  calibration?: number | null
  /** The analysis that they are for, and its settings. */
  kind?: string
  settings?: EnteredSettings
  /** The files join those of the draft, whose choices stay. */
  append?: boolean
}

/** The files that are being imported, and the user's choices about them. Nothing here is in the project yet. */
export const useDraft = defineStore('draft', () => {
  const [activity, navigation] = [useActivity(), useNavigation()]
  const names = ref<string[]>([])
  const purpose = ref<Purpose>('calibration')
  const choices = shallowRef<MappingChoices>({})
  const text = ref<CallInput<'readDraft'>>({})
  const form = shallowRef(newForm(CALIBRATION))
  const preview = shallowRef<Preview | null>(null)
  /** For files that are no clear calibration: the choices that read them as a sweep with calibration points. */
  const asExperiment = shallowRef<MappingChoices | null>(null)
  const failure = ref<string | null>(null)
  const isUpdating = ref(false)
  /** The user has changed the mapping in the form. */
  const isByHand = ref(false)

  function dataWith(mapping: MappingChoices): FormData {
    return { mapping, summary: preview.value?.summary ?? null }
  }

  const data = computed(() => dataWith(choices.value))
  const kinds = computed(() => analysesInView(purpose.value, choices.value))
  const action = computed(() => ANALYSES[form.value.kind].action)
  watch(
    kinds,
    (suiting) =>
      suiting.includes(form.value.kind) ||
      (form.value = { ...newForm(suiting[0]), calibrations: form.value.calibrations }),
    { flush: 'sync' }
  )

  function reading(chosen = choices.value): CallInput<'importDraft'> {
    const calibrations = chosen.calibrationPoints ? [] : calibrationsOf(form.value, dataWith(chosen))
    return { purpose: purpose.value, choices: chosen, calibrations }
  }

  async function showingFailure(work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work()
      failure.value = null
    } catch (error) {
      failure.value = error instanceof Cancelled ? 'Reading was cancelled.' : messageOf(error)
      preview.value = null
    }
    return failure.value === null
  }

  async function experimentIn({ rows }: Preview): Promise<MappingChoices | null> {
    if (purpose.value !== 'calibration' || isByHand.value || rows > MOST_ROWS_FOR_POINTS) return null
    const { readings } = await call('preview', { purpose: 'estimation', choices: {}, calibrations: [] })
    return readings.find((offer) => offer.choices.calibrationPoints)?.choices ?? null
  }

  /** A reading that is taken without a doubt shows at once, and its rivals follow. */
  async function loadPreview(): Promise<void> {
    const asked = reading()
    const brief = await call('preview', { ...asked, isBrief: true })
    const isSure = brief.summary && doubtsAmong(brief.summary.warnings).length === 0
    preview.value = isSure || !brief.summary ? brief : await call('preview', asked)
    asExperiment.value = isSure ? null : await experimentIn(brief)
    if (!isSure) return
    call('preview', asked).then(
      ({ readings }) => preview.value === brief && (preview.value = { ...brief, readings }),
      // The files may have been imported or closed by now.
      () => {}
    )
  }

  const updatePreview = latestOnly(async () => void (await showingFailure(loadPreview)))

  async function refresh(): Promise<void> {
    if (failure.value) return
    isUpdating.value = true
    await updatePreview()
    isUpdating.value = false
  }

  async function read(): Promise<void> {
    if (await showingFailure(() => call('readDraft', text.value))) await refresh()
  }

  async function begin(fileNames: string[], opening: Opening): Promise<void> {
    names.value = fileNames
    preview.value = asExperiment.value = failure.value = null
    isByHand.value = false
    if (opening.append) choices.value = { ...choices.value, fileStates: undefined }
    else {
      purpose.value = opening.purpose ?? ANALYSES[opening.kind ?? CALIBRATION].data?.view ?? 'calibration'
      choices.value = opening.choices ?? {}
      text.value = {}
      const calibrations = opening.calibration ? [opening.calibration] : []
      form.value = { ...newForm(opening.kind ?? kinds.value[0], opening.settings), calibrations }
    }
    navigation.place = { view: 'draft' }
    await read()
  }

  /** `undefined` hands a field back to the guess. A reading that was taken stays as the ground for the change. */
  function choose(change: MappingChoices, keepOthers = true): Promise<void> {
    const ground = isUpdating.value ? choices.value : { ...preview.value?.choices, ...choices.value }
    choices.value = { ...(keepOthers && ground), ...change }
    isByHand.value = Object.values(choices.value).some((value) => value !== undefined)
    return refresh()
  }

  function close(): void {
    names.value = []
    preview.value = null
    if (navigation.place.view === 'draft') navigation.showLatest()
  }

  async function abandon(): Promise<void> {
    close()
    await call('dropDraft')
  }

  /** Imports the files, and goes straight on to what they are for. */
  function finish(offered?: MappingChoices): Promise<void> {
    return navigation.runAndShow('Importing', async () => {
      if (offered && purpose.value === 'records') await choose(offered, false)
      const chosen = reading(offered)
      const dataset = await call('importDraft', chosen)
      const request = requestOf(
        { ...form.value, calibrations: chosen.calibrations },
        dataset,
        dataWith(chosen.choices)
      )
      navigation.show(dataset)
      close()
      return call('analyse', request)
    })
  }

  /** What only the new use needs goes back to the guess. */
  function setUse(wanted: Purpose, added: MappingChoices = {}): Promise<void> {
    purpose.value = wanted
    const { arrays, where } = choices.value
    return choose({ arrays, where, ...added }, false)
  }

  watch(
    () => reading().calibrations.join(),
    () => preview.value && refresh()
  )

  return {
    names,
    purpose,
    data,
    kinds,
    action,
    canRun: (mapping = choices.value) => canRun(form.value, dataWith(mapping)),
    setUse,
    choices,
    text,
    form,
    preview,
    asExperiment,
    failure,
    isUpdating,
    isByHand,
    begin,
    refresh,
    choose,
    abandon,
    finish,
    reread: () => activity.run('Reading', read)
  }
})
