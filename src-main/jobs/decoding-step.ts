import { pairWithCalibrations } from '../../src-core/calibration/pairing'
import type { DecodedRecords } from '../../src-core/decoding/records'
import type { DecodeSettings } from '../../src-core/decoding/settings'
import type { Item } from '../../src-core/project/items'
import type { Warning } from '../../src-core/values'
import { withWarningsOf } from './analysis-steps'
import type { Dataset } from './import-steps'
import { save, type Job } from './job'

/** In the order of the records' qubits, where both the records and the calibrations name them. */
function inOrderOf(
  { outcomes }: Dataset['item']['value'],
  given: Item<'calibration'>[]
): { calibrations: Item<'calibration'>[]; warnings: Warning[] } {
  if (outcomes?.length !== given.length) return { calibrations: given, warnings: [] }
  const { order, warnings } = pairWithCalibrations(
    outcomes,
    given.map(({ value }) => value.qubit)
  )
  return { calibrations: order.map((place) => given[place]), warnings }
}

export async function decode(
  job: Job,
  dataset: Dataset<'records'>,
  given: Item<'calibration'>[],
  settings: DecodeSettings
): Promise<{ item: Item<'decoding'>; decoded: DecodedRecords }> {
  const { calibrations, warnings } = inOrderOf(dataset.item.value, given)
  const applied = calibrations.map(({ value }) => value)
  const { decoding, decoded } = await job.pool.run(
    'analysis',
    'decode',
    {
      records: dataset.payload.records,
      unit: dataset.item.value.signal.unit,
      calibrations: applied,
      settings
    },
    job
  )
  const inputs = [dataset.item, ...calibrations].map(({ id }) => id)
  return {
    decoded,
    item: await save(job, {
      kind: 'decoding',
      name: dataset.item.name,
      inputs,
      qubit: null,
      value: withWarningsOf(dataset, { ...decoding, warnings: [...warnings, ...decoding.warnings] }, applied)
    })
  }
}
