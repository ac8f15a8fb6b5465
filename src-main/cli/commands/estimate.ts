import { InvalidArgumentError, type Command } from 'commander'
import { InputError, UsageError } from '../../../src-core/errors'
import type { EstimateSettings } from '../../../src-core/estimation/settings'
import { estimationSheet } from '../../../src-core/presentation/sheets/estimation'
import { populationsSheet } from '../../../src-core/presentation/sheets/populations'
import type { Item } from '../../../src-core/project/items'
import { problemsAmong } from '../../jobs/analysis-steps'
import { estimate, estimateByOwnPoints, type Estimate, type QubitEstimate } from '../../jobs/estimation-steps'
import { exportEstimates } from '../../jobs/export-steps'
import { expectationOf, importCalibration } from '../../jobs/import-steps'
import { stage, type Job } from '../../jobs/job'
import { choicesOf, pathsOf, withDataOptions, type DataOptions } from '../data-options'
import { worded } from '../flags'
import { idleWarning } from '../idle-options'
import { loadData, previewData, readingsText } from '../load-data'
import { choice, list, repeated, wholeNumber } from '../parsers'
import { pathOfQubit } from '../qubit-paths'
import {
  requireSeparate,
  runCommand,
  withSavingOptions,
  type CommonOptions,
  type Outcome
} from '../run-command'
import { sheetText } from '../terminal'

interface EstimateOptions extends CommonOptions, DataOptions {
  calibration?: string[]
  removePreparationError?: boolean
  flipSign?: boolean
  levels?: string
  correlator?: number[][]
  output?: string
}

function qubitNumbers(text: string): number[] {
  if (list(text).includes('0'))
    throw new InvalidArgumentError('Qubits count from 1, in the order of the signals.')
  return list(text).map(wholeNumber(1))
}

function settingsOf({
  removePreparationError = false,
  flipSign = false,
  levels,
  correlator
}: EstimateOptions): EstimateSettings {
  return {
    removePreparationError,
    flipSign,
    ...(levels === '3' && { levels: 3 }),
    ...(correlator && { correlators: correlator })
  }
}

function textOf(item: Estimate): string {
  return sheetText(item.kind === 'estimation' ? estimationSheet(item.value) : populationsSheet(item.value))
}

/** One result's keys stand at the top. Qubits that are estimated apart each get them, under `qubits`. */
function outcomeOf(results: QubitEstimate[]): Outcome {
  const done = results.filter((each) => 'item' in each)
  if (results.length === 1) return { json: { ...done[0].item.value }, text: () => textOf(done[0].item) }
  const qubits = results.map((each) =>
    'item' in each
      ? { qubit: each.qubit, ...each.item.value, warnings: worded(each.item.value.warnings) }
      : { qubit: each.qubit, problem: each.problem, warnings: [] }
  )
  const warnings = [
    ...problemsAmong(results).map((message) => ({ code: 'unusable-qubit', message })),
    ...qubits.flatMap(({ qubit, warnings }) =>
      warnings.map(({ code, message }) => ({ code, message: `Qubit ${qubit}: ${message}` }))
    )
  ]
  return {
    json: { qubits, warnings },
    text: () => done.map(({ qubit, item }) => `Qubit ${qubit}\n\n${textOf(item)}`).join('\n\n\n')
  }
}

/** The readings in which the sweep has its own calibration points, for a user who gave no calibration. */
async function ownPointsText(job: Job, files: string[], options: EstimateOptions): Promise<string> {
  const { readings } = await previewData(job, files, options, 'estimation').catch((error: unknown) => {
    // The missing calibration is the first thing to say.
    if (error instanceof InputError || error instanceof UsageError) return { readings: [] }
    throw error
  })
  const offers = readings.filter(({ choices }) => choices.calibrationPoints)
  return offers.length === 0
    ? ''
    : `\n\nThe data seems to have such points:\n${readingsText(offers, options.otherArguments ?? [], files, options)}`
}

async function run(job: Job, files: string[], options: EstimateOptions): Promise<Outcome> {
  const { calibration: given = [], output } = options
  const { joint, calibrationPoints } = await choicesOf(files, options)
  if (given.length === 0 && !calibrationPoints)
    throw new UsageError(
      `Give the calibration with --calibration FILE, or its points in the sweep with --calibration-points.${await ownPointsText(job, files, options)}`
    )
  if (given.length > 0 && calibrationPoints)
    throw new UsageError('--calibration-points replaces --calibration. Give one of them.')
  requireSeparate(
    [...pathsOf(files, options), ...given],
    [output, options.report, options.project, options.saveMapping]
  )
  const calibrations: Item<'calibration'>[] = []
  for (const path of joint ? given : given.slice(-1)) calibrations.push(await importCalibration(job, path))
  const dataset = await loadData(
    stage(job, 0, 0.4),
    files,
    options,
    'estimation',
    expectationOf(calibrations)
  )
  const results = dataset.payload.sets
    ? await estimateByOwnPoints(stage(job, 0.4, 1), dataset, settingsOf(options), options.seed)
    : [{ qubit: null, item: await estimate(stage(job, 0.4, 1), dataset, calibrations, settingsOf(options)) }]
  for (const each of results)
    if (output && 'item' in each)
      await exportEstimates(pathOfQubit(output, each.qubit, results.length), each.item)
  const outcome = outcomeOf(results)
  if (given.length > calibrations.length)
    outcome.json.warnings.push(
      idleWarning('Any --calibration but the last', 'only a joint estimate takes several')
    )
  return outcome
}

export function estimateCommand(program: Command): void {
  const command = program
    .command('estimate [files...]')
    .description('estimate ⟨σz⟩, three levels or several qubits, at one point or along a sweep (--by)')
    .option(
      '--calibration <file>',
      'the calibration of this readout; with --joint, once for all qubits or once for each',
      repeated(String)
    )
    .option(
      '--remove-preparation-error',
      "assume that the experiment does not share the calibration's preparation error"
    )
    .option('--flip-sign', 'report s = P(−) − P(+), so that |0⟩ gives +1')
    .addOption(choice('--levels <n>', 'with 3: the populations of 0, 1 and 2', ['2', '3']))
    .option(
      '--correlator <qubits>',
      'with --joint: the qubits of a Z correlator, as in 1,3; repeatable',
      repeated(qubitNumbers)
    )
    .option('-o, --output <file>', 'write the estimates as CSV, .npy or .npz')
  withDataOptions(withSavingOptions(command)).action((files: string[], options: EstimateOptions) =>
    runCommand(options, (job) => run(job, files, options))
  )
}
