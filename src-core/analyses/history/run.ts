import type { Calibration } from '../../calibration/calibration'
import { dateIn } from '../../dates'
import { inheritedDoubts } from '../../doubts'
import { InputError, UsageError } from '../../errors'
import type { Dataset } from '../../importing/summary'
import { isPointOfSweep, type Item } from '../../items'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import type { Warning } from '../../values'
import type { Request } from '../analysis'
import { run as calibrate } from '../calibrate/run'
import { SETTINGS } from '../calibrate/settings'
import { outcomeOf, type Outcome } from '../parts'
import { readSettings } from '../settings'
import type { History, Skipped } from './result'
import { seriesOf, type Member, type Run } from './series'

const onThread = taskRunner<typeof import('./tasks')>('history')

/** The shots of a calibration, where an earlier cut can be counted on them as they are. */
function samplesOf({ qubit, value }: Item<Calibration>, data?: Dataset): Member['samples'] {
  const sets = data && 'sets' in data.payload ? data.payload.sets : undefined
  const samples = sets?.find((set) => set.qubit === qubit)?.samples
  if (!samples || 'unlabelled' in samples || samples.minus.weight || value.heralding || value.traces) return
  return { minus: samples.minus, plus: samples.plus }
}

function runOf(calibrations: Item<Calibration>[], data?: Dataset): Run {
  const [first] = calibrations
  const name = data?.item.name ?? first.name.replace(`Qubit ${first.qubit}, `, '')
  return {
    name,
    date: first.value.date ?? dateIn(name) ?? null,
    members: calibrations.map((item) => ({
      qubit: item.value.qubit ?? item.qubit,
      calibration: item.value,
      samples: samplesOf(item, data)
    }))
  }
}

/** The fits are not saved: a month of them would bury the history in its project. */
async function fitted(
  job: Job,
  data: Dataset,
  seed: number,
  skipped: Skipped[]
): Promise<Item<Calibration>[]> {
  const { name } = data.item
  const unsaved: Job = { ...job, store: async (item) => ({ ...data.item, ...item }) }
  try {
    const settings = readSettings(SETTINGS, { seed })
    const { parts } = await calibrate(unsaved, { data, calibrations: [], settings })
    for (const { qubit, problem } of parts) if (problem) skipped.push({ name, qubit, problem })
    return parts.flatMap(({ items }) => items)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    skipped.push({ name, qubit: null, problem: error.message })
    return []
  }
}

function warningOf({ name, qubit, problem }: Skipped): Warning {
  const subject = qubit === null ? name : `Qubit ${qubit} of ${name}`
  return { code: 'skipped-run', message: `${subject} is skipped. ${problem}` }
}

export async function run(job: Job, request: Request<{ seed: number }>): Promise<Outcome> {
  const { runs: datasets = [], calibrations, settings } = request
  const skipped: Skipped[] = (request.skipped ?? []).map((each) => ({ ...each, qubit: null }))
  const byOrigin = new Map<number, Item<Calibration>[]>()
  for (const item of calibrations) {
    const origin = item.inputs[0] ?? item.id
    if (isPointOfSweep(item))
      skipped.push({ name: item.name, qubit: null, problem: 'It is one point of a swept setting.' })
    else byOrigin.set(origin, [...(byOrigin.get(origin) ?? []), item])
  }
  const raw = datasets.filter(({ item }) => !calibrations.some(({ inputs }) => inputs[0] === item.id))
  if (byOrigin.size + raw.length + skipped.length < 2)
    throw new UsageError('A history needs at least two runs: calibration shots or a chip file for each time.')

  for (const [i, data] of raw.entries()) {
    const own = stage(job, (0.9 * i) / raw.length, (0.9 * (i + 1)) / raw.length)
    byOrigin.set(data.item.id, await fitted(own, data, settings.seed, skipped))
  }
  // Shots and chip files come in two lists, and their ids keep the order in which they were given.
  const origins = raw.length > 0 ? [...byOrigin].sort(([a], [b]) => a - b) : [...byOrigin]
  const usable = origins.flatMap(([id, items]) =>
    items.length > 0
      ? runOf(
          items,
          datasets.find(({ item }) => item.id === id)
        )
      : []
  )
  const { runs, series, skipped: mismatched } = seriesOf(usable)
  skipped.push(...mismatched)
  const warnings = skipped.map(warningOf)
  if (runs.length === 0)
    throw new InputError(['No run can be used.', ...warnings.map(({ message }) => message)].join('\n'))

  const qubits = await onThread(stage(job, raw.length > 0 ? 0.9 : 0, 1), 'follow', series)
  const doubts = inheritedDoubts(
    usable.flatMap(({ members }) => members.map(({ calibration }) => calibration))
  )
  const [first, last] = [runs[0], runs[runs.length - 1]].map(({ name, date }) => date?.slice(0, 10) ?? name)
  const item = await save<History>(job, {
    kind: 'history',
    name: first === last ? `History of ${first}` : `History, ${first} to ${last}`,
    inputs: [...raw.map(({ item }) => item.id), ...calibrations.map(({ id }) => id)],
    qubit: null,
    value: { settings, runs, qubits, skipped, warnings: [...warnings, ...doubts] }
  })
  return outcomeOf(item)
}
