import { existsSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import type { Command } from 'commander'
import type { Json } from '../../src-core/analyses/analysis'
import { UsageError } from '../../src-core/errors'
import type { Entry, Item, NewItem } from '../../src-core/items'
import type { Job } from '../../src-core/jobs/job'
import { FIGURE_FORMATS, type FigureFormat } from '../../src-core/presentation/figure-export'
import { reportTitle } from '../../src-core/project/title'
import { DEFAULT_SEED, type Warning } from '../../src-core/values'
import { keepFile, keepOutputs, overwriting } from '../export/kept-files'
import { saveFile } from '../export/write-file'
import { isSameFile, statsOf } from '../file-identity'
import { renderReport } from '../jobs/export-steps'
import { entryFor } from '../jobs/run-analysis'
import type { Project } from '../project/project'
import { CommandPool } from './command-pool'
import { worded } from './flags'
import { choice, inRange, wholeNumber } from './parsers'
import { printable, progressLine, tell, warn } from './terminal'

export interface CommonOptions {
  json?: boolean
  seed: number
  threads?: number
  report?: string
  figures?: string
  figureFormat?: FigureFormat
  project?: string
}

/** What a command prints. */
export interface Printed {
  json: Json
  text(): Promise<string>
  /** The warnings for people, where they are fewer than those of the JSON. */
  spoken?: Warning[]
  /** For a command whose standard output is data; the text then goes to standard error. */
  data?: Iterable<string | Uint8Array>
}

export function withCommonOptions(command: Command): Command {
  return command
    .option('--json', 'print the result as JSON')
    .option('--seed <n>', 'the random seed', inRange('seed'), DEFAULT_SEED)
    .option(
      '--threads <n>',
      'worker threads; results do not depend on it (default: all cores, as memory allows)',
      wholeNumber(1, 256)
    )
}

export function withSavingOptions(command: Command): Command {
  return withCommonOptions(command)
    .option('--report <file>', 'write a self-contained HTML report')
    .option('--figures <folder>', 'write the figures, and their index figures.json')
    .addOption(
      choice('--figure-format <name>', 'the format of those figures; png by default', FIGURE_FORMATS)
    )
    .option('--project <file>', 'add the data and results to a .softshot project (needs Node 22)')
}

/** Refuses before the work what the writing would refuse after it. */
export function requireSeparate(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const taken = inputs.filter((path) => path !== undefined)
  for (const path of taken) keepFile(path, 'input')
  for (const path of outputs.filter((each) => each !== undefined)) {
    if (taken.some((other) => isSameFile(other, path)))
      throw overwriting(path, 'another file of this command')
    taken.push(path)
  }
}

async function print({ json, text, data, spoken }: Printed, asJson: boolean): Promise<void> {
  tell('')
  const warnings = worded(json.warnings)
  warn(spoken ? worded(spoken) : warnings)
  if (data && !asJson) tell(await text())
  for (const chunk of asJson
    ? [`${JSON.stringify({ ...json, warnings }, null, 2)}\n`]
    : (data ?? [`${printable(await text())}\n`])) {
    const failure = await new Promise((written) => process.stdout.write(chunk, written))
    if (failure) return
  }
}

/** Adds a finished command's steps to a project, so that a command that fails leaves it as it was. */
async function addToProject(project: Project, steps: [Item, object | null][]): Promise<void> {
  const ids = new Map<number, number>()
  for (const [item, payload] of steps) {
    const { id } = await project.add(
      { ...item, inputs: item.inputs.map((input) => ids.get(input) as number) },
      payload
    )
    ids.set(item.id, id)
  }
}

function requireFigureFolder({ figures, figureFormat }: CommonOptions): void {
  if (figureFormat && !figures) throw new UsageError('--figure-format needs --figures FOLDER.')
  if (figures && statsOf(figures)?.isDirectory() === false)
    throw new UsageError(`--figures takes a folder, and ${figures} is a file. Choose another name.`)
}

export async function runCommand(options: CommonOptions, run: (job: Job) => Promise<Printed>): Promise<void> {
  requireFigureFolder(options)
  keepOutputs()
  const project = options.project
    ? new (await import('../project/project')).Project(resolve(options.project))
    : null
  const steps: [Item, object | null][] = []
  const store = async (item: NewItem, payload: object | null): Promise<Entry> => {
    const entry = entryFor(item, steps.length + 1)
    steps.push([{ ...entry, value: item.value }, project && payload])
    return entry
  }
  const job: Job = {
    pool: new CommandPool(options.threads),
    report: progressLine(),
    store,
    datasets: async () => (project && existsSync(project.path) ? project.call('datasets', {}) : [])
  }
  try {
    if (project && existsSync(project.path)) await project.call('contents', {})
    const outcome = await run(job)
    const items = steps.map(([item]) => item)
    if (options.figures)
      await (await import('./figure-folder')).writeFigures(job, items, options.figures, options.figureFormat)
    if (options.report) {
      await saveFile(
        options.report,
        await renderReport(job, {
          title: reportTitle(project && basename(project.path, '.softshot'), items),
          items,
          focus: null
        })
      )
    }
    if (project) await addToProject(project, steps)
    await print(outcome, options.json ?? false)
    if (options.figures) tell(`Wrote the figures to ${options.figures}.`)
    if (options.report) tell(`Wrote the report to ${options.report}.`)
  } finally {
    await project?.close()
  }
}
