import { formatCount, formatNumber } from '../../numbers'
import { fileKeys, isFileKey } from '../file-keys'
import {
  isAxisName,
  perRole,
  POSITION_COLUMN,
  qubitGroups,
  ROLES,
  RUN_COLUMN,
  type ColumnGroup,
  type Mapping,
  type Purpose,
  type StateValues,
  signalGroups
} from '../mapping'
import { namesOfPoints, positionsText } from '../positions'
import type { Source } from '../source'
import { PREVIOUS } from '../where'
import type { Attempt } from './attempt'

function few(items: string[], most = 4): string {
  return items.length > most ? `${items.slice(0, most - 1).join(', ')}, … ${items.at(-1)}` : items.join(', ')
}

/** A column by its name, or what one that the mapping makes stands for. */
function called(name: string): string {
  if (name.startsWith('file:')) return `the ${name.slice(5)} in the file's name`
  if (isFileKey(name)) return name === 'file' ? 'the file' : "part of the file's name"
  return isAxisName(name) ? name.replace('axis', 'axis ') : `"${name}"`
}

/** Readings that go by different words of the files' names would otherwise read alike. */
function wordsIn(sources: Source[], key: string): string {
  return key.startsWith('file[')
    ? `: ${few([...new Set(fileKeys(sources, key))].map((word) => `"${word}"`))}`
    : ''
}

function columns(group: ColumnGroup): string {
  return group.map(called).join(' and ')
}

function meanings({ minus, plus, third }: StateValues): string {
  return [
    `− is ${few(minus)}`,
    `+ is ${few(plus)}`,
    ...(third.length > 0 ? [`a third state is ${few(third)}`] : [])
  ].join('; ')
}

function pointsIn(positions: number[][]): string {
  const lists = positions.map((own) => own.map(String))
  if (lists.length <= 3) return meanings(perRole((role) => lists[ROLES.indexOf(role)] ?? []))
  return few(namesOfPoints(positions).map((state, i) => `${state} is at ${positionsText([positions[i]])}`))
}

function inColumn({ stateColumn, stateValues, qubitValues, period, block, runs }: Mapping): string {
  const values =
    qubitValues
      ?.slice(0, 2)
      .map((own, i) => `for qubit ${i + 1}, ${meanings(own)}`)
      .join('; ') ?? meanings(stateValues)
  const restart = block ? `, and restart every ${formatCount(block)} rows` : ''
  if (stateColumn === POSITION_COLUMN && period === 2 && stateValues.minus[0] === '0')
    return `The rows alternate between − and +${restart}.`
  if (stateColumn === POSITION_COLUMN && period)
    return `The rows repeat a pattern of ${period}${restart}. By their place in it, counting from 0, ${values}.`
  if (stateColumn === RUN_COLUMN && runs) return `The rows come in ${runs} runs: counting from 0, ${values}.`
  return `The state is in ${called(stateColumn ?? '')}: ${values}.`
}

function labelling(mapping: Mapping, sources: Source[]): string {
  const { labels, stateColumns, fileStates, plusPeak } = mapping
  if (labels === 'column') return inColumn(mapping)
  if (labels === 'columns')
    return `− is in ${columns(stateColumns.minus[0])}, and + in ${columns(stateColumns.plus[0])}.`
  const filesOf = (role: string): string =>
    few(
      sources.filter((_, i) => fileStates[i] === role).map(({ name }) => name),
      2
    )
  if (labels === 'files') return `− is in ${filesOf('minus')}, and + in ${filesOf('plus')}.`
  return plusPeak
    ? `Both states are mixed without labels, and + is the ${plusPeak === 'high' ? 'higher' : 'lower'} peak.`
    : ''
}

function signalOf(mapping: Mapping, purpose: Purpose | undefined): string {
  const { content, labels, polar } = mapping
  const groups = qubitGroups(mapping)
  const kind = polar ? `, as magnitude and phase in ${polar === 'deg' ? 'degrees' : 'radians'}` : ''
  const parts = {
    calibration: 'qubits',
    records: mapping.groupsAre === 'readout' ? 'readouts of one qubit' : 'outcomes a record',
    estimation: mapping.joint || mapping.by || mapping.groupsAre === 'qubit' ? 'qubits' : 'points'
  }[purpose ?? 'calibration']
  if (groups.length > 1)
    return `There are ${groups.length} ${parts}${labels === 'columns' ? '' : `, in ${few(groups.map(columns), 2)}`}${kind}.`
  if (content === 'histogram')
    return labels === 'columns'
      ? 'They are histograms.'
      : `The rows are the bins of a histogram in ${columns(groups[0])}.`
  return labels === 'columns' && !polar
    ? ''
    : `The signal is ${labels === 'columns' ? 'read' : columns(groups[0])}${kind}.`
}

function heraldOf(group: ColumnGroup): string {
  return `Only the shots are kept whose herald, ${group[0].startsWith(PREVIOUS) ? 'the row before' : columns(group)}, says ground.`
}

/** What most sets a reading apart comes first. */
function sentencesOn(mapping: Mapping, purpose: Purpose | undefined, sources: Source[]): string[] {
  const { timeAxis, interleaved, ignore, unwrap, where, herald, calibrationPoints, joint } = mapping
  const { qubit, record, readout, by, secondBy, sequence, basis } = mapping
  const trace = sources[0].lineMap
    ? `Each ${timeAxis === 1 ? 'row' : 'column'} is a trace`
    : `These are traces with time along axis ${timeAxis}`
  return [
    herald && heraldOf(herald[0]),
    calibrationPoints &&
      `The sweep has its own calibration points: counting from 0, ${pointsIn(calibrationPoints)}.`,
    joint && 'The qubits are read together.',
    mapping.magnitude && 'Only the magnitude of I and Q is read, and not their phase.',
    ignore && `Shots of exactly ${ignore.map((value) => formatNumber(value, 6)).join(', ')} are left out.`,
    unwrap &&
      `The signal is unwrapped with a period of ${unwrap >= 256 ? formatCount(unwrap) : formatNumber(unwrap, 4)}.`,
    timeAxis !== undefined && `${trace}${interleaved ? ', in which I and Q take turns' : ''}.`,
    by && `The shots are grouped by ${columns([by, ...(secondBy ? [secondBy] : [])])}, as a sweep.`,
    sequence && `The random sequence goes by ${called(sequence)}.`,
    basis && `The basis is in ${columns(basis)}.`,
    readout && `The readout goes by ${called(readout)}.`,
    where.length > 0 && `Only the rows with ${where.join(' and ')} are used.`,
    labelling(mapping, sources) || (!by && !basis && 'The shots have no state labels.'),
    qubit &&
      `The ${purpose === 'records' ? 'outcome' : 'qubit'} goes by ${called(qubit)}${wordsIn(sources, qubit)}.`,
    record && `The record goes by ${called(record)}.`,
    signalOf(mapping, purpose)
  ].flatMap((sentence) => sentence || [])
}

/** What a mapping makes of some files, in plain words. */
export function describeReading(mapping: Mapping, purpose: Purpose | undefined, sources: Source[]): string {
  return sentencesOn(mapping, purpose, sources).join(' ')
}

/** The first sentence heads a reading's card. One that would repeat an earlier heading opens with what differs instead. */
export function describeReadings(readings: Pick<Attempt, 'mapping' | 'request' | 'tables'>[]): string[] {
  const all = readings.map(({ mapping, request, tables }) =>
    sentencesOn(
      mapping,
      request.purpose,
      tables.map(({ source }) => source)
    )
  )
  // Readings of the same layout differ in the arrays or in the further columns that they use.
  const texts = all.map((own) => own.join(' '))
  readings.forEach(({ mapping }, i) => {
    if (texts.indexOf(texts[i]) === texts.lastIndexOf(texts[i])) return
    const areOthers = readings.some((other) => other.mapping.arrays.join() !== mapping.arrays.join())
    all[i].push(
      `The data is read from ${areOthers ? few(mapping.arrays.map(called), 6) : signalGroups(mapping).map(columns).join(', ')}.`
    )
  })
  const headings = new Set<string>()
  return all.map((own, i) => {
    const alike = all
      .slice(0, i)
      .filter(([first]) => first === own[0])
      .flat()
    const unused = own.filter((sentence) => !headings.has(sentence))
    const heading = unused.find((sentence) => !alike.includes(sentence)) ?? unused[0] ?? own[0]
    headings.add(heading)
    return [heading, ...own.filter((sentence) => sentence !== heading)].join(' ')
  })
}
