import type { Request } from '../../src-core/analyses/analysis'
import { forEachPart, type Outcome } from '../../src-core/analyses/parts'
import { readSettings, type EnteredSettings } from '../../src-core/analyses/settings'
import type { Calibration } from '../../src-core/calibration/calibration'
import { InputError } from '../../src-core/errors'
import type { Entry, Item, NewItem } from '../../src-core/items'
import { stage, type Job } from '../../src-core/jobs/job'
import { analysisOf } from '../../src-core/project/kinds'
import { objectionTo } from '../../src-core/project/suiting'
import { APP_VERSION } from '../installation'

// The one runner. The window and the command both come through here.

export function withDefaults(kind: string, entered: EnteredSettings = {}): object {
  return readSettings<object>(analysisOf(kind).settings, entered)
}

function requireInputs(kind: string, { data, runs = [], calibrations: { length } }: Request<unknown>): void {
  const { data: needed, calibrations } = analysisOf(kind)
  if (needed && !needed.isOptional && !data) throw new InputError('Choose a data set.')
  // The calibration points of an experiment are calibrated whatever its other points are.
  const isOfPoints = needed?.view === 'calibration' && data?.item.value.mapping.calibrationPoints
  for (const { item } of data && !isOfPoints ? [data, ...runs] : []) {
    const objection = objectionTo(kind, item.value)
    if (objection) throw objection
  }
  if (calibrations?.count === 'several' && !calibrations.isOptional && length < 2)
    throw new InputError('Choose at least two calibrations.')
  if (calibrations && !calibrations.isOptional && length === 0 && !data?.item.value.mapping.calibrationPoints)
    throw new InputError('Choose a calibration.')
}

function withoutUnsuitedRuns(kind: string, request: Request<unknown>): Request<unknown> {
  const skipped = [...(request.skipped ?? [])]
  const runs = (request.runs ?? []).filter(({ item: { id, name, value } }) => {
    const objection = objectionTo(kind, value)
    // A run that comes with its calibrations can do without its shots.
    if (objection && !request.calibrations.some(({ inputs }) => inputs[0] === id))
      skipped.push({ name, problem: objection.message })
    return !objection
  })
  return { ...request, data: runs[0] ?? null, runs, skipped }
}

export async function runAnalysis(job: Job, kind: string, given: Request<unknown>): Promise<Outcome> {
  const request = analysisOf(kind).data?.isSeries ? withoutUnsuitedRuns(kind, given) : given
  const load = analysisOf(kind).run
  if (!load) throw new InputError('This sums up several calibrations. Repeat those one by one.')
  requireInputs(kind, request)
  return (await load()).run(job, request)
}

/** Runs an analysis that takes one calibration on each of those that came of another. */
export async function runOnEach(
  job: Job,
  kind: string,
  settings: object,
  earlier: Outcome
): Promise<Outcome> {
  const parts = await forEachPart(
    job,
    earlier.parts,
    async (own, { items }) => {
      const request = { data: null, calibrations: items as Item<Calibration>[], settings }
      return [...items, ...(await runAnalysis(own, kind, request)).parts[0].items]
    },
    `${analysisOf(kind).title} for each of ${earlier.parts.length}`
  )
  return { ...earlier, parts }
}

/** Goes on to the analysis that this one leads to, with its defaults and the same seed. */
export async function runWithFollowUp(job: Job, kind: string, request: Request<object>): Promise<Outcome> {
  const { leadsTo } = analysisOf(kind)
  if (!leadsTo) return runAnalysis(job, kind, request)
  const outcome = await runAnalysis(stage(job, 0, 0.75), kind, request)
  const { seed } = request.settings as { seed?: number }
  return runOnEach(stage(job, 0.75, 1), leadsTo, withDefaults(leadsTo, { seed }), outcome)
}

export function entryFor({ kind, name, inputs, qubit }: NewItem, id: number): Entry {
  return {
    kind,
    name,
    inputs,
    qubit,
    id,
    notes: '',
    createdAt: new Date().toISOString(),
    appVersion: APP_VERSION
  }
}

/** The same job, with nothing going into the project. */
export function unsaved(job: Job): Job {
  return { ...job, store: async (item) => entryFor(item, 0) }
}
