import { Option, type Command } from 'commander'
import {
  BIN_FORMS,
  LABEL_SOURCES,
  ROLES,
  type Expectation,
  type Mapping,
  type MappingChoices,
  type Purpose,
  type Role
} from '../../src-core/importing/mapping'
import { reusable } from '../../src-core/importing/reuse'
import { parseCondition } from '../../src-core/importing/where'
import { InputError, UsageError } from '../../src-core/errors'
import { saveFile } from '../export/write-file'
import type { Delimiter, TextOptions } from '../formats/text/dialect'
import { importData, readFiles, type Dataset, type Files } from '../jobs/import-steps'
import { stage, type Job } from '../jobs/job'
import { readSmallText } from '../small-text'
import { choice, list, once, repeated, wholeNumber } from './parsers'

const DELIMITERS: Record<string, Delimiter> = { comma: ',', semicolon: ';', tab: '\t', bar: '|', space: ' ' }

export type DataOptions = Partial<
  Record<Role | `${Role}Value`, string[]> &
    Record<`${Role}Columns`, string[][]> &
    Pick<
      Mapping,
      | 'content'
      | 'bins'
      | 'signal'
      | 'labels'
      | 'period'
      | 'block'
      | 'qubit'
      | 'record'
      | 'by'
      | 'where'
      | 'plusPeak'
    > & {
      array: string[]
      columnAxis: number | 'none'
      shots: number
      state: string
      delimiter: string
      decimal: TextOptions['decimal']
      mapping: string
      saveMapping: string
    }
>

const ROLE_NAMES: Record<Role, string> = {
  minus: '− (0, ground, dark)',
  plus: '+ (1, excited, bright)',
  third: 'a third state'
}

/** Whatever the window can map. */
export function mappingOptions(): Option[] {
  const perRole = (flags: string, description: string): Option[] =>
    ROLES.map((role) => new Option(`--${role}${flags}`, `${description} ${ROLE_NAMES[role]}`))
  return [
    ...perRole(' <file>', 'a file of shots prepared in').map((option) => option.argParser(repeated(String))),
    new Option('--signal <columns>', 'O, or I,Q, or POSITION,COUNTS; once for each qubit').argParser(
      repeated(list)
    ),
    new Option('--state <column>', 'the column or axis that holds the prepared state'),
    ...perRole('-value <values>', 'values of the state column that mean').map((option) =>
      option.argParser(list)
    ),
    ...perRole('-columns <columns>', 'columns that hold').map((option) => option.argParser(repeated(list))),
    choice('--labels <source>', 'where the state labels are', LABEL_SOURCES),
    choice('--plus-peak <end>', 'for unlabelled shots: which peak is +', ['high', 'low']),
    new Option(
      '--where <condition>',
      'keep rows with COLUMN=VALUE, or !=, <, <=, >, >=; repeatable'
    ).argParser(repeated(String)),
    new Option('--qubit <column>', 'the column or axis that names the qubit; or file, or none'),
    new Option('--record <column>', 'for records in long form: the column that names the record; or none'),
    new Option('--by <column>', 'for a sweep: the column or axis to group by').argParser(once),
    new Option('--period <rows>', 'rows repeat a pattern of this length').argParser(wholeNumber(1)),
    new Option('--block <rows>', 'the pattern restarts after this many rows').argParser(wholeNumber(1)),
    new Option('--array <name>', 'an array to read from a container; repeatable').argParser(repeated(String)),
    new Option('--column-axis <axis>', 'the array axis whose entries are columns; or none').argParser(
      (text) => (text === 'none' ? text : wholeNumber(0)(text))
    ),
    choice('--content <kind>', 'what the rows are', ['shots', 'histogram']),
    choice('--bins <form>', "what a histogram's positions are", BIN_FORMS),
    new Option('--shots <n>', 'shots a state behind a histogram of densities').argParser(wholeNumber(1)),
    choice('--delimiter <name>', 'the separator of a text file', Object.keys(DELIMITERS)),
    choice('--decimal <mark>', 'the decimal mark of a text file', ['.', ',']),
    new Option('--mapping <file>', 'reuse a saved mapping; other options override it'),
    new Option('--save-mapping <file>', 'save the mapping as JSON')
  ]
}

export function withDataOptions(command: Command): Command {
  for (const option of mappingOptions())
    command.addOption(option.helpGroup('Options that override the guessed mapping:'))
  return command
}

export function pathsOf(files: string[], options: DataOptions): string[] {
  return [...files, ...ROLES.flatMap((role) => options[role] ?? [])]
}

async function savedMapping(path: string): Promise<MappingChoices> {
  const { mappingChoicesSchema } = await import('../../src-core/importing/mapping-schema')
  const text = readSmallText(path, 'a mapping')
  try {
    return mappingChoicesSchema.parse(JSON.parse(text))
  } catch {
    throw new InputError(`${path} is not a Softshot mapping. Make one with --save-mapping.`)
  }
}

function defined<T extends object>(object: T): T | undefined {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined)
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined
}

export async function choicesOf(files: string[], options: DataOptions): Promise<MappingChoices> {
  const fileStates = ROLES.flatMap((role) => options[role]?.map(() => role) ?? [])
  if (files.length + fileStates.length === 0)
    throw new UsageError('Give the data: FILE..., or --minus FILE and --plus FILE.')
  if (fileStates.length > 0 && files.length > 0)
    throw new UsageError(
      `Give either FILE... or --minus and --plus, not both. Put --minus or --plus before each file, also before ${files[0]}.`
    )
  if (options.block && !options.period && !options.mapping) throw new UsageError('--block needs --period.')
  options.where?.forEach(parseCondition)
  const orNull = <T>(value: T | 'none'): T | null => (value === 'none' ? null : value)
  const { content, bins, signal, labels, period, block, where, plusPeak } = options
  return {
    ...(options.mapping && (await savedMapping(options.mapping))),
    ...defined({
      ...{ content, bins, signal, labels, period, block, where, plusPeak },
      arrays: options.array,
      columnAxis: orNull(options.columnAxis),
      totalShots: options.shots,
      stateColumn: options.state,
      stateValues: defined({ minus: options.minusValue, plus: options.plusValue, third: options.thirdValue }),
      stateColumns: defined({
        minus: options.minusColumns,
        plus: options.plusColumns,
        third: options.thirdColumns
      }),
      fileStates: fileStates.length > 0 ? fileStates : undefined,
      qubit: orNull(options.qubit),
      record: orNull(options.record),
      by: orNull(options.by)
    })
  }
}

export function readData(job: Job, files: string[], options: DataOptions): Promise<Files> {
  const inputs = pathsOf(files, options).map((path) => ({ path }))
  return readFiles(job, inputs, { delimiter: DELIMITERS[options.delimiter ?? ''], decimal: options.decimal })
}

export async function saveMapping({ saveMapping: path }: DataOptions, mapping: Mapping): Promise<void> {
  if (path) await saveFile(path, `${JSON.stringify(reusable(mapping), null, 2)}\n`)
}

export async function loadData<P extends Purpose>(
  job: Job,
  files: string[],
  options: DataOptions,
  purpose: P,
  expectation: Expectation | null = null
): Promise<Dataset<P>> {
  const choices = await choicesOf(files, options)
  const dataset = await importData(stage(job, 0.8, 1), await readData(stage(job, 0, 0.8), files, options), {
    purpose,
    choices,
    expectation
  })
  await saveMapping(options, dataset.item.value.mapping)
  return dataset
}
