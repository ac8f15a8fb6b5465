import { writeSettings } from '../../src-core/analyses/settings'
import { InputError } from '../../src-core/errors'
import type { Item } from '../../src-core/items'
import { stage, type Job } from '../../src-core/jobs/job'
import { analysisOf, settingsOf } from '../../src-core/project/kinds'
import { runAnalysis, runOnEach, withDefaults } from '../jobs/run-analysis'
import type { Library } from './library'

export interface Recomputed {
  /** For each earlier item, those that stand for it now: several if its shots are now those of several qubits. */
  successors: Map<number, Item[]>
  /** Why some results could not be computed. */
  problems: string[]
}

function settingsIn({ kind, value }: Item): object {
  return withDefaults(kind, writeSettings(analysisOf(kind).settings, settingsOf(kind, value)))
}

/** The results that one run gave, one for each qubit or point, stay together. */
function runsAmong(results: Item[]): Item[][] {
  const runs = new Map<string, Item[]>()
  for (const result of results.filter(({ kind }) => analysisOf(kind).run)) {
    const key = JSON.stringify([result.kind, result.inputs, settingsIn(result)])
    runs.set(key, [...(runs.get(key) ?? []), result])
  }
  return [...runs.values()]
}

/** The inputs of each run that takes the place of a result's. There is none if an input has no successor. */
function inputsFor({ inputs }: Item, successors: Recomputed['successors']): number[][] {
  const now = inputs.map((id) => successors.get(id)?.map((item) => item.id) ?? [id])
  if (now.length === 1) return now[0].map((id) => [id])
  if (now.some(({ length }) => length > 1))
    throw new InputError('Its calibration is now one for each of several qubits. Choose among them.')
  return now.every(({ length }) => length === 1) ? [now.flat()] : []
}

/** Computes all that came of a data set from another one, with the stored settings. A result that fails stops no other. */
export async function recompute(
  job: Job,
  library: Library,
  [earlier, ...results]: Item[],
  dataset: number
): Promise<Recomputed> {
  const successors = new Map<number, Item[]>([[earlier.id, [await library.item(dataset)]]])
  const problems: string[] = []
  const done = new Map<string, Item[]>()
  const runs = runsAmong(results)
  for (const { id } of results) successors.set(id, [])

  async function runAgain(own: Job, run: Item[], inputs: number[]): Promise<Item[]> {
    const [{ kind, qubit, inputs: before }] = run
    const settings = settingsIn(run[0])
    // One qubit of a chip may have been fitted again with other settings.
    const isRefit =
      run.length === 1 &&
      results.some((other) => other.kind === kind && other.inputs[0] === before[0] && other.qubit !== qubit)
    const only = isRefit ? qubit : undefined
    const key = JSON.stringify([kind, inputs, settings, only])
    if (!done.has(key)) {
      const outcome = await runAnalysis(own, kind, {
        ...(await library.inputs(inputs, kind)),
        settings,
        only
      })
      done.set(key, [
        ...outcome.parts.flatMap(({ items }) => items.at(-1) ?? []),
        ...(outcome.summaries ?? [])
      ])
    }
    return done.get(key) ?? []
  }

  for (const [i, run] of runs.entries()) {
    try {
      const made: Item[] = []
      for (const inputs of inputsFor(run[0], successors))
        made.push(...(await runAgain(stage(job, i / runs.length, (i + 1) / runs.length), run, inputs)))
      const alike = made.filter(({ kind }) => kind === run[0].kind)
      for (const { id, kind } of results.filter((result) => !analysisOf(result.kind).run))
        successors.get(id)?.push(...made.filter((summary) => summary.kind === kind))
      const unmatched = alike.filter(({ qubit }) => run.every((result) => result.qubit !== qubit))
      // If some qubits keep their names, the others are new, and stand for none that is gone.
      const areAllNew = unmatched.length === alike.length
      for (const { id, qubit } of run)
        successors.set(id, areAllNew ? alike : alike.filter((item) => item.qubit === qubit))
      const { leadsTo } = analysisOf(run[0].kind)
      if (leadsTo && !areAllNew && unmatched.length > 0) {
        const parts = unmatched.map((item) => ({ qubit: item.qubit, items: [item] }))
        await runOnEach(job, leadsTo, withDefaults(leadsTo), { parts })
      }
    } catch (error) {
      if (!(error instanceof InputError) || job.signal?.aborted) throw error
      problems.push(error.message)
    }
  }
  return { successors, problems }
}
