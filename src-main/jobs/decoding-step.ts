import type { Calibration } from '../../src-core/calibration/calibration'
import { pairWithCalibrations } from '../../src-core/calibration/pairing'
import type { DecodedRecords } from '../../src-core/decoding/records'
import type { DecodeSettings } from '../../src-core/decoding/settings'
import { times } from '../../src-core/numerics/arrays'
import { roomForOutcomes } from '../../src-core/shots/records'
import type { Item } from '../../src-core/project/items'
import { DECODERS, perDecoder, type Decoder, type Warning } from '../../src-core/values'
import { withWarningsOf } from './analysis-steps'
import type { Dataset } from './import-steps'
import { forEachInParallel, save, stage, threadsFor, type Job } from './job'
import { newShares } from './shares'
import type { DecodeInput } from './tasks/analysis'

const OUTCOMES_FOR_A_THREAD = 4e6
const OUTCOMES_A_SHARE = 5e5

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

/** Decodes a data set's records both ways. `input` holds them as the calibrations expect them. */
export async function decide(
  job: Job,
  { item, payload }: Dataset<'records'>,
  calibrations: Calibration[],
  settings: DecodeSettings
): Promise<{ input: DecodeInput; decoded: DecodedRecords }> {
  const { pool } = job
  const given = { records: payload.records, unit: item.value.signal.unit, calibrations, settings }
  const records = await pool.run('analysis', 'convert', given, stage(job, 0, 0.6))
  const input = { records, calibrations, settings }
  const room = roomForOutcomes(records)
  const count = threadsFor(job, records.x.length, OUTCOMES_FOR_A_THREAD)
  job.report(0.6, 'Decoding')
  const shares = newShares(Math.ceil(records.x.length / OUTCOMES_A_SHARE))
  await forEachInParallel(job, times(count, Number), (own) =>
    pool.run('analysis', 'outcomes', { ...input, room, shares }, own)
  )
  // Repeated readouts are followed with a model that is fitted first.
  const apart: readonly Decoder[] = count > 1 && !settings.repeated ? DECODERS : []
  const tallies = await forEachInParallel(job, apart, (own, decoder) =>
    pool.run('analysis', 'tally', { ...input, room, decoder }, own)
  )
  const decided = tallies.length > 0 ? perDecoder((decoder) => tallies[apart.indexOf(decoder)]) : undefined
  return { input, decoded: await pool.run('analysis', 'decide', { ...input, room, decided }, job) }
}

/** `meanwhile` gets the decisions while the decoders are compared. */
export async function decode(
  job: Job,
  dataset: Dataset<'records'>,
  given: Item<'calibration'>[],
  settings: DecodeSettings,
  meanwhile: (decoded: DecodedRecords) => Promise<void> = async () => {}
): Promise<{ item: Item<'decoding'>; decoded: DecodedRecords }> {
  const { calibrations, warnings } = inOrderOf(dataset.item.value, given)
  const applied = calibrations.map(({ value }) => value)
  const { input, decoded } = await decide(stage(job, 0, 0.5), dataset, applied, settings)
  job.report(0.5, 'Comparing the decoders')
  const comparing = job.pool.run('analysis', 'summarise', { ...input, decoded }, job)
  const other = meanwhile(decoded)
  // Both end before a failure is passed on, so that no file is left half written.
  await Promise.allSettled([comparing, other])
  await other
  const decoding = await comparing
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
