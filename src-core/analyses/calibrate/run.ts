import type { Calibration } from '../../calibration/calibration'
import { InputError } from '../../errors'
import type { Dataset } from '../../importing/summary'
import { CALIBRATION, type Item } from '../../items'
import { save, stage, taskRunner, type Job } from '../../jobs/job'
import { formatPercent, plural } from '../../numbers'
import { present } from '../../presentation/sheet'
import { titleOf, type QubitData } from '../../shots/calibration-data'
import { DEFAULT_SEED, type Warning } from '../../values'
import type { Request } from '../analysis'
import { findCrosstalk, saveCrosstalk } from '../crosstalk/run'
import { forEachPart, withWarningsOf, type Outcome } from '../parts'
import { rankSettings } from '../tuning/run'
import type { CalibrateSettings } from './settings'

const onThread = taskRunner<typeof import('./tasks')>(CALIBRATION)

/** A calibration carries the `crosstalk` that was found of its qubit, so that later joint estimates can warn. */
async function fitQubit(
  job: Job,
  dataset: Dataset,
  data: QubitData,
  { model, seed, filter, heraldKeep }: CalibrateSettings,
  crosstalk: Warning[]
): Promise<Item<Calibration>> {
  const { id, name, value } = dataset.item
  const { plusPeak, timeAxis, herald } = value.mapping
  const settings = {
    model,
    seed,
    ...(plusPeak && { plusPeak }),
    ...(timeAxis !== undefined && { filter }),
    ...(herald && heraldKeep && { heraldKeep })
  }
  const calibration = await onThread(job, 'fit', { data, settings })
  const qubit = (data.point ?? data.place ?? data).qubit
  const { date } = value
  const warned = { ...dataset.item, value: { ...value, warnings: [...value.warnings, ...crosstalk] } }
  return save(job, {
    kind: CALIBRATION,
    name: present([
      titleOf(data),
      name,
      filter !== 'auto' && `${filter} filter`,
      model !== 'auto' && model,
      settings.heraldKeep !== undefined && `${formatPercent(settings.heraldKeep)} kept`,
      seed !== DEFAULT_SEED && `seed ${seed}`
    ]).join(', '),
    inputs: [id],
    qubit: data.qubit,
    value: {
      ...(qubit && { qubit }),
      ...(date && { date }),
      ...(data.stateNames && { stateNames: data.stateNames }),
      ...withWarningsOf({ ...dataset, item: warned }, calibration, [], data.qubit)
    }
  })
}

/** Fits each qubit and each point of a swept readout setting, or an experiment's calibration points. */
export async function run(
  job: Job,
  { data, settings, only }: Request<CalibrateSettings>
): Promise<Outcome<Calibration>> {
  const sets = data && 'sets' in data.payload && data.payload.sets
  if (!data || !sets) throw new InputError('This data has no calibration points. Choose a calibration.')
  const crosstalk = await findCrosstalk(job, sets, settings.seed)
  const isSweep = sets[0].point !== undefined
  const parts = await forEachPart(
    stage(job, 0, isSweep ? 0.95 : 1),
    sets.filter(({ qubit }) => only === undefined || qubit === only),
    async (own, set) => [await fitQubit(own, data, set, settings, crosstalk?.warnings ?? [])],
    `Calibrating ${plural(sets.length, isSweep ? 'point' : 'qubit')}`
  )
  if (only !== undefined) return { parts }
  if (isSweep) return { parts, summaries: [await rankSettings(stage(job, 0.95, 1), data, parts)] }
  return { parts, summaries: crosstalk ? [await saveCrosstalk(job, data, crosstalk)] : [] }
}
