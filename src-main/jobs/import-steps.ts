import type { Calibration } from '../../src-core/calibration/calibration'
import { dateOfFile } from '../../src-core/dates'
import { InputError, type Hint } from '../../src-core/errors'
import type { Expectation, ImportRequest, MappingChoices } from '../../src-core/importing/mapping'
import type { Offer } from '../../src-core/importing/offers'
import { layoutOf } from '../../src-core/importing/reuse'
import type { Source } from '../../src-core/importing/source'
import type { Dataset, Provenance, DatasetSummary } from '../../src-core/importing/summary'
import { DATASET, type Item } from '../../src-core/items'
import { forEachInParallel, save, taskRunner, type Job } from '../../src-core/jobs/job'
import { newQueue } from '../../src-core/jobs/work-queue'
import { sum, times } from '../../src-core/numerics/arrays'
import { keepFile } from '../export/kept-files'
import { statsOf } from '../file-identity'
import type { Input } from '../formats/read-source'
import type { TextOptions } from '../formats/text/dialect'
import type { ReadAhead } from './tasks/data'

/** In bytes. Smaller files are read and hashed nearly as soon as a thread starts. */
const WORTH_A_THREAD = 2 ** 26
const MOST_READERS = 8
const SECTIONS_A_READER = 8

export interface Files {
  sources: Source[]
  provenance: Provenance[]
}

export const onDataThread = taskRunner<typeof import('./tasks/data')>('data')
export const onTablesThread = taskRunner<typeof import('./tasks/tables')>('tables')

/** No reading of the files is clearly ahead. */
export class Undecided extends InputError {
  constructor(
    { message, hint }: { message: string; hint?: Hint },
    readonly offers: Offer[]
  ) {
    super(message, { hint })
  }
}

function areLarge(inputs: Input[]): boolean {
  return (
    sum(inputs.map((input) => ('path' in input ? Number(statsOf(input.path)?.size ?? 0) : 0))) >
    WORTH_A_THREAD
  )
}

/** A large table is shared out between the threads. What goes wrong there is left to one pass, which names the line. */
async function readAhead(job: Job, input: Input, text: TextOptions): Promise<ReadAhead | undefined> {
  const readers = Math.min(job.pool.threads, MOST_READERS)
  const count = readers * SECTIONS_A_READER
  if (readers === 1 || !('path' in input) || !areLarge([input])) return undefined
  try {
    const division = await onTablesThread(job, 'divideText', { path: input.path, text, count })
    if (!division) return undefined
    const queue = newQueue(count)
    const read = await forEachInParallel(job, times(readers, Number), (own) =>
      onTablesThread(own, 'sections', { division, queue })
    )
    const parts = read
      .flat()
      .sort(([a], [b]) => a - b)
      .map(([, part]) => part)
    return parts.every((part) => part !== null) ? { division, parts } : undefined
  } catch {
    job.signal?.throwIfAborted()
    return undefined
  }
}

/** Of a container, only the arrays that the choices may need are loaded. */
export async function readFile(
  job: Job,
  input: Input,
  text: TextOptions,
  choices: MappingChoices
): Promise<Source> {
  if ('path' in input) keepFile(input.path, 'input')
  const own = { ...job, isHeavy: job.isHeavy || areLarge([input]) }
  return onDataThread(own, 'read', { input, text, choices, ahead: await readAhead(own, input, text) })
}

/** The same for several, with what a project records of each. A single file that is not `isRecorded` needs no hash. */
export async function readFiles(
  job: Job,
  inputs: Input[],
  text: TextOptions,
  choices: MappingChoices = {},
  isRecorded = true
): Promise<Files> {
  if (!isRecorded && inputs.length === 1)
    return { sources: [await readFile(job, inputs[0], text, choices)], provenance: [] }
  const files = await forEachInParallel({ ...job, isHeavy: areLarge(inputs) }, inputs, async (own, input) => {
    const reading = readFile(own, input, text, choices)
    const hash = (): Promise<Pick<Provenance, 'bytes' | 'sha256'>> =>
      onDataThread({ ...own, report: undefined }, 'fingerprint', input)
    const hashing = areLarge([input]) ? hash() : reading.then(hash)
    // The reader explains a bad file better.
    hashing.catch(() => {})
    const source = await reading
    return { source, provenance: { name: source.name, format: source.format, ...(await hashing) } }
  })
  return { sources: files.map(({ source }) => source), provenance: files.map(({ provenance }) => provenance) }
}

/** The file's name, or the pattern that the names of several share. */
function nameOf(sources: Pick<Source, 'name'>[]): string {
  const names = sources.map(({ name }) => name.replace(/\.\w{1,5}$/, ''))
  const [first] = names
  if (names.every((name) => name === first)) return first
  const shared = (at: (name: string, i: number) => string | undefined): number =>
    [...first].findIndex((_, i) => names.some((name) => at(name, i) !== at(first, i)))
  const start = first
    .slice(
      0,
      shared((name, i) => name[i])
    )
    .replace(/[^\W_]*$/, '')
  const end = first.slice(first.length - shared((name, i) => name.at(-1 - i))).replace(/^[^\W_]*/, '')
  return start.length + end.length >= 3 ? `${start}*${end}` : `${first} and ${names.length - 1} more`
}

/** Labs save every run under one name, in a folder of its own. So the folder tells such a file from another of its name. */
export async function distinctName(
  job: Job,
  sources: Pick<Source, 'name' | 'folder'>[],
  sha256?: string
): Promise<string> {
  const own = nameOf(sources)
  const others = ((await job.datasets?.()) ?? []) as Item<DatasetSummary>[]
  const isTaken = (wanted: string): boolean =>
    others.some(({ name, value }) => name === wanted && value.sources[0]?.sha256 !== sha256)
  const inFolder = sources[0].folder ? `${sources[0].folder}/${own}` : own
  const numbered = times(others.length, (n) => `${inFolder} (${n + 2})`)
  return [own, inFolder, ...numbered].find((name) => !isTaken(name)) as string
}

/** One file given twice would put the same shots on both sides of the cross-validation. */
function requireDistinct({ provenance }: Files): void {
  const copy = provenance.find(
    ({ sha256 }, i) => provenance.findIndex((other) => other.sha256 === sha256) < i
  )
  if (copy)
    throw new InputError(
      `${copy.name} is given twice, or has the same content as another of the files. Give each file once.`
    )
}

/** Saves the files' arrays with their mapping. The data set comes back in the view that the reading was checked in. */
export async function importData(job: Job, files: Files, request: ImportRequest): Promise<Dataset> {
  job.report(0, 'Sorting the shots')
  const imported = await onDataThread(job, 'apply', { ...files, request })
  if ('problem' in imported) {
    if (request.purpose === 'calibration' && request.choices.fileStates === undefined) requireDistinct(files)
    throw new Undecided(imported.problem, imported.offers)
  }
  const { summary, payload } = imported
  if (summary.view === 'calibration' && request.choices.fileStates === undefined) requireDistinct(files)
  job.report(0.5, 'Saving')
  const date = dateOfFile(files.sources[0])
  const item = await save(
    job,
    {
      kind: DATASET,
      name: await distinctName(job, files.sources, files.provenance[0]?.sha256),
      inputs: [],
      qubit: null,
      value: {
        ...summary,
        ...(date && { date }),
        reading: { layout: layoutOf(files.sources), choices: request.choices }
      }
    },
    { sources: files.sources, expectation: request.expectation }
  )
  return { item, payload }
}

export function expectationOf(calibrations: Item<Calibration>[]): Expectation | null {
  if (calibrations.length === 0) return null
  const { traces } = calibrations[0].value
  const signals = calibrations.map(({ value }) => (value.traces ?? value).signal.names)
  const expectation = {
    signalNames: signals[0],
    calibrations: signals.length,
    ...(signals.length > 1 && { signals })
  }
  if (!traces) return expectation
  const { length, channels, sampleTime, areCounts } = traces
  return { ...expectation, traces: { length, channels, sampleTime, areCounts } }
}
