import { join } from 'node:path'
import type { Command } from 'commander'
import { PRESET_NAMES } from '../../../src-core/analyses/paper/preset-names'
import { FIGURE_FORMATS } from '../../../src-core/presentation/figure-export'
import { saveFile } from '../../export/write-file'
import { exportFigure } from '../../jobs/export-steps'
import { forEachInParallel, taskRunner, type Job } from '../../../src-core/jobs/job'
import { runCommand, withCommonOptions, type CommonOptions, type Printed } from '../run-command'
import { tableText } from '../terminal'

const onThread = taskRunner<typeof import('../../../src-core/analyses/paper/tasks')>('paper')

const TABLE_FILE = 'published-and-computed.csv'

async function run(job: Job, folder: string, seed: number): Promise<Printed> {
  const files = [join(folder, TABLE_FILE)]
  const sheets = await forEachInParallel(job, PRESET_NAMES, async (own, name) => {
    const sheet = await onThread(own, 'preset', { name, seed })
    for (const figure of sheet.figures) {
      for (const format of FIGURE_FORMATS) {
        const path = join(folder, `${figure.id}.${format}`)
        await exportFigure(own, path, figure, { format, size: 'column', resolution: 300 })
        files.push(path)
      }
    }
    own.report(1, "Computing the paper's figures")
    return sheet
  })
  const values = await onThread(job, 'values', undefined)
  const { toCsv } = await import('../../../src-core/presentation/csv')
  await saveFile(files[0], toCsv(Object.keys(values[0]), values.map(Object.values)))
  return {
    json: { values, files: files.sort(), warnings: [] },
    text: async () =>
      [
        ...sheets.flatMap(({ tables }) => tables.map(tableText)),
        `Wrote ${files.length} files to ${folder}.`
      ].join('\n\n')
  }
}

export function paperCommand(program: Command): void {
  const command = program
    .command('paper')
    .description("compute the paper's figures, and a table of published against computed values")
    .option('-o, --output <folder>', 'where to write them', 'softshot-paper')
  withCommonOptions(command).action((options: CommonOptions & { output: string }) =>
    runCommand(options, (job) => run(job, options.output, options.seed))
  )
}
