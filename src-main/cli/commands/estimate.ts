import type { Command } from 'commander'
import type { EstimateSettings } from '../../../src-core/estimation/settings'
import { estimationSheet } from '../../../src-core/presentation/sheets/estimation'
import { saveFile } from '../../export/write-file'
import { estimate } from '../../jobs/analysis-steps'
import { expectationOf, importCalibration } from '../../jobs/import-steps'
import { stage } from '../../jobs/job'
import { pathsOf, withDataOptions, type DataOptions } from '../data-options'
import { loadData } from '../load-data'
import { requireSeparate, runCommand, withSavingOptions, type CommonOptions } from '../run-command'
import { sheetText } from '../terminal'

interface EstimateOptions extends CommonOptions, DataOptions, Partial<EstimateSettings> {
  calibration: string
  output?: string
}

export function estimateCommand(program: Command): void {
  const command = program
    .command('estimate [files...]')
    .description('estimate ⟨σz⟩ three ways, at one point or along a sweep (--by)')
    .requiredOption('--calibration <file>', 'the calibration of this readout')
    .option(
      '--remove-preparation-error',
      "assume that the experiment does not share the calibration's preparation error"
    )
    .option('--flip-sign', 'report s = P(−) − P(+), so that |0⟩ gives +1')
    .option('-o, --output <file>', 'write the estimates as CSV')
  withDataOptions(withSavingOptions(command)).action((files: string[], options: EstimateOptions) =>
    runCommand(options, async (job) => {
      requireSeparate(
        [...pathsOf(files, options), options.calibration],
        [options.output, options.report, options.project, options.saveMapping]
      )
      const calibration = await importCalibration(job, options.calibration)
      const dataset = await loadData(
        stage(job, 0, 0.5),
        files,
        options,
        'estimation',
        expectationOf([calibration])
      )
      const { removePreparationError = false, flipSign = false } = options
      const { value } = await estimate(stage(job, 0.5, 1), dataset, calibration, {
        removePreparationError,
        flipSign
      })
      if (options.output)
        await saveFile(
          options.output,
          (await import('../../../src-core/presentation/csv')).estimatesCsv(value)
        )
      return { json: { ...value }, text: () => sheetText(estimationSheet(value)) }
    })
  )
}
