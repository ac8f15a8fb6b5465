import type { Command } from 'commander'
import type { CalibrationFile } from '../../export/calibration-files'
import { isCalibrated } from '../../jobs/analysis-steps'
import { exportCalibration } from '../../jobs/export-steps'
import { stage } from '../../jobs/job'
import { survey } from '../../jobs/survey-steps'
import { calibratedOutcome } from '../calibration-output'
import { pathsOf, withDataOptions, type DataOptions } from '../data-options'
import { requireHerald, withHeraldOptions, type HeraldOptions } from '../herald-options'
import { loadData } from '../load-data'
import { modelOption } from '../parsers'
import { pathOfQubit } from '../qubit-paths'
import { requireSeparate, runCommand, withSavingOptions, type CommonOptions } from '../run-command'
import { tell } from '../terminal'
import { requireTraces, saveWeights, withTraceOptions, type TraceOptions } from '../trace-options'

interface FitOptions extends CommonOptions, DataOptions, TraceOptions, HeraldOptions {
  model: string
  output?: string
  lookup?: string
  thresholdFile?: string
  python?: string
}

export function fitCommand(program: Command): void {
  const command = program
    .command('fit [files...]')
    .description('fit P(O|±) to calibration shots or histograms')
    .addOption(modelOption())
    .option('-o, --output <file>', 'write the calibration as JSON; with several qubits, one file each')
    .option('--lookup <file>', 'write a CSV table from the signal to the log-likelihood ratio')
    .option('--threshold-file <file>', 'write the angle and threshold as JSON, for control hardware')
    .option('--python <file>', 'write a Python module that applies the calibration, and needs only numpy')
  withDataOptions(withSavingOptions(withHeraldOptions(withTraceOptions(command)))).action(
    (files: string[], options: FitOptions) =>
      runCommand(options, async (job) => {
        const outputs: Record<CalibrationFile, string | undefined> = {
          calibration: options.output,
          lookup: options.lookup,
          threshold: options.thresholdFile,
          python: options.python
        }
        requireSeparate(pathsOf(files, options), [
          ...Object.values(outputs),
          options.weights,
          options.report,
          options.project,
          options.saveMapping
        ])
        const dataset = await loadData(stage(job, 0, 0.3), files, options, 'calibration')
        requireTraces(options, dataset)
        requireHerald(options, dataset)
        const surveyed = await survey(stage(job, 0.3, 1), dataset, options, null)
        const { results } = surveyed
        await saveWeights(options, results)
        for (const { calibration } of results.filter(isCalibrated)) {
          for (const [kind, path] of Object.entries(outputs)) {
            if (!path) continue
            const own = pathOfQubit(path, calibration.qubit, results.length)
            await exportCalibration(job, own, calibration.value, kind as CalibrationFile)
            tell(`Wrote ${own}.`)
          }
        }
        return calibratedOutcome(surveyed)
      })
  )
}
