import type { Calibration } from '../../calibration/calibration'
import type { DecodedRecords } from '../../decoding/records'
import type { DecodeSettings } from '../../decoding/settings'
import { dataFor } from '../../importing/summary'
import { forEachInParallel, save, stage, taskRunner, threadsFor, type Job } from '../../jobs/job'
import { newQueue } from '../../jobs/work-queue'
import { times } from '../../numerics/arrays'
import { roomForOutcomes, type Records } from '../../shots/records'
import { DECODERS, perDecoder, type Decoder } from '../../values'
import type { Request } from '../analysis'
import { calibrateAll, inputsOf } from '../applying'
import { outcomeOf, withWarningsOf, type Outcome } from '../parts'
import type { DecodedRows } from './files'
import type { DecodeRequest } from './settings'

const OUTCOMES_FOR_A_THREAD = 4e6
const OUTCOMES_IN_A_BLOCK = 5e5

const onThread = taskRunner<typeof import('./tasks')>('decoding')

async function decide(
  job: Job,
  input: { records: Records; calibrations: Calibration[]; settings: DecodeSettings }
): Promise<DecodedRecords> {
  const size = input.records.x.length
  const room = roomForOutcomes(input.records)
  const threads = threadsFor(job, size, OUTCOMES_FOR_A_THREAD)
  const blocks = newQueue(Math.ceil(size / OUTCOMES_IN_A_BLOCK))
  job.report(0, 'Decoding')
  await forEachInParallel(job, times(threads, Number), (own) =>
    onThread(own, 'outcomes', { ...input, room, blocks })
  )
  // Each decoder gets a thread, except for repeated readouts, whose model is fitted first.
  const apart: readonly Decoder[] = threads > 1 && !input.settings.repeated ? DECODERS : []
  const tallies = await forEachInParallel(job, apart, (own, decoder) =>
    onThread(own, 'tally', { ...input, room, decoder })
  )
  const decided = tallies.length > 0 ? perDecoder((decoder) => tallies[apart.indexOf(decoder)]) : undefined
  return onThread(job, 'decide', { ...input, room, decided })
}

export async function run(job: Job, request: Request<DecodeRequest>): Promise<Outcome> {
  const { qubitNames, ...settings } = request.settings
  const data = dataFor('records', request.data)
  const { outcomes, signal } = data.item.value
  // Repeated readouts are of one qubit, though each may have a calibration of its own.
  const qubits = settings.repeated ? (qubitNames?.length === 1 ? [''] : undefined) : (outcomes ?? qubitNames)
  const { calibrations: applied, warnings } =
    qubits && request.calibrations.length > 1
      ? await calibrateAll(job, qubits, request)
      : { calibrations: request.calibrations, warnings: [] }
  const calibrations = applied.map(({ value }) => value)
  const unconverted = { records: data.payload.records, unit: signal.unit, calibrations, settings }
  const input = {
    records: await onThread(stage(job, 0, 0.3), 'convert', unconverted),
    calibrations,
    settings
  }
  const decoded = await decide(stage(job, 0.3, 0.5), input)

  job.report(0.5, 'Comparing the decoders')
  const rows: DecodedRows = { size: input.records.x.length, records: data.payload.records, decoded }
  const [comparing, writing] = [onThread(job, 'summarise', { ...input, decoded }), request.deliver?.(rows)]
  // Both end before a failure is passed on, so that no file is left half written.
  await Promise.allSettled([comparing, writing])
  await writing
  const decoding = await comparing
  const item = await save(job, {
    kind: 'decoding',
    name: data.item.name,
    inputs: inputsOf(data, applied),
    qubit: null,
    value: withWarningsOf(data, { ...decoding, warnings: [...warnings, ...decoding.warnings] }, calibrations)
  })
  return outcomeOf(item)
}
