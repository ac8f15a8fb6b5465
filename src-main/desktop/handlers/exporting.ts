import { basename } from 'node:path'
import { InputError } from '../../../src-core/errors'
import { chipOf } from '../../../src-core/items'
import { stage, type Job } from '../../../src-core/jobs/job'
import { analysisOf } from '../../../src-core/project/kinds'
import { reportTitle } from '../../../src-core/project/title'
import { saveFile } from '../../export/write-file'
import { exportFigure, exportResult, onDrawingThread, renderReport } from '../../jobs/export-steps'
import { runAnalysis, unsaved } from '../../jobs/run-analysis'
import type { CallInput } from '../calls'
import { printReport } from '../print-report'
import type { Context } from './context'

export class ExportHandlers {
  constructor(private readonly context: Context) {}

  readonly calls = {
    figurePng: ({ figure }: CallInput<'figurePng'>): Promise<string | Uint8Array> =>
      onDrawingThread(this.context.jobs.live(), 'figure', {
        figure,
        settings: { format: 'png', size: 'slide', resolution: 150 }
      }),

    exportFigure: ({ figure, settings }: CallInput<'exportFigure'>): Promise<void> =>
      this.save(figure.id, [settings.format], (job, path) => exportFigure(job, path, figure, settings)),

    exportReport: async ({ format, focus, ...chosen }: CallInput<'exportReport'>): Promise<void> => {
      const { workspace, library } = this.context
      const { entries } = workspace.contents
      if (entries.length === 0)
        throw new InputError('There is nothing to report yet. Import data, or save a model run.')
      const title = chosen.title?.trim() || reportTitle(workspace.name, entries)
      await this.save(`${title}-report`, [format], async (job, path) => {
        const items = await library.items(
          entries.map(({ id }) => id).filter((id) => chosen.items?.includes(id) ?? true)
        )
        const html = await renderReport(job, {
          title,
          items,
          focus,
          hasAppendix: chosen.hasAppendix
        })
        await saveFile(path, format === 'pdf' ? await printReport(html) : html)
      })
    },

    exportResult: async ({ id, name }: CallInput<'exportResult'>): Promise<void> => {
      const { library, workspace } = this.context
      const item = await library.item(id)
      const { exports = {} } = analysisOf(item.kind)
      if (!Object.hasOwn(exports, name)) throw new Error('Refused: this result has no such file.')
      const { fileName, extensions, isOfRows, isOfChip, joinsQubits } = exports[name]
      await this.save(fileName.split('*').join(item.name), [...extensions], async (job, path) => {
        const file = { kind: item.kind, name, path }
        if (!isOfRows) {
          const calibrations = (
            await library.calibrations(
              isOfChip || joinsQubits
                ? chipOf(workspace.contents.entries, id).map((each) => each.id)
                : item.inputs
            )
          ).map(({ value }) => value)
          return exportResult(job, file, { result: item.value, calibrations })
        }
        // The results of single shots are not stored, so the analysis runs again.
        await runAnalysis(unsaved(stage(job, 0, 0.4)), item.kind, {
          ...(await library.requestOf(item)),
          deliver: async (rows) => void (await exportResult(stage(job, 0.4, 1), file, { rows }))
        })
      })
    }
  }

  /** `write` may return a remark on the file. */
  private async save(
    name: string,
    extensions: string[],
    write: (job: Job, path: string) => Promise<string | void>
  ): Promise<void> {
    const { dialogs, jobs, notify } = this.context
    const path = await dialogs.save(name, extensions)
    const remark = await jobs.run((job) => write(job, path))
    notify(`Saved ${basename(path)}.${remark ? ` ${remark}` : ''}`)
  }
}
