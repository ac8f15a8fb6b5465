import { InvalidArgumentError, type Command } from 'commander'
import type { Flips } from '../../../src-core/decoding/hidden-markov'
import { UsageError } from '../../../src-core/errors'
import { times } from '../../../src-core/numerics/arrays'
import { decodingSheet } from '../../../src-core/presentation/sheets/decoding'
import type { Item } from '../../../src-core/project/items'
import { decisionOf, recordChunks, type RecordFile } from '../../export/record-files'
import { decode } from '../../jobs/decoding-step'
import { exportRecords } from '../../jobs/export-steps'
import { expectationOf, importCalibration } from '../../jobs/import-steps'
import { stage, type Job } from '../../jobs/job'
import { pathsOf, withDataOptions, type DataOptions } from '../data-options'
import { loadData } from '../load-data'
import { inRange, list, repeated } from '../parsers'
import {
  requireSeparate,
  runCommand,
  withSavingOptions,
  type CommonOptions,
  type Outcome
} from '../run-command'
import { sheetText } from '../terminal'

interface DecodeOptions extends CommonOptions, DataOptions {
  calibration: string[]
  eta: number
  repeated?: boolean
  flips?: Flips
  output?: string
  flipProbabilities?: string
  softBits?: string
}

const MOST_RECORDS_IN_JSON = 1e6

function parseFlips(text: string): Flips {
  const [minus, plus = minus, ...rest] = list(text).map(inRange('flipProbability'))
  if (rest.length > 0) throw new InvalidArgumentError('Give one probability, or two: − to +, then + to −.')
  return { minus, plus }
}

async function run(job: Job, files: string[], options: DecodeOptions): Promise<Outcome> {
  const outputs: Record<RecordFile, string | undefined> = {
    decisions: options.output,
    flipProbabilities: options.flipProbabilities,
    softBits: options.softBits
  }
  requireSeparate(
    [...pathsOf(files, options), ...options.calibration],
    [...Object.values(outputs), options.report, options.project, options.saveMapping]
  )
  const calibrations: Item<'calibration'>[] = []
  for (const path of options.calibration) calibrations.push(await importCalibration(job, path))
  const dataset = await loadData(stage(job, 0, 0.4), files, options, 'records', expectationOf(calibrations))
  const settings = {
    encodingError: options.eta,
    repeated: options.repeated ?? false,
    flips: options.flips ?? null,
    seed: options.seed
  }
  const { records } = dataset.payload
  const { item, decoded } = await decode(
    stage(job, 0.4, 0.8),
    dataset,
    calibrations,
    settings,
    async (decisions) => {
      for (const [kind, path] of Object.entries(outputs))
        if (path) await exportRecords(stage(job, 0.6, 1), path, records, decisions, kind as RecordFile)
    }
  )

  const sheet = decodingSheet(item.value)
  if (options.output) return { json: { ...item.value }, text: () => sheetText(sheet) }
  if (options.json && item.value.records > MOST_RECORDS_IN_JSON)
    throw new UsageError('There are too many records to list as JSON. Write them to a file with -o.')
  const listed = options.json
    ? times(item.value.records, (record) => decisionOf(records, decoded, record))
    : []
  return {
    json: { ...item.value, decoded: listed },
    text: () => sheet.headline,
    data: recordChunks(records, decoded, 'decisions', 'csv')
  }
}

export function decodeCommand(program: Command): void {
  const command = program
    .command('decode [files...]')
    .description('decode records both ways')
    .requiredOption('--calibration <file>', 'once for all qubits, or once for each', repeated(String))
    .option('--eta <p>', 'the encoding error η', inRange('encodingError'), 0)
    .option('--repeated', 'the outcomes of a record are consecutive readouts of one qubit')
    .option(
      '--flips <p[,q]>',
      'with --repeated: the chance of − to + and + to − between readouts (default: fitted)',
      parseFlips
    )
    .option(
      '-o, --output <file>',
      'write the decisions as CSV, .npy or .npz (default: CSV on standard output)'
    )
    .option('--flip-probabilities <file>', "write each shot's soft flip probability, as CSV, .npy or .npz")
    .option('--soft-bits <file>', 'write the bits that those probabilities refer to, as CSV, .npy or .npz')
  withDataOptions(withSavingOptions(command)).action((files: string[], options: DecodeOptions) =>
    runCommand(options, (job) => run(job, files, options))
  )
}
