import { InvalidArgumentError, Option, type Command } from 'commander'
import {
  BIN_FORMS,
  GROUP_ROLES,
  LABEL_SOURCES,
  perRole,
  PHASE_UNITS,
  ROLES,
  type Mapping,
  type MappingChoices,
  type Role,
  type StateValues
} from '../../src-core/importing/mapping'
import { parseEntry } from '../../src-core/importing/axes/entries'
import { parsePositions } from '../../src-core/importing/positions'
import { parseCondition } from '../../src-core/importing/where'
import { InputError, messageOf, UsageError } from '../../src-core/errors'
import type { Delimiter, TextOptions } from '../formats/text/dialect'
import { readSmallText } from '../small-text'
import { choice, duration, list, once, positive, repeated, toNumber, wholeNumber } from './parsers'

export const DELIMITERS: Record<string, Delimiter> = {
  comma: ',',
  semicolon: ';',
  tab: '\t',
  bar: '|',
  space: ' '
}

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
      | 'axes'
      | 'sequence'
      | 'basis'
      | 'where'
      | 'plusPeak'
      | 'qubitValues'
      | 'runs'
      | 'timeAxis'
      | 'interleaved'
      | 'sampleTime'
      | 'polar'
      | 'ignore'
      | 'unwrap'
      | 'magnitude'
      | 'herald'
      | 'calibrationPoints'
      | 'joint'
    > & {
      array: string[]
      by: string[]
      readoutColumn: string
      signalsAre: Mapping['groupsAre']
      columnAxis: number | 'none'
      shots: number
      state: string
      delimiter: string
      decimal: TextOptions['decimal']
      mapping: string
      saveMapping: string
      json: boolean
      /** The command's name, and its arguments that say nothing about the data. */
      otherArguments: string[]
    }
>

const ROLE_NAMES: Record<Role, string> = {
  minus: '− (0, ground, dark)',
  plus: '+ (1, excited, bright)',
  third: 'a third state'
}

function stateValues(text: string): StateValues {
  const parts = text.split('/').map(list)
  if (parts.length < 2 || parts.length > 3)
    throw new InvalidArgumentError('Write the values of − and of +, as in 00,01/10,11.')
  return perRole((role) => parts[ROLES.indexOf(role)] ?? [])
}

function asArgument<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text)
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error))
    }
  }
}

function axisEntries(text: string): string[] {
  const entries = list(text.toLowerCase().replaceAll(' ', ''))
  entries.forEach(parseEntry)
  return entries
}

function sweptSettings(text: string, earlier: string[] = []): string[] {
  const all = [...earlier, text]
  if (all.length > 2)
    throw new InvalidArgumentError('At most two settings can be swept. Fix the others with --where.')
  if (all.length === 2 && (all.includes('none') || all[0] === all[1]))
    throw new InvalidArgumentError('Name two different columns.')
  return all
}

/** Most files need no others. */
const COMMON = [
  '--axes',
  '--array',
  '--signal',
  '--state',
  '--minus',
  '--plus',
  '--qubit',
  '--by',
  '--where',
  '--mapping'
]

/** The options that say how a file is read, under their headings. */
export function optionGroups(): [string, Option[]][] {
  const options = mappingOptions()
  return [
    [
      'Options that say how a file is read',
      COMMON.flatMap((flag) => options.filter(({ long }) => long === flag))
    ],
    ['Further options for reading', options.filter(({ long = '' }) => !COMMON.includes(long))]
  ]
}

/** Whatever the window can map. */
export function mappingOptions(): Option[] {
  const forEachRole = (flags: string, description: string): Option[] =>
    ROLES.map((role) => new Option(`--${role}${flags}`, `${description} ${ROLE_NAMES[role]}`))
  return [
    ...forEachRole(' <file>', 'a file of shots prepared in').map((option) =>
      option.argParser(repeated(String))
    ),
    new Option('--signal <columns>', 'O, or I,Q, or POSITION,COUNTS; once for each qubit').argParser(
      repeated(list)
    ),
    new Option('--state <column>', 'the column or axis that holds the prepared state'),
    ...forEachRole('-value <values>', 'values of the state column that mean').map((option) =>
      option.argParser(list)
    ),
    ...forEachRole('-columns <columns>', 'columns that hold').map((option) =>
      option.argParser(repeated(list))
    ),
    new Option(
      '--qubit-values <minus/plus>',
      "one qubit's values of the state column, as in 00,01/10,11; once for each qubit"
    ).argParser(repeated(stateValues)),
    choice('--labels <source>', 'where the state labels are', LABEL_SOURCES),
    choice('--plus-peak <end>', 'for unlabelled shots: which peak is +', ['high', 'low']),
    new Option(
      '--where <condition>',
      'keep rows with COLUMN=VALUE, or !=, <, <=, >, >=; repeatable'
    ).argParser(repeated(String)),
    new Option('--qubit <column>', 'the column or axis that names the qubit; or file, or none'),
    new Option('--record <column>', 'for records in long form: the column that names the record; or none'),
    new Option(
      '--axes <roles>',
      'the role of each axis, as in qubit,sweep,shot: shot, qubit, state, iq, time, sweep, readout, sequence, basis, bin, columns, or an index; qubit*iq for two in one'
    ).argParser(asArgument(axisEntries)),
    new Option(
      '--by <column>',
      'the swept column or axis; or file, file:WORD or none; twice for two settings'
    ).argParser(sweptSettings),
    new Option('--sequence <column>', 'the column or axis that numbers random sequences').argParser(once),
    new Option(
      '--basis <columns>',
      'the column or axis that holds the basis, or one for each qubit'
    ).argParser(list),
    new Option(
      '--readout-column <column>',
      "the column or axis that gives a readout's place in its record"
    ).argParser(once),
    choice('--signals-are <role>', 'what tells several signals apart', GROUP_ROLES),
    new Option(
      '--herald <columns>',
      'a readout before the preparation: keep the shots in ground; once for each qubit'
    ).argParser(repeated(list)),
    new Option(
      '--calibration-points <a,b[,c]>',
      'for estimate: the positions, from 0, of the points prepared in 0, 1 and 2; with --joint, also 00,01,10,11'
    ).argParser(asArgument(parsePositions)),
    new Option('--joint', 'for estimate: the shots are of several qubits at once'),
    new Option('--period <rows>', 'rows repeat a pattern of this length').argParser(wholeNumber(1)),
    new Option('--block <rows>', 'the pattern restarts after this many rows').argParser(wholeNumber(1)),
    new Option('--runs <n>', 'the rows come in this many consecutive runs').argParser(wholeNumber(2)),
    new Option('--array <name>', 'an array to read from a container; repeatable').argParser(repeated(String)),
    new Option('--column-axis <axis>', 'the array axis whose entries are columns; or none').argParser(
      (text) => (text === 'none' ? text : wholeNumber(0)(text))
    ),
    new Option(
      '--time-axis <axis>',
      'for traces: the axis of time; in text, 1 when a row is a trace'
    ).argParser(wholeNumber(0)),
    new Option(
      '--sample-time <time>',
      'for traces: the time from one sample to the next, as in 20ns'
    ).argParser(duration),
    new Option('--interleaved', 'for traces: I and Q take turns along the time axis'),
    new Option('--no-interleaved', 'they do not, though the mean trace zigzags'),
    choice('--polar <unit>', 'the signal is magnitude and phase, in this unit', PHASE_UNITS),
    new Option('--ignore <value>', 'leave out the shots with exactly this O, or this I,Q').argParser((text) =>
      list(text).map(toNumber)
    ),
    new Option('--unwrap <period>', 'the signal wraps around with this period').argParser(positive),
    new Option('--magnitude', 'read only the magnitude of I and Q, where the phase runs on'),
    choice('--content <kind>', 'what the rows are', ['shots', 'histogram']),
    choice('--bins <form>', "what a histogram's positions are", BIN_FORMS),
    new Option('--shots <n>', 'shots a state behind a histogram of densities').argParser(wholeNumber(1)),
    choice('--delimiter <name>', 'the separator of a text file', Object.keys(DELIMITERS)),
    choice('--decimal <mark>', 'the decimal mark of a text file', ['.', ',']),
    new Option('--mapping <file>', 'reuse a saved mapping; other options override it'),
    new Option('--save-mapping <file>', 'save the mapping as JSON')
  ]
}

function otherArguments(command: Command): string[] {
  const aboutData = new Set(mappingOptions().map(({ long }) => long))
  aboutData.delete('--save-mapping')
  const words = process.argv.slice(3)
  const kept = [command.name()]
  for (let at = 0; at < words.length; at++) {
    const flag = words[at].startsWith('--') ? words[at].split('=')[0] : words[at].slice(0, 2)
    const option = command.options.find(({ long, short }) => flag === long || flag === short)
    const own = option?.required && flag === words[at] ? [flag, words[++at]] : [words[at]]
    if (option && !aboutData.has(flag)) kept.push(...own)
  }
  return kept
}

export function withDataOptions(command: Command): Command {
  command.hook('preAction', () => void command.setOptionValue('otherArguments', otherArguments(command)))
  for (const [heading, options] of optionGroups())
    for (const option of options) command.addOption(option.helpGroup(`${heading}:`))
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

/** What `axes` stands for. */
const OF_AXES = [
  'columnAxis',
  'timeAxis',
  'stateColumn',
  'qubit',
  'record',
  'by',
  'secondBy',
  'readout',
  'sequence',
  'basis'
]

/** The options override a saved mapping, in whichever of the two ways each speaks of the axes. */
function overridden(saved: MappingChoices, given: MappingChoices): MappingChoices {
  const isSplit = saved.axes?.some((entry) => entry.includes('*'))
  const outdated = [
    ...(given.axes ? OF_AXES : []),
    ...(!isSplit && OF_AXES.some((field) => field in given) ? ['axes'] : []),
    ...('by' in given ? ['secondBy'] : [])
  ]
  return {
    ...Object.fromEntries(Object.entries(saved).filter(([field]) => !outdated.includes(field))),
    ...given
  }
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
  const { qubitValues, runs, timeAxis, interleaved, sampleTime, polar, ignore, unwrap } = options
  return overridden(options.mapping ? await savedMapping(options.mapping) : {}, {
    ...defined({
      ...{ content, bins, signal, labels, period, block, where, plusPeak },
      ...{ qubitValues, runs, timeAxis, interleaved, sampleTime, polar, ignore, unwrap },
      magnitude: options.magnitude,
      herald: options.herald,
      calibrationPoints: options.calibrationPoints,
      joint: options.joint,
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
      by: orNull(options.by?.[0]),
      secondBy: options.by?.[1],
      ...{ axes: options.axes, sequence: options.sequence, basis: options.basis },
      readout: options.readoutColumn,
      groupsAre: options.signalsAre
    })
  })
}
