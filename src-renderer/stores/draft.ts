import { defineStore } from 'pinia'
import { computed, reactive, ref, shallowRef, watch } from 'vue'
import type { EnteredSettings } from '../../src-core/analyses/settings'
import type { Calibration } from '../../src-core/calibration/calibration'
import { doubtsAmong } from '../../src-core/doubts'
import { messageOf } from '../../src-core/errors'
import type { MappingChoices } from '../../src-core/importing/mapping'
import type { Offer } from '../../src-core/importing/offers'
import type { Preview } from '../../src-core/importing/preview'
import { CALIBRATION } from '../../src-core/items'
import { analysesSuiting } from '../../src-core/project/suiting'
import { requireDimensions } from '../../src-core/shots/signal'
import type { CallInput } from '../../src-main/desktop/api'
import { calibrationsOf, canRun, newForm, requestOf, type FormData } from '../analysis/form'
import { call, Cancelled, latestOnly } from '../api'
import { useItem } from '../results/use-item'
import { useActivity } from './activity'
import { useNavigation } from './navigation'
import { useProject } from './project'

/** What is already known about files when they are opened. */
export interface Opening {
  choices?: MappingChoices
  calibration?: number | null
  /** The analysis that they are for, and its settings. It guides the guess. */
  kind?: string
  settings?: EnteredSettings
  /** The files join those of the draft, whose choices stay. */
  append?: boolean
  /** They are the stored arrays of this data set, whose roles are being changed. */
  dataset?: number
}

/** The files that are being imported, and the user's choices about them. Nothing here is in the project yet. */
export const useDraft = defineStore('draft', () => {
  const [activity, navigation, project] = [useActivity(), useNavigation(), useProject()]
  const names = ref<string[]>([])
  const opening = shallowRef<Opening>({})
  const choices = shallowRef<MappingChoices>({})
  const text = ref<CallInput<'readDraft'>>({})
  const form = shallowRef(newForm(CALIBRATION))
  const preview = shallowRef<Preview | null>(null)
  const failure = ref<string | null>(null)
  const isUpdating = ref(false)
  /** The user has changed a role or a field. */
  const isByHand = ref(false)
  /** The earlier data set of the same layout whose reading is in use. */
  const readAs = ref<string | null>(null)
  /** The labels of the fields whose text was refused. Nothing is imported while one shows text that is not in force. */
  const mistyped = reactive(new Set<string>())
  /** The analysis that the user asked for. It stays in front whenever it suits. */
  let wanted: string | undefined

  const edited = computed(() => project.entry(opening.value.dataset))
  const summary = computed(() => (failure.value ? null : (preview.value?.summary ?? null)))
  const data = computed((): FormData => ({
    mapping: summary.value?.mapping ?? choices.value,
    summary: summary.value
  }))
  /** The analyses that suit the data as it is read, best first. */
  const kinds = computed(() => (summary.value ? analysesSuiting(summary.value) : []))
  const isReady = computed(
    () => Boolean(summary.value && !preview.value?.problem) && !isUpdating.value && mistyped.size === 0
  )
  const calibration = useItem<Calibration>(() =>
    summary.value ? calibrationsOf(form.value, data.value).at(0) : undefined
  )
  /** Why the chosen calibration cannot read this signal. */
  const mismatch = computed(() => {
    if (!summary.value || !calibration.value) return null
    const { value } = calibration.value
    const { length } = (value.traces ?? value).signal.names
    try {
      requireDimensions(length, summary.value.signal.names.length, 'the data holds')
      return null
    } catch (error) {
      return messageOf(error)
    }
  })
  const canAnalyse = computed(
    () => kinds.value.includes(form.value.kind) && canRun(form.value, data.value) && !mismatch.value
  )

  function turnTo(kind: string): void {
    if (kind !== form.value.kind) form.value = { ...newForm(kind), calibrations: form.value.calibrations }
  }

  function prefer(kind: string): void {
    turnTo((wanted = kind))
  }

  watch(
    kinds,
    (suiting) => suiting.length > 0 && turnTo(wanted && suiting.includes(wanted) ? wanted : suiting[0]),
    { flush: 'sync' }
  )

  /** Only files that were opened for an analysis are read as its calibrations lead one to expect. */
  function reading(chosen = choices.value): CallInput<'importDraft'> {
    const { kind } = opening.value
    const isExpected = kind === form.value.kind && !chosen.calibrationPoints
    const calibrations = isExpected ? calibrationsOf(form.value, { mapping: chosen, summary: null }) : []
    return { kind, choices: chosen, calibrations }
  }

  /** The last preview stays, so that the table is still there to undo what failed. */
  async function showingFailure(work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work()
      failure.value = null
    } catch (error) {
      failure.value = error instanceof Cancelled ? 'Reading was cancelled.' : messageOf(error)
    }
    return failure.value === null
  }

  /** A reading that is taken without a doubt shows at once, and its rivals follow. */
  async function previewOf(chosen: MappingChoices): Promise<Preview> {
    const asked = reading(chosen)
    const brief = await call('preview', { ...asked, isBrief: true })
    if (!brief.summary) return brief
    const whole = call('preview', asked)
    if (doubtsAmong(brief.summary.warnings).length > 0) return whole
    whole.then(
      ({ readings }) => preview.value === brief && (preview.value = { ...brief, readings }),
      // The files may have been imported or closed by now.
      () => {}
    )
    return brief
  }

  const updatePreview = latestOnly(
    async () => void (await showingFailure(async () => (preview.value = await previewOf(choices.value))))
  )

  async function refresh(): Promise<void> {
    isUpdating.value = true
    await updatePreview()
    isUpdating.value = false
  }

  async function read(): Promise<void> {
    let last = null as { name: string; choices: MappingChoices } | null
    if (!(await showingFailure(async () => (last = await call('readDraft', text.value))))) {
      preview.value = null
      return
    }
    if (last && Object.keys(choices.value).length === 0) {
      choices.value = last.choices
      readAs.value = last.name
    }
    await refresh()
    if (readAs.value && !isReady.value) await startOver()
  }

  async function begin(fileNames: string[], known: Opening): Promise<void> {
    names.value = fileNames
    if (readAs.value) choices.value = {}
    preview.value = failure.value = readAs.value = null
    isByHand.value = false
    mistyped.clear()
    if (known.append) choices.value = { ...choices.value, fileStates: undefined }
    else {
      opening.value = known
      choices.value = known.choices ?? {}
      text.value = {}
      wanted = known.kind
      // The calibration in view is taken anyway, and with its whole chip for data of several qubits.
      const isInView = known.calibration === navigation.calibration?.id
      const calibrations = known.calibration && !isInView ? [known.calibration] : []
      form.value = { ...newForm(known.kind ?? CALIBRATION, known.settings), calibrations }
    }
    navigation.place = { view: 'draft' }
    await (opening.value.dataset === undefined ? read() : refresh())
  }

  /** A reading that was taken for the user stays as the ground for a change. */
  function changedBy(change: MappingChoices): MappingChoices {
    return { ...(!isUpdating.value && preview.value?.choices), ...choices.value, ...change }
  }

  function replaceChoices(chosen: MappingChoices): Promise<void> {
    choices.value = chosen
    readAs.value = null
    isByHand.value = true
    return refresh()
  }

  /** Throws the reason, and changes nothing, if the change would spoil a reading. */
  async function chooseIfUsable(change: MappingChoices): Promise<void> {
    const chosen = changedBy(change)
    isUpdating.value = true
    const next = await previewOf(chosen).finally(() => (isUpdating.value = false))
    const before = preview.value?.problem
    const isSpoilt = next.problem && !next.problem.isQuestion && (!before || before.isQuestion)
    if (isSpoilt) throw new Error(next.problem?.message)
    choices.value = chosen
    preview.value = next
    failure.value = readAs.value = null
    isByHand.value = true
  }

  async function startOver(): Promise<void> {
    choices.value = opening.value.choices ?? {}
    readAs.value = null
    isByHand.value = false
    mistyped.clear()
    await refresh()
  }

  function close(): void {
    names.value = []
    preview.value = null
    if (navigation.place.view !== 'draft') return
    if (edited.value) navigation.show(edited.value.id)
    else navigation.showLatest()
  }

  async function abandon(): Promise<void> {
    close()
    await call('dropDraft')
  }

  /** Imports the files, and unless that is all, goes straight on to the analysis in front. */
  function finish(isImportOnly = false): Promise<void> {
    return navigation.runAndShow('Importing', async () => {
      const dataset = await call('importDraft', reading())
      const request = requestOf(form.value, dataset, data.value)
      navigation.show(dataset)
      close()
      return isImportOnly ? dataset : call('analyse', request)
    })
  }

  /** A card's reading goes straight on to its result, unless there is a calibration to choose first. */
  async function take(offer: Offer): Promise<void> {
    await replaceChoices(offer.choices)
    const isComplete = calibrationsOf(form.value, data.value).length === 0 || opening.value.calibration
    if (!edited.value && isReady.value && canAnalyse.value && isComplete) await finish()
  }

  /** Saves the data set with its new roles. The earlier one stays while any result has no successor. */
  function save(id: number, computesAgain: boolean): Promise<void> {
    return navigation.runAndShow('Saving', async () => {
      const dataset = await call('changeRoles', { id, choices: choices.value })
      navigation.show(dataset)
      close()
      if (computesAgain) await call('computeAgain', { earlier: id, dataset })
      return dataset
    })
  }

  watch(
    () => reading().calibrations.join(),
    () => preview.value && refresh()
  )

  return {
    names,
    opening,
    edited,
    choices,
    text,
    form,
    preview,
    summary,
    data,
    kinds,
    failure,
    mismatch,
    mistyped,
    isUpdating,
    isByHand,
    readAs,
    isReady,
    canAnalyse,
    begin,
    prefer,
    /** `undefined` hands a field back to the guess. */
    choose: (change: MappingChoices) => replaceChoices(changedBy(change)),
    replaceChoices,
    chooseIfUsable,
    startOver,
    abandon,
    finish,
    take,
    save,
    reread: () => activity.run('Reading', read)
  }
})
