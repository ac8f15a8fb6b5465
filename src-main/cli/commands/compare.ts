import type { Command } from 'commander'
import {
  DEFAULT_COMPARE,
  type CompareSettings,
  type Comparison
} from '../../../src-core/comparison/comparison'
import { UsageError } from '../../../src-core/errors'
import { modelSheet } from '../../../src-core/presentation/sheets/model'
import type { IdealReadout } from '../../../src-core/readout/ideal'
import type { SignalDescription } from '../../../src-core/shots/signal'
import { bestCutJson } from '../../export/best-cut-file'
import { saveFile } from '../../export/write-file'
import { compare, isCalibrated, type QubitResult } from '../../jobs/analysis-steps'
import { stage, type Job } from '../../jobs/job'
import { runModel } from '../../jobs/simulation-steps'
import { pathsOf, withDataOptions, type DataOptions } from '../data-options'
import { requireHerald, withHeraldOptions, type HeraldOptions } from '../herald-options'
import { idleWithoutData } from '../idle-options'
import { choice, inRange, modelOption } from '../parsers'
import { pathOfQubit } from '../qubit-paths'
import {
  requireSeparate,
  runCommand,
  withSavingOptions,
  type CommonOptions,
  type Outcome
} from '../run-command'
import { sheetText, tell } from '../terminal'
import { requireTraces, saveWeights, withTraceOptions, type TraceOptions } from '../trace-options'

interface CompareOptions
  extends
    CommonOptions,
    DataOptions,
    TraceOptions,
    HeraldOptions,
    Pick<CompareSettings, 'maxQubits' | 'target' | 's0'> {
  model: string
  eta: number
  simulate?: number
  simulateEstimators?: boolean
  calibration?: string
  bestCutFile?: string
  readout?: IdealReadout['kind']
  snr?: number
  pulseRatio?: number
  fractionalBins?: boolean
  binTime?: number
  binCount?: number
}

function idealOf({
  readout,
  snr,
  pulseRatio,
  fractionalBins,
  binTime,
  binCount
}: CompareOptions): IdealReadout | null {
  if (readout !== 'peak' && (pulseRatio || fractionalBins || binTime || binCount))
    throw new UsageError('The pulse ratio and the bin options apply only to --readout peak.')
  if (!readout !== !snr)
    throw new UsageError('--readout and --snr go together, as in --readout gaussian --snr 2.')
  if (!binTime !== !binCount) throw new UsageError('--bin-time and --bin-count go together.')
  if (!readout || !snr) return null
  return {
    kind: readout,
    snr,
    pulseRatio: pulseRatio ?? 4,
    fractionalBins: fractionalBins ?? false,
    ...(binTime && binCount && { binning: { binTime, bins: binCount } })
  }
}

async function saveBestCut(
  path: string | undefined,
  comparison: Comparison,
  signal: SignalDescription
): Promise<void> {
  if (!path) return
  await saveFile(path, bestCutJson(comparison, signal))
  tell(`Wrote ${path}.`)
}

async function run(job: Job, files: string[], options: CompareOptions): Promise<Outcome> {
  const { maxQubits, eta, target, s0, seed, calibration: path } = options
  const request = {
    settings: { maxQubits, encodingError: eta, target, s0, seed },
    trials: options.simulate ?? null,
    estimators: options.simulateEstimators
  }
  const ideal = idealOf(options)
  if ([pathsOf(files, options).length > 0, path, ideal].filter(Boolean).length !== 1) {
    throw new UsageError(
      'Give one source: data (FILE..., or --minus and --plus), --calibration FILE, or --readout with --snr.'
    )
  }
  if (options.simulateEstimators && !options.simulate)
    throw new UsageError('--simulate-estimators needs --simulate.')
  requireSeparate(
    [...pathsOf(files, options), path],
    [options.report, options.project, options.saveMapping, options.bestCutFile, options.weights]
  )
  if (ideal && options.weights)
    throw new UsageError("--weights has no effect: the paper's readouts have no traces.")
  // What only data needs is loaded late, since it would take longer than the paper's readouts do.
  const dataset =
    ideal || path
      ? null
      : await (await import('../load-data')).loadData(stage(job, 0, 0.3), files, options, 'calibration')
  requireTraces(options, dataset)
  requireHerald(options, dataset)
  if (ideal) {
    const { value } = await runModel(job, {
      ...request,
      ideal,
      overlay: null
    })
    const { comparison, peak, singleShotError, fisherInformation, overlapIntegral, closedForms } = value
    await saveBestCut(options.bestCutFile, comparison, { names: ['O'], unit: '' })
    return {
      json: {
        ...comparison,
        readout: { ...ideal, ...peak },
        singleShotError,
        fisherInformation,
        overlapIntegral,
        closedForms,
        warnings: [...comparison.warnings, ...idleWithoutData(options)]
      },
      text: () => sheetText(modelSheet(value))
    }
  }
  const [{ importCalibration }, { survey }] = await Promise.all([
    import('../../jobs/import-steps'),
    import('../../jobs/survey-steps')
  ])
  const compareSaved = async (saved: string): Promise<QubitResult[]> => {
    const calibration = await importCalibration(job, saved)
    return [{ qubit: null, calibration, comparison: await compare(job, calibration, request) }]
  }
  const [surveyed, { calibratedOutcome }] = await Promise.all([
    dataset
      ? survey(stage(job, 0.3, 1), dataset, options, request)
      : compareSaved(path as string).then((results) => ({ results })),
    import('../calibration-output')
  ])
  const { results } = surveyed
  await saveWeights(options, results)
  for (const { qubit, calibration, comparison } of results.filter(isCalibrated))
    if (comparison)
      await saveBestCut(
        options.bestCutFile && pathOfQubit(options.bestCutFile, qubit, results.length),
        comparison.value,
        calibration.value.signal
      )
  const outcome = calibratedOutcome(surveyed)
  if (path) outcome.json.warnings.push(...idleWithoutData(options))
  return outcome
}

export function compareCommand(program: Command): void {
  const command = program
    .command('compare [files...]')
    .description(
      "compare soft decoding with thresholding, on data, a calibration or one of the paper's readouts"
    )
    .option(
      '--max-qubits <n>',
      'the largest repetition code',
      inRange('maxQubits'),
      DEFAULT_COMPARE.maxQubits
    )
    .option('--eta <p>', 'the encoding error η', inRange('encodingError'), DEFAULT_COMPARE.encodingError)
    .option('--target <p>', 'the logical error to reach', inRange('target'), DEFAULT_COMPARE.target)
    .option(
      '--s0 <s>',
      'the true ⟨σz⟩ at which the estimators are compared',
      inRange('s0'),
      DEFAULT_COMPARE.s0
    )
    .option('--simulate <trials>', 'also run this many Monte Carlo records', inRange('trials'))
    .option('--simulate-estimators', 'with --simulate: also simulate the estimators on records of 100 shots')
    .addOption(modelOption())
    .option('--best-cut-file <file>', 'write the thresholds placed for each code as JSON')
    .option('--calibration <file>', 'compare on a saved calibration')
    .addOption(choice('--readout <kind>', "compare on one of the paper's readouts", ['gaussian', 'peak']))
    .option('--snr <r>', "that readout's power signal-to-noise ratio", inRange('snr'))
    .option('--pulse-ratio <ratio>', 'mean pulse width over mean wait (default: 4)', inRange('pulseRatio'))
    .option('--fractional-bins', 'let the bin count be a real number, as the paper does')
    .option('--bin-time <time>', 'fix the bin time, in mean pulse widths', inRange('binTime'))
    .option('--bin-count <n>', 'fix the bin count', inRange('bins'))
  withDataOptions(withSavingOptions(withHeraldOptions(withTraceOptions(command)))).action(
    (files: string[], options: CompareOptions) => runCommand(options, (job) => run(job, files, options))
  )
}
