import { basename } from 'node:path'
import { InputError } from '../../../src-core/errors'
import { lacksArrays } from '../../../src-core/importing/arrays-in-use'
import { compareKeys } from '../../../src-core/importing/column'
import type { ImportRequest, MappingChoices } from '../../../src-core/importing/mapping'
import type { Preview } from '../../../src-core/importing/preview'
import { lastReading } from '../../../src-core/importing/reuse'
import type { DatasetSummary } from '../../../src-core/importing/summary'
import { CALIBRATION, type Item } from '../../../src-core/items'
import type { Job } from '../../../src-core/jobs/job'
import { examplePath, EXAMPLES } from '../../../src-core/project/examples'
import { analysisOf } from '../../../src-core/project/kinds'
import { isTraceExample } from '../../../src-core/traces/examples'
import type { Input } from '../../formats/read-source'
import type { TextOptions } from '../../formats/text/dialect'
import { installedPath } from '../../installation'
import { isBitFile, importBits } from '../../jobs/bit-files'
import { headOf, importCalibrations, opensCalibrations } from '../../jobs/calibration-files'
import {
  expectationOf,
  importData,
  onDataThread,
  onTablesThread,
  readFiles,
  type Files
} from '../../jobs/import-steps'
import { runWithFollowUp, withDefaults } from '../../jobs/run-analysis'
import type { CallInput } from '../calls'
import type { Opened } from '../project-state'
import type { Context } from './context'

/** The draft: files that the user picked, kept here while the mapping is settled. */
export class ImportHandlers {
  private inputs: Input[] = []
  private text: TextOptions = {}
  private files: Files | null = null

  constructor(
    private readonly context: Context,
    private readonly openProject: (path: string) => Promise<Opened>
  ) {}

  /** Projects, calibrations and data all come through one door. */
  async open(paths: string[], append = false): Promise<Opened> {
    const { workspace, jobs } = this.context
    const project = paths.find((path) => /\.softshot$/i.test(path) || workspace.isOpen(path))
    if (project) return this.openProject(project)
    const heads = await Promise.all(paths.map(headOf))
    if (heads[0].startsWith('SQLite format 3')) return this.openProject(paths[0])
    const calibrations = paths.filter((_, i) => opensCalibrations(heads[i]))
    let id = 0
    for (const path of calibrations) {
      const [first] = await jobs.run((job) => importCalibrations(job, path))
      id = first.inputs[0] ?? first.id
    }
    for (const path of paths.filter(isBitFile)) id = (await jobs.run((job) => importBits(job, path))).item.id
    const data = paths.filter((path) => !calibrations.includes(path) && !isBitFile(path)).sort(compareKeys)
    return data.length === 0
      ? { kind: 'item', id }
      : this.draft([...(append ? this.inputs : []), ...data.map((path) => ({ path }))])
  }

  readonly calls = {
    chooseFiles: async ({ append }: CallInput<'chooseFiles'>): Promise<Opened> =>
      this.open(await this.context.dialogs.open('data'), append),
    paste: ({ text }: CallInput<'paste'>): Opened => this.draft([{ name: 'Pasted cells', text }]),
    dropDraft: (): void => void this.draft([]),

    example: async ({
      name
    }: CallInput<'example'>): Promise<{ opened: Opened; calibration: number | null }> => {
      const { calibratedBy } = EXAMPLES[name]
      const calibration = calibratedBy ? await this.exampleCalibration(calibratedBy) : null
      const { jobs } = this.context
      const input = isTraceExample(name)
        ? {
            name: `simulated-${name}.csv`,
            text: await jobs.run((job) => onTablesThread(job, 'exampleTable', name))
          }
        : { path: installedPath(examplePath(name)) }
      return { calibration, opened: this.draft([input]) }
    },

    /** Gives the last reading of such files in the project, if there is one. */
    readDraft: (text: CallInput<'readDraft'>): Promise<ReturnType<typeof lastReading>> =>
      this.context.jobs.run(async (job) => {
        this.text = text
        this.files = null
        const files = (this.files = await readFiles(job, this.inputs, text))
        return lastReading(((await job.datasets?.()) ?? []) as Item<DatasetSummary>[], files.sources)
      }),

    preview: async (input: CallInput<'preview'>): Promise<Preview> => {
      const job = this.context.jobs.live()
      const { sources } = await this.filesFor(job, input.choices)
      return onDataThread(job, 'preview', {
        sources,
        request: await this.requestOf(input),
        isBrief: input.isBrief
      })
    },

    /** The draft becomes the arrays that a data set stored. */
    reopen: ({ id }: CallInput<'reopen'>): Promise<Opened> =>
      this.context.jobs.run(async () => {
        const files = await this.context.library.files(id)
        if (!files)
          throw new InputError(
            'This data set was saved by an earlier version, which kept only the sorted shots. To change its roles, import its files again.'
          )
        this.draft([])
        this.files = files
        return { kind: 'data', names: files.sources.map(({ name }) => name) }
      }),

    /** Saves the reopened data set with other roles, as a new one of the same name. The earlier one keeps its results. */
    changeRoles: async ({ id, choices }: CallInput<'changeRoles'>): Promise<number> => {
      const { workspace, library } = this.context
      const { name, notes } = await library.item(id)
      const dataset = await this.calls.importDraft({ choices, calibrations: [] })
      await workspace.project.call('describe', { id: dataset, name, notes })
      await workspace.project.call('describe', { id, name: `${name} (earlier roles)` })
      await workspace.refresh()
      return dataset
    },

    importDraft: (input: CallInput<'importDraft'>): Promise<number> =>
      this.context.jobs.run(async (job) => {
        const dataset = await importData(
          job,
          await this.filesFor(job, input.choices),
          await this.requestOf(input)
        )
        this.context.library.keep(dataset)
        this.draft([])
        return dataset.item.id
      })
  }

  private draft(inputs: Input[]): Opened {
    this.inputs = inputs
    this.files = null
    return {
      kind: 'data',
      names: inputs.map((input) => ('path' in input ? basename(input.path) : input.name))
    }
  }

  /** The files are read again when the choices name arrays that were not loaded. */
  private async filesFor(job: Job, choices: MappingChoices): Promise<Files> {
    const { files, inputs } = this
    if (!files?.sources.length) throw new InputError('No file has been read yet. Choose the files again.')
    if (!files.sources.some((source) => lacksArrays(source, choices))) return files
    if (inputs.length === 0)
      throw new InputError('That array was not stored with the data set. To use it, import the files again.')
    const fuller = await readFiles(job, inputs, this.text, choices)
    if (this.files === files) this.files = fuller
    return fuller
  }

  private async requestOf({ kind, choices, calibrations }: CallInput<'preview'>): Promise<ImportRequest> {
    return {
      purpose: kind === undefined ? undefined : analysisOf(kind).data?.view,
      choices,
      expectation: expectationOf(await this.context.library.calibrations(calibrations))
    }
  }

  private async exampleCalibration(name: string): Promise<number> {
    const { workspace, jobs } = this.context
    const path = installedPath(examplePath(name))
    const known = workspace.contents.entries.find(
      (entry) => entry.kind === CALIBRATION && entry.name === basename(path, '.csv')
    )
    if (known) return known.id
    return jobs.run(async (job) => {
      const dataset = await importData(job, await readFiles(job, [{ path }], {}), {
        purpose: 'calibration',
        choices: {},
        expectation: null
      })
      const request = { data: dataset, calibrations: [], settings: withDefaults(CALIBRATION) }
      return (await runWithFollowUp(job, CALIBRATION, request)).parts[0].items[0].id
    })
  }
}
