import { DEFAULT_COMPARE, type Comparison } from '../../../src-core/comparison/comparison'
import { InputError } from '../../../src-core/errors'
import type { Sheet } from '../../../src-core/presentation/sheet'
import type { Entry, Item, ModelRun } from '../../../src-core/project/items'
import { sameNumbers } from '../../../src-core/project/same-numbers'
import { hasOwnName } from '../../../src-core/project/tree'
import { DEFAULT_SEED } from '../../../src-core/values'
import { compare, isCalibrated, problemsAmong } from '../../jobs/analysis-steps'
import { decode } from '../../jobs/decoding-step'
import { estimate, estimateByOwnPoints } from '../../jobs/estimation-steps'
import type { Job } from '../../jobs/job'
import { compareCalibrations } from '../../jobs/side-by-side-step'
import { computeModel, runModel, type CompareRequest, type ModelRequest } from '../../jobs/simulation-steps'
import { survey } from '../../jobs/survey-steps'
import type { CallInput } from '../calls'
import type { Context } from './context'

function requestOf({ settings, trials, finiteMse }: Comparison): CompareRequest {
  return { settings, trials: trials ?? null, estimators: finiteMse !== undefined }
}

/** Each step returns the id of the item to show. */
export class AnalysisHandlers {
  constructor(private readonly context: Context) {}

  readonly calls = {
    cancel: (): Promise<void> => this.context.jobs.cancel(),

    calibrate: ({ dataset, qubit, ...choices }: CallInput<'calibrate'>): Promise<number> =>
      this.context.jobs.run(async (job) => {
        const request = { settings: { ...DEFAULT_COMPARE, seed: choices.seed }, trials: null }
        const whole = await this.context.library.calibrationData(dataset)
        const { results, tuning } = await survey(job, whole, choices, request, qubit)
        const [first] = results
        if (results.length === 1 && isCalibrated(first) && first.comparison) return first.comparison.id
        this.context.notify(problemsAmong(results).join(' '))
        return tuning?.id ?? dataset
      }),

    compare: ({ calibration, replaces, ...request }: CallInput<'compare'>): Promise<number> =>
      this.step(
        async (job) =>
          compare(job, await this.context.library.item(calibration, 'calibration'), {
            ...request,
            estimators: true
          }),
        replaces
      ),
    compareCalibrations: ({ calibrations }: CallInput<'compareCalibrations'>): Promise<number> =>
      this.step(async (job) =>
        compareCalibrations(job, await this.context.library.items(calibrations, 'calibration'))
      ),
    decode: (input: CallInput<'decode'>): Promise<number> =>
      this.step((job) => this.decode(job, input), input.replaces),
    estimate: (input: CallInput<'estimate'>): Promise<number> =>
      this.step((job) => this.estimate(job, input), input.replaces),
    study: async (input: CallInput<'study'>): Promise<ModelRun> =>
      computeModel(this.context.jobs.live(), await this.modelRequest({ ...input, trials: null })),
    runModel: (input: CallInput<'runModel'>): Promise<number> =>
      this.step(async (job) => runModel(job, await this.modelRequest(input))),
    preset: ({ name }: CallInput<'preset'>): Promise<Sheet> =>
      this.context.jobs.run((job) => job.pool.run('paper', 'preset', { name, seed: DEFAULT_SEED }, job)),

    /** Computes an item again from its stored inputs, settings and seed. Only a different result is saved. */
    repeat: ({ id }: CallInput<'repeat'>): Promise<number> =>
      this.step(async (job) => {
        const original = await this.context.library.item(id)
        const store: Job['store'] = async (item) =>
          sameNumbers(original.value, item.value)
            ? original
            : job.store({ ...item, name: `${original.name}, repeated` }, null)
        const result = await this.recompute({ ...job, store }, original)
        this.context.notify(
          result.id === id
            ? 'Repeated: every number is the same.'
            : `The numbers differ from those that Softshot ${original.appVersion} saved. Both results are kept.`
        )
        return result
      })
  }

  private step(run: (job: Job) => Promise<{ id: number }>, replaces?: number): Promise<number> {
    return this.context.jobs.run(async (job) => {
      const { id } = await run(job)
      if (replaces !== undefined) await this.retire(replaces, id)
      return id
    })
  }

  /** The old result is deleted as the user would delete it, so Undo brings it back. A name that the user gave it stays. */
  private async retire(old: number, successor: number): Promise<void> {
    const { workspace } = this.context
    const entryOf = (id: number): Entry | undefined =>
      workspace.contents.entries.find((entry) => entry.id === id)
    const entry = entryOf(old)
    if (!entry) return
    if (hasOwnName(entry.name, entryOf(entry.inputs[0])?.name ?? entry.name))
      await workspace.project.call('describe', { id: successor, name: entry.name })
    await workspace.project.call('remove', { id: old })
    await workspace.refresh()
    this.context.notify('This result takes the place of the one before. Undo brings that back.')
  }

  private async decode(job: Job, { dataset, calibrations, settings }: CallInput<'decode'>): Promise<Item> {
    const { library } = this.context
    return (
      await decode(
        job,
        await library.dataset(dataset, 'records'),
        await library.items(calibrations, 'calibration'),
        settings
      )
    ).item
  }

  private async estimate(
    job: Job,
    { dataset, calibrations, settings }: CallInput<'estimate'>
  ): Promise<Item> {
    const { library, notify } = this.context
    const data = await library.dataset(dataset, 'estimation')
    if (calibrations.length > 0)
      return estimate(job, data, await library.items(calibrations, 'calibration'), settings)
    const results = await estimateByOwnPoints(job, data, settings, DEFAULT_SEED)
    notify(problemsAmong(results).join(' '))
    return results.filter((each) => 'item' in each)[0].item
  }

  private async modelRequest({ overlay, ...rest }: CallInput<'study'>): Promise<ModelRequest> {
    return {
      ...rest,
      estimators: true,
      overlay: overlay === null ? null : await this.context.library.item(overlay, 'calibration')
    }
  }

  private async recompute(job: Job, item: Item): Promise<Item> {
    const { library } = this.context
    const [first, ...others] = item.inputs
    if (item.kind === 'model') {
      const overlay = first === undefined ? null : await library.item(first, 'calibration')
      return runModel(job, { ...requestOf(item.value.comparison), ideal: item.value.ideal, overlay })
    }
    if (item.kind === 'dataset' || first === undefined)
      throw new InputError('This was imported, not computed here, so there is nothing to repeat.')
    if (item.kind === 'decoding')
      return this.decode(job, { dataset: first, calibrations: others, settings: item.value.settings })
    if (item.kind === 'estimation' || item.kind === 'populations')
      return this.estimate(job, { dataset: first, calibrations: others, settings: item.value.settings })
    if (item.kind === 'comparison')
      return compare(job, await library.item(first, 'calibration'), requestOf(item.value))
    if (item.kind !== 'calibration')
      throw new InputError('This sums up several calibrations. Repeat those one by one.')
    const { results } = await survey(
      job,
      await library.calibrationData(first),
      item.value.settings,
      null,
      item.qubit
    )
    return results.filter(isCalibrated)[0].calibration
  }
}
