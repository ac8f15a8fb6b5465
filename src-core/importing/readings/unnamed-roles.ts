// Roles that the guess gave and that no name in the file backs. The user confirms each.
import { arrayAxes } from '../axes/array-axes'
import { roleInName } from '../axes/belief'
import type { Finding } from '../checks/check'
import { twinOf } from '../checks/twin-arrays'
import { findColumn, listNames, tallyValues, textOf, type Column } from '../column'
import { placeOfAxis } from '../coordinates'
import { isFileKey } from '../file-keys'
import { columnsWithRoles } from '../guess/draft'
import { hasReadouts, isAxisName, qubitGroups, signalGroups, type MappingChoices } from '../mapping'
import {
  isNamed,
  leafOf,
  NAMES,
  quadraturePairs,
  qubitInName,
  qubitOfFile,
  readoutInName,
  rolesFromFileNames,
  stateVariants,
  withoutDigits
} from '../names'
import { statesMoveTogether } from '../pair-evidence'
import type { Remark } from '../question'
import { hasNamelessPair } from '../recasting'
import type { Candidate } from './search'

type Doubt = (reading: Candidate, given: MappingChoices) => Remark[]

/** Two channels of one digitiser, or the parts of one array. */
const BELONG_TOGETHER = /^ch(an(nel)?)?[\s_]?[\da-d]$|\]$|\.(re|im)$/i
const HOLDERS = [
  ['qubit', 'qubit', 'qubits'],
  ['stateColumn', 'state', 'the prepared states'],
  ['by', 'sweep', 'a swept setting'],
  ['secondBy', 'sweep', 'a swept setting']
] as const

/** Shots of two states differ, and share nothing. Readouts of the same shots do the opposite. */
function behaveAsStates({ hasContrast, outcome }: Candidate): boolean {
  return hasContrast && !statesMoveTogether(outcome.parts)
}

function isBacked(reading: Candidate, role: string, along: Column[]): boolean {
  const named = along.filter(({ name }) => !isAxisName(name))
  const said = named.flatMap(({ name }) => roleInName(name) ?? [])
  if (said.length > 0) return said.includes(role as (typeof said)[number])
  if (role === 'sweep') return named.length > 0
  if (role === 'qubit') return named.some((column) => isNamed(column, NAMES.line))
  const areStates = (column: Column): boolean => column.labels !== undefined || isNamed(column, NAMES.state)
  return (
    named.some(areStates) ||
    (!named.some((column) => isNamed(column, NAMES.swept)) && behaveAsStates(reading))
  )
}

const axes: Doubt = (reading, given) => {
  const { columns } = reading.tables[0]
  return HOLDERS.flatMap(([field, role, holds]) => {
    const name = reading.mapping[field] ?? null
    const axis = name && !given[field] ? findColumn(columns, name)?.axis : undefined
    const along = columns.filter((column) => column.axis === axis)
    if (axis === undefined || isBacked(reading, role, along)) return []
    const message = `Only a convention says that axis ${axis} runs over ${holds}. If it holds something else, give the role of each axis; if not, name it as the ${role}.`
    return [{ message, hint: { axes: null, [field]: name } }]
  })
}

/** The entries of an array along its column axis are read as qubits. */
const entries: Doubt = ({ mapping, request, tables: [{ source }] }, given) => {
  const { columnAxis } = mapping
  const isGiven = given.signal || given.stateColumns || given.columnAxis !== undefined
  if (columnAxis === null || isGiven || request.purpose !== 'calibration') return []
  const stems = qubitGroups(mapping).flatMap(([name]) => /^(.*)\[\d+\]/.exec(name)?.[1] ?? [])
  const dimension = arrayAxes(source, mapping.arrays)[placeOfAxis(columnAxis, mapping.timeAxis)]?.dimension
  if (new Set(stems).size === stems.length || roleInName(dimension) === 'qubit') return []
  const message = `Only a convention says that axis ${columnAxis} runs over qubits. If it holds something else, give the role of each axis; if not, name it as the column axis.`
  return [{ message, hint: { axes: null, columnAxis } }]
}

/** Signals that differ in their readout's number are read as states, as qubits, or as I and Q. */
const readouts: Doubt = ({ mapping, request }, given) => {
  if (given.signal || given.stateColumns || given.labels === 'columns') return []
  const [first] = qubitGroups(mapping)
  const names =
    request.purpose === 'records'
      ? [...first, ...(mapping.stateColumns.plus[0] ?? [])]
      : signalGroups(mapping).flat()
  const other = names.find((name) => readoutInName(name) !== readoutInName(first[0]))
  if (!other) return []
  const message = `Only a convention says that ${listNames([first[0], other])} are no two readouts of the same shots, as which they are numbered. Name the columns of each signal or state.`
  return [{ message, hint: { signal: null, stateColumns: null, groupsAre: 'readout' } }]
}

/** Signals whose names differ in more than their qubit, readout and quadrature. */
function unexplainedSignals({
  mapping: { signal, polar, by, readout, groupsAre }
}: Candidate): string[] | undefined {
  const firsts = signal.map(([name]) => name)
  const keys = firsts.map((name) => [qubitInName(name), readoutInName(name)].join(''))
  const repeated = keys.findIndex((key, i) => key !== '' && keys.indexOf(key) < i)
  if (repeated >= 0 && (by || readout || groupsAre))
    return [firsts[keys.indexOf(keys[repeated])], firsts[repeated]]
  const plain = firsts.filter((_, i) => keys[i] === '')
  const [numbered] = stateVariants(plain, true)
  const areEntries = new Set(plain.map((name) => name.replace(/\[.*/, ''))).size === 1
  if (numbered || (plain.length === 2 && !areEntries)) return numbered ?? plain
  return signal.find(
    (names) =>
      !polar && names.length === 2 && quadraturePairs(names).length === 0 && !BELONG_TOGETHER.test(names[0])
  )
}

/** Files that are pooled, though their names differ in more than the number of a run. */
function unexplainedFiles({ mapping, tables, request }: Candidate): string[] | undefined {
  const sources = tables.map(({ source }) => source)
  if ([mapping.by, mapping.secondBy].some((key) => isFileKey(key ?? ''))) return undefined
  const pooled = isFileKey(mapping.qubit ?? '')
    ? sources.filter((source) => qubitOfFile(source) && qubitOfFile(source) === qubitOfFile(sources[0]))
    : sources
  const names = pooled.map(({ name }) => name)
  if (names.length > 1 && rolesFromFileNames(pooled, true)) return names.slice(0, 2)
  // The signal shows whether an experiment's files may be pooled.
  const other = names.find((name) => withoutDigits(name) !== withoutDigits(names[0]))
  return other && request.purpose === 'records' ? [names[0], other] : undefined
}

/** Arrays of the same name and shape in another group, which are left out. */
function unexplainedArrays({ mapping, tables: [{ source }] }: Candidate): string[] | undefined {
  const used = signalGroups(mapping).flat()
  const main = source.arrays.find(
    ({ name }) => mapping.arrays.includes(name) && used.some((each) => each.includes(leafOf(name)))
  )
  const twin = main && twinOf(source, mapping.arrays, main)
  return twin && [main.name, twin.name]
}

/** A column of two or three values that records leave without a role. In other views, the pooling is checked. */
function unexplainedColumn(reading: Candidate): string[] | undefined {
  if (reading.request.purpose !== 'records' || !hasReadouts(reading.mapping)) return undefined
  const used = [...columnsWithRoles(reading).map(({ name }) => name), ...reading.mapping.signal.flat()]
  const spare = reading.tables[0].columns.find(
    (column) =>
      !used.includes(column.name) &&
      !column.derived &&
      ![NAMES.verdict, NAMES.assigned].some((name) => isNamed(column, name)) &&
      (tallyValues(column.values, 3)?.size ?? 0) > 1
  )
  return (
    spare &&
    [...(tallyValues(spare.values, 3)?.keys() ?? [])].map((value) => `${spare.name}=${textOf(spare, value)}`)
  )
}

/** Data is read without labels for want of any, but what else tells its shots apart may be the states. */
const states: Doubt = (reading, given) => {
  const { labels, joint, calibrationPoints } = reading.mapping
  const isSettled = given.signal || given.labels || joint || calibrationPoints
  if (reading.request.purpose === 'calibration' || labels !== 'none' || isSettled) return []
  const names =
    unexplainedSignals(reading) ??
    unexplainedColumn(reading) ??
    (given.qubit === undefined ? unexplainedFiles(reading) : undefined) ??
    (given.arrays ? undefined : unexplainedArrays(reading))
  if (!names) return []
  const message = `Only a convention says that ${listNames(names)} are no prepared states. If they are, say where the states are; if not, say that the shots have no labels.`
  return [{ message, hint: { stateColumns: null, stateColumn: null, labels: 'none' } }]
}

/** Photon counts beside a counter of shots look like a histogram over it. */
const bins: Doubt = ({ mapping, request, tables: [{ columns }] }, given) => {
  if (request.purpose !== 'estimation' || given.content || given.bins || given.signal) return []
  const counter = mapping.signal
    .flat()
    .find((name) => isNamed(findColumn(columns, name) ?? { name }, NAMES.repeat))
  if (!counter) return []
  const message = `Only a convention says that "${counter}" numbers the bins of a histogram, and not shots. Say what the rows are.`
  return [{ message, hint: { content: null } }]
}

/** The two entries of an axis that has a name of the lab's own are read as I and Q. */
const pair: Doubt = ({ mapping, request, tables: [{ source }] }, given) => {
  const { columnAxis, arrays, timeAxis } = mapping
  const isOpen = request.purpose !== 'calibration' && !given.signal && given.columnAxis === undefined
  if (columnAxis === null || !isOpen || !hasNamelessPair(mapping)) return []
  const dimension = arrayAxes(source, arrays)[placeOfAxis(columnAxis, timeAxis)]?.dimension
  if (!dimension || roleInName(dimension) === 'iq') return []
  const message = `Only a convention says that "${dimension}" holds I and Q. Give the role of each axis.`
  return [{ message, hint: { axes: null } }]
}

/** Traces without labels are customary for one setting, but along with a sweep their axis may hold anything. */
const mix: Doubt = ({ mapping: { by, plusPeak, timeAxis } }, given) => {
  if (!by || !plusPeak || given.plusPeak || timeAxis === undefined) return []
  const message = `Only a convention says that time runs along axis ${timeAxis}, and that both states are mixed. Give the role of each axis, or say which peak is +.`
  return [{ message, hint: { axes: null, plusPeak: null } }]
}

/** What the user has `given`, or a calibration leads one to expect, needs no name. */
export function unnamedRoles(reading: Candidate, given: MappingChoices): Finding[] {
  if (reading.request.expectation) return []
  return (reading.mapping.content === 'shots' ? [axes, entries, pair, readouts, states, mix] : [bins])
    .flatMap((find) => find(reading, given))
    .map((remark) => ({ ...remark, isLikelyRight: true }))
}
