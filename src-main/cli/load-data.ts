import { createInterface } from 'node:readline/promises'
import type { Calibration } from '../../src-core/calibration/calibration'
import type { Dataset } from '../../src-core/importing/summary'
import type { Item } from '../../src-core/items'
import { InputError, UsageError } from '../../src-core/errors'
import type { Mapping, MappingChoices, Purpose } from '../../src-core/importing/mapping'
import type { Offer } from '../../src-core/importing/offers'
import type { Preview } from '../../src-core/importing/preview'
import { reusable } from '../../src-core/importing/reuse'
import { saveFile } from '../export/write-file'
import type { Input } from '../formats/read-source'
import type { TextOptions } from '../formats/text/dialect'
import { expectationOf, importData, onDataThread, readFile, readFiles, Undecided } from '../jobs/import-steps'
import { forEachInParallel, stage, type Job } from '../../src-core/jobs/job'
import { choicesOf, DELIMITERS, pathsOf, type DataOptions } from './data-options'
import { argumentsOfOffer, commandLine, withHint } from './flags'
import { idleOptionWarnings } from './idle-options'
import type { CommonOptions } from './run-command'
import { tell } from './terminal'

function inputsOf(files: string[], options: DataOptions): Input[] {
  return pathsOf(files, options).map((path) => ({ path }))
}

function textOptionsOf({ delimiter, decimal }: DataOptions): TextOptions {
  return { delimiter: DELIMITERS[delimiter ?? ''], decimal }
}

/** A look at the files, which needs no record of where they came from. */
export async function previewData(
  job: Job,
  files: string[],
  options: DataOptions,
  purpose?: Purpose
): Promise<Preview> {
  const choices = await choicesOf(files, options)
  const sources = await forEachInParallel(job, inputsOf(files, options), (own, input) =>
    readFile(own, input, textOptionsOf(options), choices)
  )
  return onDataThread(job, 'preview', {
    sources,
    request: { purpose, choices, expectation: null, isOneView: true }
  })
}

export async function saveMapping({ saveMapping: path }: DataOptions, mapping: Mapping): Promise<void> {
  if (path) await saveFile(path, `${JSON.stringify(reusable(mapping), null, 2)}\n`)
}

function withoutCalibration(words: string[]): string[] {
  return words.filter((word, i) => !/^--calibration(=|$)/.test(word) && words[i - 1] !== '--calibration')
}

/** Each reading with its number, its doubts, and the whole command that uses it. */
export function readingsText(
  offers: Offer[],
  commandFor: (offer: Offer) => string[],
  files: string[],
  options: DataOptions
): string {
  return offers
    .map((offer, i) => {
      const { description, doubts, choices } = offer
      const command = commandFor(offer)
      return [
        `  ${i + 1}. ${description}`,
        ...doubts.map((doubt) => `In doubt: ${doubt}`),
        commandLine([
          command[0],
          ...argumentsOfOffer(offer, pathsOf(files, options), options),
          ...(choices.calibrationPoints ? withoutCalibration(command.slice(1)) : command.slice(1))
        ])
      ].join('\n     ')
    })
    .join('\n')
}

/** The readings in which a sweep has its own calibration points, for a user who gave no calibration. */
export async function ownPointsText(job: Job, files: string[], options: DataOptions): Promise<string> {
  const { readings } = await previewData(job, files, options, 'estimation').catch((error: unknown) => {
    // The missing calibration is the first thing to say.
    if (error instanceof InputError || error instanceof UsageError) return { readings: [] }
    throw error
  })
  const offers = readings.filter(({ choices }) => choices.calibrationPoints)
  return offers.length === 0
    ? ''
    : `\n\nThe data seems to have such points:\n${readingsText(offers, () => options.otherArguments ?? [], files, options)}`
}

async function picked(offers: Offer[]): Promise<Offer | undefined> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr })
  try {
    for (;;) {
      const answer = await terminal
        .question(`Which reading (1–${offers.length}, or nothing to stop)? `)
        .catch(() => '')
      if (answer.trim() === '' || offers[Number(answer) - 1]) return offers[Number(answer) - 1]
    }
  } finally {
    terminal.close()
  }
}

/** On a terminal the user picks a reading. A script gets the list as an error. */
async function settled(undecided: Undecided, files: string[], options: DataOptions): Promise<MappingChoices> {
  const { message, hint, offers } = undecided
  if (offers.length === 0) throw undecided
  const listing = `${withHint({ message, hint })}\n\nWays to read it:\n${readingsText(offers, () => options.otherArguments ?? [], files, options)}`
  if (!process.stdin.isTTY || !process.stderr.isTTY || options.json) throw new InputError(listing)
  tell(listing)
  const offer = await picked(offers)
  if (!offer) throw new InputError('No reading was picked.')
  return offer.choices
}

export async function loadData(
  job: Job,
  files: string[],
  options: DataOptions & Pick<CommonOptions, 'project' | 'report'>,
  purpose: Purpose,
  calibrations: Item<Calibration>[]
): Promise<Dataset> {
  const given = await choicesOf(files, options)
  const read = await readFiles(
    stage(job, 0, 0.8),
    inputsOf(files, options),
    textOptionsOf(options),
    given,
    Boolean(options.project || options.report)
  )
  const importWith = (choices: MappingChoices): Promise<Dataset> =>
    importData(stage(job, 0.8, 1), read, { purpose, choices, expectation: expectationOf(calibrations) })
  const dataset = await importWith(given).catch(async (error: unknown) => {
    if (!(error instanceof Undecided)) throw error
    return importWith(await settled(error, files, options))
  })
  const summary = dataset.item.value
  summary.warnings.push(...idleOptionWarnings(options, summary, read.sources))
  await saveMapping(options, summary.mapping)
  return dataset
}
