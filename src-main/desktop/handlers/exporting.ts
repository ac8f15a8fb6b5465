import { basename } from 'node:path'
import { InputError } from '../../../src-core/errors'
import { withDependents, withInputs } from '../../../src-core/project/items'
import { reportTitle } from '../../../src-core/project/title'
import { bestCutJson } from '../../export/best-cut-file'
import { TABLE_FORMATS } from '../../export/columns'
import { studyOf, weightsConvention, weightsFile } from '../../export/weights-file'
import { saveFile } from '../../export/write-file'
import { decide } from '../../jobs/decoding-step'
import {
  exportCalibration,
  exportEstimates,
  exportFigure,
  exportRecords,
  renderReport
} from '../../jobs/export-steps'
import { stage, type Job } from '../../jobs/job'
import type { CallInput } from '../calls'
import { printReport } from '../print-report'
import type { Context } from './context'

const RECORD_FILE_NAMES = {
  decisions: 'decoded',
  flipProbabilities: 'flip-probabilities',
  softBits: 'soft-bits'
}

export class ExportHandlers {
  constructor(private readonly context: Context) {}

  readonly calls = {
    figurePng: ({ figure }: CallInput<'figurePng'>): Promise<string | Uint8Array> =>
      this.context.jobs.live().pool.run('drawing', 'figure', {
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
      const kind = entries.find(({ id }) => id === focus)?.kind
      const related =
        focus === null
          ? []
          : kind === 'comparison'
            ? withInputs(entries, focus)
            : kind === 'calibration'
              ? withDependents(entries, focus)
              : [focus]
      await this.save(`${title}-report`, [format], async (job, path) => {
        const items = await library.items(
          entries.map(({ id }) => id).filter((id) => chosen.items?.includes(id) ?? true)
        )
        const html = await renderReport(job, {
          title,
          items,
          focus: related,
          hasAppendix: chosen.hasAppendix
        })
        await saveFile(path, format === 'pdf' ? await printReport(html) : html)
      })
    },

    exportCalibration: async ({ id, kind }: CallInput<'exportCalibration'>): Promise<void> => {
      const { name, value } = await this.context.library.item(id, 'calibration')
      // Python imports a module only by a plain name.
      const [file, extension] =
        kind === 'python' ? ['readout', 'py'] : [`${name}-${kind}`, kind === 'lookup' ? 'csv' : 'json']
      await this.save(file, [extension], (job, path) => exportCalibration(job, path, value, kind))
    },

    exportWeights: async ({ id }: CallInput<'exportWeights'>): Promise<void> => {
      const { name, value } = await this.context.library.item(id, 'calibration')
      const study = studyOf(value)
      const write = (_: Job, path: string): Promise<void> =>
        saveFile(path, weightsFile(study, /\.npy$/i.test(path)))
      await this.save(`${name}-weights`, ['csv', 'npy'], write, weightsConvention(study))
    },

    exportBestCut: async ({ id }: CallInput<'exportBestCut'>): Promise<void> => {
      const { name, inputs, value } = await this.context.library.item(id, 'comparison')
      const text = bestCutJson(
        value,
        (await this.context.library.item(inputs[0], 'calibration')).value.signal
      )
      await this.save(`${name}-best-cut`, ['json'], (_, path) => saveFile(path, text))
    },

    exportRecords: async ({ id, kind }: CallInput<'exportRecords'>): Promise<void> => {
      const { library } = this.context
      const { name, inputs, value } = await library.item(id, 'decoding')
      await this.save(`${name}-${RECORD_FILE_NAMES[kind]}`, [...TABLE_FORMATS], async (job, path) => {
        const dataset = await library.dataset(inputs[0], 'records')
        const calibrations = (await library.items(inputs.slice(1), 'calibration')).map((each) => each.value)
        const { decoded } = await decide(stage(job, 0, 0.4), dataset, calibrations, value.settings)
        await exportRecords(stage(job, 0.4, 1), path, dataset.payload.records, decoded, kind)
      })
    },

    exportEstimates: async ({ id }: CallInput<'exportEstimates'>): Promise<void> => {
      const item = await this.context.library.item(id)
      if (item.kind !== 'estimation' && item.kind !== 'populations')
        throw new InputError('Choose an estimate.')
      await this.save(`${item.name}-estimates`, [...TABLE_FORMATS], (_, path) => exportEstimates(path, item))
    }
  }

  private async save(
    name: string,
    extensions: string[],
    write: (job: Job, path: string) => Promise<void>,
    remarks: string[] = []
  ): Promise<void> {
    const { dialogs, jobs, notify } = this.context
    const path = await dialogs.save(name, extensions)
    await jobs.run((job) => write(job, path))
    notify([`Saved ${basename(path)}.`, ...remarks].join(' '))
  }
}
