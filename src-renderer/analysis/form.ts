import { ANALYSES } from '../../src-core/analyses'
import { writeSettings, type EnteredSettings, type Setting } from '../../src-core/analyses/settings'
import { messageOf } from '../../src-core/errors'
import type { MappingChoices } from '../../src-core/importing/mapping'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { CALIBRATION, type Item, chipOf, DATASET } from '../../src-core/items'
import { settingsOf } from '../../src-core/project/kinds'
import { axesWith } from '../../src-core/shots/axes'
import type { CallInput } from '../../src-main/desktop/api'
import { useNavigation } from '../stores/navigation'
import { useProject } from '../stores/project'

/** What the user has set up for an analysis. Each form has its own, so that no setting carries over unseen. */
export interface Form {
  kind: string
  /** One for all qubits, or one for each. */
  calibrations: number[]
  /** Further data sets, for an analysis of several runs. */
  moreRuns?: number[]
  /** No calibration is wanted, and so the one in view does not stand in. */
  hasNone?: boolean
  entered: EnteredSettings
}

/** The data that a form is for: how it is read, and what came of that if it could be read. */
export interface FormData {
  mapping: MappingChoices
  summary: DatasetSummary | null
}

export function newForm(kind: string, entered: EnteredSettings = {}): Form {
  return { kind, calibrations: [], entered: { ...writeSettings(ANALYSES[kind].settings), ...entered } }
}

/** The form that gave a result. */
export function formOf({ kind, inputs, value }: Item): Form {
  const calibrations = inputs.filter((id) => useProject().entry(id)?.kind === CALIBRATION)
  return {
    kind,
    calibrations,
    moreRuns: inputs.slice(1).filter((id) => useProject().entry(id)?.kind === DATASET),
    hasNone: calibrations.length === 0,
    entered: writeSettings(ANALYSES[kind].settings, settingsOf(kind, value))
  }
}

export function shownSettings({ kind, entered }: Form, data?: FormData): [string, Setting][] {
  const situation = { data: data?.summary ?? null, entered }
  return Object.entries<Setting>(ANALYSES[kind].settings).filter(
    ([, setting]) => !setting.isCommandOnly && !setting.unless?.(situation)
  )
}

export function problemWith(setting: Setting, entered: EnteredSettings[string]): string | undefined {
  try {
    if (entered !== null && entered !== undefined) setting.read(entered)
  } catch (error) {
    return messageOf(error)
  }
}

/** The chosen calibrations that still exist; where one is needed and none is chosen, the one in view, or its whole chip for data of several qubits. */
export function calibrationsOf(form: Form, data?: FormData): number[] {
  const { kind, calibrations } = form
  const count = ANALYSES[kind].calibrations?.count
  const existing = calibrations.filter((id) => useProject().entry(id))
  if (!count) return []
  if (form.hasNone || ANALYSES[kind].standsAlone || data?.mapping.calibrationPoints) return existing
  const inView = useNavigation().calibration
  if (existing.length > 0 || !inView) return existing
  const chip = chipOf(useProject().entries, inView.id).map(({ id }) => id)
  if (data?.summary?.isPacked) return []
  const isOfChip = !form.entered.repeated && axesWith('qubit', data?.summary?.axes ?? []).length > 0
  return count === 'each-qubit' && chip.length > 0 && isOfChip ? chip : [inView.id]
}

export function canRun(form: Form, data?: FormData): boolean {
  const { count, isOptional } = ANALYSES[form.kind].calibrations ?? { isOptional: true }
  const fewest = count === 'several' ? 2 : isOptional || data?.mapping.calibrationPoints ? 0 : 1
  const runs = ANALYSES[form.kind].data?.isSeries && data ? 1 + (form.moreRuns?.length ?? 0) : 0
  return (
    runs + calibrationsOf(form, data).length >= fewest &&
    shownSettings(form, data).every(([key, setting]) => !problemWith(setting, form.entered[key]))
  )
}

/** Only the settings in view are sent. */
export function requestOf(form: Form, dataset: number | undefined, data?: FormData): CallInput<'tryOut'> {
  return {
    kind: form.kind,
    inputs: [
      ...(dataset === undefined ? [] : [dataset, ...(form.moreRuns ?? [])]),
      ...calibrationsOf(form, data)
    ],
    settings: Object.fromEntries(shownSettings(form, data).map(([key]) => [key, form.entered[key] ?? null]))
  }
}
