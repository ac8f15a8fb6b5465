import type { Calibration } from '../../calibration/calibration'
import { meanError } from '../../codes/experiment'
import type { ReadoutSource } from '../../codes/measured'
import { addedTallies, roomForRows, type ShotRows, type Tally } from '../../codes/tally'
import { UsageError } from '../../errors'
import { inheritedWarnings } from '../../estimation/preconditions'
import { dataFor, type Dataset } from '../../importing/summary'
import { forEachInParallel, save, stage, taskRunner, threadsFor, type Job } from '../../jobs/job'
import { newQueue } from '../../jobs/work-queue'
import { formatCount } from '../../numbers'
import { sum, times } from '../../numerics/arrays'
import { DEFAULT_IDEAL } from '../../readout/ideal'
import { perDecoder, perState, type Warning } from '../../values'
import type { Request } from '../analysis'
import { named } from '../applying'
import { qubitOf } from '../pairing'
import { outcomeOf, withWarningsOf, type Outcome } from '../parts'
import type { CodeRows } from './files'
import type { Prepared, RunData, RunPlan } from './preparing'
import type { CodeDecoding, ReadoutSummary } from './result'
import { FORECAST, oneForEach, type CodeRequest } from './settings'
import { summariseRun, summariseRuns } from './summary'

const OUTCOMES_FOR_A_THREAD = 4e6
const OUTCOMES_IN_A_BLOCK = 2e5
const MOST_ROWS = 5e7

const onThread = taskRunner<typeof import('./tasks')>('qec')

function sourceOf({ calibrations, settings, data }: Request<CodeRequest>): ReadoutSource {
  const { readout, snr, llr } = settings
  const hint = { calibration: null, readout: null }
  if (Number(calibrations.length > 0) + Number(readout !== 'calibration') + Number(llr) > 1)
    throw new UsageError("Give only one of calibrations, one of the paper's readouts, and LLRs.", { hint })
  if (calibrations.length > 0) return { kind: 'calibration', calibrations: calibrations.map(named) }
  if (readout !== 'calibration') {
    if (snr === undefined)
      throw new UsageError('Give the signal-to-noise ratio r of this readout.', { hint: { snr: null } })
    return { kind: 'ideal', ideal: { ...DEFAULT_IDEAL, kind: readout, snr } }
  }
  if (!data)
    throw new UsageError(
      "Give shots to decode. For a forecast, give a calibration or one of the paper's readouts.",
      { hint }
    )
  return { kind: llr ? 'llr' : 'bits' }
}

function runDataOf(data: Dataset, source: ReadoutSource): RunData {
  const { name, value } = data.item
  if (data.payload.purpose !== 'bits')
    return {
      name,
      records: dataFor('records', data).payload.records,
      outcomes: value.outcomes,
      unit: value.signal.unit
    }
  if (source.kind === 'bits') return { name, format: data.payload.format, bytes: data.payload.bytes }
  throw new UsageError(
    `${name} holds only bits, to which no readout applies. Leave the readout out, or give analog shots.`
  )
}

function plansFor(files: Dataset[], source: ReadoutSource, settings: CodeRequest): RunPlan[] {
  const { code, noise, rounds, sweepBits, qubitNames, seed } = settings
  if (files.length > 0 && !settings.circuit && !settings.distance) {
    throw new UsageError(
      'Give the circuit that these shots come from, or the distance of a generated code.',
      {
        hint: { circuit: null, distance: null }
      }
    )
  }
  if (sweepBits && sweepBits.length !== files.length) {
    throw new UsageError(
      `Give one file of sweep bits for each data file. There are ${sweepBits.length} for ${files.length}.`
    )
  }
  const given: RunPlan['circuit'][] =
    settings.circuit ??
    (settings.distance ?? FORECAST.distances).map((distance) => ({
      code,
      noise,
      distance,
      rounds: rounds ?? distance
    }))
  const circuits = oneForEach(
    given,
    files.length || given.length,
    settings.circuit ? 'circuit' : 'distance',
    'data file'
  )
  const models =
    settings.circuit && settings.dem && oneForEach(settings.dem, circuits.length, 'error model', 'run')
  return circuits.map((circuit, i) => ({
    ...{ circuit, dem: models?.[i], sweepBits: sweepBits?.[i], source, qubitNames },
    // Each circuit gets random numbers of its own, so that the runs are independent.
    shots: files[i]
      ? runDataOf(files[i], source)
      : { shots: settings.simulate ?? FORECAST.shots, seed: seed + i * 0x3c6ef372 }
  }))
}

function outcomesIn({ shots, experiment }: Prepared): number {
  return shots.shots * experiment.circuit.measurements
}

function partOf({ actual, predicted, weight }: ShotRows, from: number): ShotRows {
  return {
    actual: actual.subarray(from),
    predicted: perDecoder((decoder) => predicted[decoder].subarray(from)),
    weight: perDecoder((decoder) => weight[decoder].subarray(from))
  }
}

async function decode(
  job: Job,
  prepared: Prepared,
  isCorrelated: boolean,
  rows: ShotRows | null
): Promise<Tally> {
  const { experiment, shots, name } = prepared
  const shotsInBlock = 32 * Math.ceil(OUTCOMES_IN_A_BLOCK / experiment.circuit.measurements / 32)
  const blocks = newQueue(Math.ceil(shots.shots / shotsInBlock))
  const label = `${shots.kind === 'simulation' ? 'Simulating' : 'Decoding'} ${name}`
  const threads = threadsFor(job, outcomesIn(prepared), OUTCOMES_FOR_A_THREAD)
  const tallies = await forEachInParallel(job, times(threads, Number), (own) =>
    onThread({ ...own, isCopy: true }, 'decodeBlocks', {
      experiment,
      shots,
      isCorrelated,
      rows,
      blocks,
      shotsInBlock,
      label
    })
  )
  return tallies.reduce(addedTallies)
}

/** The readouts that some run used. LLRs have one for each measurement, of which this gives the mean. */
function readoutsOf(source: ReadoutSource, prepared: Prepared[]): ReadoutSummary[] {
  const { readouts } = prepared[0].experiment
  if (source.kind === 'llr') {
    const all = prepared.flatMap(({ experiment }) => experiment.readouts.map(meanError))
    return [{ qubit: null, misread: sum(all) / all.length, flips: perState(() => 0), preparation: null }]
  }
  return readouts.flatMap((readout, place) => {
    if (!prepared.some(({ experiment }) => experiment.readoutOf.includes(place))) return []
    const { flips, preparation } = readout
    return {
      qubit:
        source.kind === 'calibration' && readouts.length > 1 ? qubitOf(source.calibrations[place]) : null,
      misread: Math.max(0, meanError(readout) - (flips.minus + flips.plus) / 2),
      flips,
      preparation: preparation && perState((state) => preparation[state])
    }
  })
}

function uncertaintyOf(calibrations: Calibration[], readouts: ReadoutSummary[]): number {
  const halfWidths = calibrations.map(({ error: { mean } }) => (mean.high - mean.low) / 2)
  return (
    Math.hypot(...halfWidths) /
    sum(readouts.map(({ misread, flips }) => misread + (flips.minus + flips.plus) / 2))
  )
}

function distinct(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()]
}

export async function run(job: Job, request: Request<CodeRequest>): Promise<Outcome> {
  const { settings } = request
  const files = request.runs ?? (request.data ? [request.data] : [])
  const source = sourceOf(request)
  job.report(0, 'Finding the error model')
  const prepared = await forEachInParallel(
    stage(job, 0, 0.1),
    plansFor(files, source, settings),
    (own, plan) => onThread(own, 'prepareRun', plan)
  )

  const counts = prepared.map(({ shots }) => shots.shots)
  if (request.deliver && sum(counts) > MOST_ROWS)
    throw new UsageError(
      `At most ${formatCount(MOST_ROWS)} shots can be written. Take fewer, or write no rows.`
    )
  const rows = request.deliver ? roomForRows(sum(counts)) : null
  const work = prepared.map(outcomesIn)
  const doneBefore = (index: number): number => 0.1 + (0.9 * sum(work.slice(0, index))) / sum(work)
  const summaries = []
  for (const [i, each] of prepared.entries()) {
    const own = rows && partOf(rows, sum(counts.slice(0, i)))
    summaries.push(
      summariseRun(
        each,
        await decode(stage(job, doneBefore(i), doneBefore(i + 1)), each, settings.correlated, own)
      )
    )
  }
  if (rows) await request.deliver?.({ ...rows, shots: counts, size: 6 * sum(counts) } as CodeRows)

  const isForecast = files.length === 0
  const applied = request.calibrations.filter((_, place) =>
    prepared.some(({ experiment }) => experiment.readoutOf.includes(place))
  )
  const calibrations = applied.map(({ value }) => value)
  const readouts = readoutsOf(source, prepared)
  const decoding: CodeDecoding = {
    settings: { ...settings, simulate: isForecast ? counts[0] : undefined },
    isForecast,
    source: source.kind === 'ideal' ? source.ideal.kind : source.kind,
    readouts,
    ...(isForecast && applied.length > 0 && { readoutUncertainty: uncertaintyOf(calibrations, readouts) }),
    ...summariseRuns(
      summaries.map((summary) => summary.run),
      isForecast && !settings.circuit ? settings : null
    ),
    warnings: [...prepared, ...summaries]
      .flatMap(({ warnings }) => warnings)
      .concat(calibrations.flatMap(inheritedWarnings))
  }
  const { warnings } = files.reduce((result, data) => withWarningsOf(data, result, calibrations), decoding)
  const item = await save(job, {
    kind: 'qec',
    name: files[0]?.item.name ?? settings.circuit?.[0].name ?? `Forecast of the ${settings.code} code`,
    inputs: [...files.map((data) => data.item.id), ...applied.map(({ id }) => id)],
    qubit: null,
    value: { ...decoding, warnings: distinct(warnings) }
  })
  return outcomeOf(item)
}
