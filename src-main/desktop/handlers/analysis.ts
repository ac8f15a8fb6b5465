import { problemsAmong } from '../../../src-core/analyses/parts'
import { InputError } from '../../../src-core/errors'
import { withDependents, type Entry } from '../../../src-core/items'
import type { Job } from '../../../src-core/jobs/job'
import type { Sheet } from '../../../src-core/presentation/sheet'
import { analysisOf, typeOf, needsNoInput } from '../../../src-core/project/kinds'
import { sameNumbers } from '../../../src-core/project/same-numbers'
import { hasOwnName } from '../../../src-core/project/tree'
import { onDrawingThread } from '../../jobs/export-steps'
import { runAnalysis, runWithFollowUp, unsaved, withDefaults } from '../../jobs/run-analysis'
import type { CallInput } from '../calls'
import { recompute } from '../recompute'
import type { Context } from './context'

export class AnalysisHandlers {
  constructor(private readonly context: Context) {}

  readonly calls = {
    cancel: (): Promise<void> => this.context.jobs.cancel(),

    /** Returns the id of the item to show. */
    analyse: ({ kind, inputs, settings, earlier, replaces }: CallInput<'analyse'>): Promise<number> =>
      this.context.jobs.run(async (job) => {
        const checked = withDefaults(kind, settings)
        const only = this.entryOf(earlier)?.qubit ?? undefined
        const request = { ...(await this.context.library.inputs(inputs, kind)), settings: checked, only }
        const { parts, summaries = [] } = await runWithFollowUp(job, kind, request)
        this.context.notify(problemsAmong(parts).join(' '))
        const sweep = summaries.find((summary) => typeOf(summary.kind).sumsUp === 'points')
        // The data set of many qubits shows their overview.
        if (parts.length > 1 && typeOf(kind).isInOverview) return sweep?.id ?? inputs[0]
        const [id] = parts.flatMap(({ items }) => items.at(-1)?.id ?? [])
        if (replaces) await this.retire(this.entryOf(earlier), id)
        return id
      }),

    /** Computes a data set's results from its successor. It is deleted, as the user would, only if none is left behind. */
    computeAgain: ({ earlier, dataset }: CallInput<'computeAgain'>): Promise<void> =>
      this.context.jobs.run(async (job) => {
        const { library, workspace, notify } = this.context
        const items = await library.items(withDependents(workspace.contents.entries, earlier))
        const { name } = await library.item(dataset)
        const { successors, problems } = await recompute(job, library, items, dataset)
        for (const old of items.slice(1)) {
          const isNamed =
            hasOwnName(old.name, name) && hasOwnName(old.name, this.entryOf(old.inputs[0])?.name ?? name)
          const own = { ...(isNamed && { name: old.name }), ...(old.notes && { notes: old.notes }) }
          const [successor, ...others] = successors.get(old.id) ?? []
          if (successor && others.length === 0 && Object.keys(own).length > 0)
            await workspace.project.call('describe', { id: successor.id, ...own })
        }
        const left = items.find(({ id }) => !successors.get(id)?.length)
        if (!left) await workspace.project.call('remove', { id: earlier })
        await workspace.refresh()
        notify(
          left
            ? `"${left.name}" could not be computed again, so the earlier data set stays with its results. ${problems[0] ?? ''}`
            : `The roles are changed${items.length > 1 ? ', and the results are computed again' : ''}. Undo brings back the earlier data set.`
        )
      }),

    /** The sheet of a result that is not saved. */
    tryOut: async ({
      kind,
      inputs,
      settings
    }: CallInput<'tryOut'>): Promise<{ name: string; sheet: Sheet }> => {
      if (analysisOf(kind).follows !== 'controls') throw new Error('Refused: this analysis must be saved.')
      const job = unsaved(this.context.jobs.live())
      const request = {
        ...(await this.context.library.inputs(inputs, kind)),
        settings: withDefaults(kind, settings)
      }
      const [item] = (await runAnalysis(job, kind, request)).parts[0].items
      return { name: item.name, sheet: await onDrawingThread(job, 'sheetOf', item) }
    },

    /** Computes an item again from its stored inputs, settings and seed. Only a different result is saved. */
    repeat: ({ id }: CallInput<'repeat'>): Promise<number> =>
      this.context.jobs.run(async (job) => {
        const { library, notify } = this.context
        const original = await library.item(id)
        if (original.inputs.length === 0 && !needsNoInput(original.kind))
          throw new InputError('This was imported, not computed here, so there is nothing to repeat.')
        const store: Job['store'] = async (item) =>
          sameNumbers(original.value, item.value)
            ? original
            : job.store({ ...item, name: `${original.name}, repeated` }, null)
        const { parts } = await runAnalysis(
          { ...job, store },
          original.kind,
          await library.requestOf(original)
        )
        const [result] = parts[0].items
        notify(
          result.id === id
            ? 'Repeated: every number is the same.'
            : `The numbers differ from those that Softshot ${original.appVersion} saved. Both results are kept.`
        )
        return result.id
      })
  }

  private entryOf(id: number | undefined): Entry | undefined {
    return this.context.workspace.contents.entries.find((entry) => entry.id === id)
  }

  /** The old result is deleted as the user would delete it, so Undo brings it back. A name that the user gave it stays. */
  private async retire(old: Entry | undefined, successor: number): Promise<void> {
    const { workspace, notify } = this.context
    if (!old) return
    if (hasOwnName(old.name, this.entryOf(old.inputs[0])?.name ?? old.name))
      await workspace.project.call('describe', { id: successor, name: old.name })
    await workspace.project.call('remove', { id: old.id })
    await workspace.refresh()
    notify('This result takes the place of the one before. Undo brings that back.')
  }
}
