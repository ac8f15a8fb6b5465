// From the role of each axis to the fields of a mapping.
import { dimensionsOf } from '../coordinates'
import type { MappingChoices } from '../mapping'
import { isNamed, leafOf, NAMES, roleOfLabel } from '../names'
import { OpenQuestion } from '../question'
import { squeezed, type NamedArray, type Source } from '../source'
import { shortNames } from '../table'
import {
  arrayAxes,
  arraysNamed,
  axesError,
  entriesFor,
  nameOfAxis,
  partsOfAxes,
  type ArrayAxis
} from './array-axes'
import { INTERLEAVED, MOST_AXES, type Part } from './entries'
import { chosenRole, standsFor } from './of-mapping'

/** Undefined where the role is left to the guess. */
export type AxisRole = Part['role'] | undefined

/** An array that merely has the length of the states or the qubits must also look like their labels. */
function coordinateOf({ along, declared, dimension }: ArrayAxis, role: AxisRole): NamedArray | undefined {
  const labels = (array: NamedArray): boolean =>
    role === 'sweep' ||
    (role === 'state'
      ? (array.labels?.every(roleOfLabel) ?? isNamed(array, NAMES.state))
      : array.labels !== undefined ||
        isNamed(array, role === 'qubit' ? NAMES.qubit : new RegExp(`^${role}`, 'i')))
  // An array along another named dimension matches this one's length by chance.
  const isAlong = (array: NamedArray): boolean =>
    !dimension || (dimensionsOf(array)[0] ?? dimension) === dimension
  const settings = along.filter(
    (array) => isAlong(array) && array.values.some((value) => value !== array.values[0])
  )
  return declared ?? settings.find(({ name }) => leafOf(name) === dimension) ?? settings.find(labels)
}

/** Where one real array has I and Q along an axis without labels, its two columns. */
function pairOf(used: NamedArray[], axis: ArrayAxis): string[][] | undefined {
  const deep = used.filter((array) => squeezed(array).length > 1)
  if (deep.length !== 1 || deep[0].imaginary || deep[0].columns || axis.along.some(({ labels }) => labels))
    return undefined
  const name = shortNames(used)[used.indexOf(deep[0])]
  return [[`${name}[0]`, `${name}[1]`]]
}

/** Each qubit's array may have settings of its own, and one list of points would then mislabel the others'. */
function requireSharedSettings(source: Source, used: NamedArray[], { number, declared }: ArrayAxis): void {
  const deep = used.filter((array) => squeezed(array).length > 1)
  const settingsOf = ({ name }: NamedArray): NamedArray | undefined =>
    arrayAxes(source, [name])[number]?.declared
  const other = deep
    .map(settingsOf)
    .find((own) => own && declared && own.values.join() !== declared.values.join())
  if (!other) return
  throw new OpenQuestion(
    `"${declared?.name}" and "${other.name}" hold different settings, so the arrays that are swept over them cannot be read together. Choose the arrays of one.`,
    { arrays: null },
    [...new Set(deep.map(settingsOf))].map((own) => ({
      arrays: deep.filter((array) => settingsOf(array) === own).map(({ name }) => name)
    }))
  )
}

/** The choices, with the fields that give these roles to the axes. What is chosen already stays. */
export function withRoles(
  source: Source,
  names: string[],
  roles: AxisRole[],
  choices: MappingChoices
): MappingChoices {
  const axes = arrayAxes(source, names)
  const all = (role: AxisRole): ArrayAxis[] => axes.filter(({ number }) => roles[number] === role)
  const inUse = arraysNamed(source, names)
  const added = axes.flatMap((axis) => (axis.declared && !inUse.includes(axis.declared) ? axis.declared : []))
  const used = [...inUse, ...added]
  const columnOf = (axis: ArrayAxis): string => {
    const coordinate = coordinateOf(axis, roles[axis.number])
    if (coordinate) return shortNames(used)[used.indexOf(coordinate)]
    // Places along an axis are not the qubits' names.
    const isTaken = source.arrays.some(({ name }) => leafOf(name) === axis.dimension)
    return roles[axis.number] === 'qubit' || isTaken ? `axis${axis.number}` : nameOfAxis(axis)
  }
  const columns = (role: AxisRole): string[] => all(role).map(columnOf)
  const [pair] = all('iq')
  const isOwn = (name: string | null | undefined): name is string => Boolean(name)
  const chosenSweeps = [choices.by, choices.secondBy].filter(isOwn)
  const otherSweeps = all('sweep').filter((axis) => !chosenSweeps.some((name) => standsFor(axis, name)))
  for (const axis of all('sweep')) requireSharedSettings(source, used, axis)
  const sweeps = [...chosenSweeps, ...otherSweeps.map(columnOf)]
  if (sweeps.length > 2)
    throw axesError(
      `Two settings can be swept, but there are ${sweeps.length}: ${sweeps.join(', ')}. Pick one index of the others.`,
      axes
    )
  const picked = axes.flatMap(({ number }) =>
    typeof roles[number] === 'number' ? `axis${number}=${roles[number]}` : []
  )
  const hasPosition = all('readout').length + all('qubit').length > 0
  const fields: MappingChoices = {
    columnAxis: (pair ?? all('columns')[0])?.number ?? (roles.includes(undefined) ? undefined : null),
    timeAxis: all('time')[0]?.number,
    stateColumn: choices.labels && choices.labels !== 'column' ? undefined : columns('state')[0],
    qubit: columns('qubit')[0],
    readout: columns('readout')[0],
    sequence: columns('sequence')[0],
    basis: all('basis').length > 0 ? columns('basis') : undefined,
    record:
      hasPosition && all('shot').length === 1 && all('readout').length > 0 ? columns('shot')[0] : undefined,
    content: all('bin').length > 0 ? 'histogram' : undefined,
    signal: pair && !choices.stateColumns && choices.labels !== 'columns' ? pairOf(used, pair) : undefined
  }
  const defined = (each: MappingChoices): MappingChoices =>
    Object.fromEntries(Object.entries(each).filter(([, value]) => value !== undefined))
  return {
    ...defined(fields),
    ...defined(choices),
    ...defined({
      by: sweeps[0],
      secondBy: sweeps[1],
      arrays: added.length > 0 ? used.map(({ name }) => name) : undefined,
      where: picked.length > 0 ? [...new Set([...(choices.where ?? []), ...picked])] : undefined
    })
  }
}

/** The field that each role goes to, where it has only one. */
const FIELDS = {
  state: 'stateColumn',
  qubit: 'qubit',
  readout: 'readout',
  sequence: 'sequence',
  time: 'timeAxis',
  iq: 'columnAxis',
  columns: 'columnAxis'
} as const

/** Whether the other choices give the axis another role, or give its role to something else. */
export function isOverruled(axis: ArrayAxis, role: AxisRole, choices: MappingChoices): boolean {
  const chosen = chosenRole(axis, choices)
  if (chosen) return chosen !== (role === 'iq' ? 'columns' : role)
  if (role === 'sweep') return choices.by === null
  const field = Object.entries(FIELDS).find(([word]) => word === role)?.[1]
  return field !== undefined && choices[field] !== undefined
}

function requirePossible(axes: ArrayAxis[], roles: AxisRole[], choices: MappingChoices): void {
  for (const [word, most = Infinity] of Object.entries(MOST_AXES)) {
    const holders = axes.filter(({ number }) => (roles[number] === 'iq' ? 'columns' : roles[number]) === word)
    if (holders.length > most)
      throw axesError(
        `At most ${most === 1 ? 'one axis' : 'two axes'} can be ${word === 'columns' ? 'iq or columns' : word}, but ${holders.map(nameOfAxis).join(' and ')} are. Pick one index of the others.`,
        axes
      )
  }
  const clash = axes.find((axis) => isOverruled(axis, roles[axis.number], choices))
  if (clash)
    throw axesError(
      `The axis ${nameOfAxis(clash)} is to be ${roles[clash.number]}, but another setting says otherwise. Leave one of them out.`,
      axes
    )
  if (!roles.some((role) => role === 'shot' || role === 'bin' || role === 'columns'))
    throw axesError('No axis holds the shots. Give one the role shot, or bin for a histogram.', axes)
}

/** The choices, with the fields that their `axes` stand for. The files must come from `splitAxes`. */
export function withAxisRoles(sources: Source[], names: string[], choices: MappingChoices): MappingChoices {
  const { axes: entries } = choices
  if (!entries) return choices
  const [source] = sources
  const whole = source.unsplit ?? source
  const roles = partsOfAxes(whole, names, entries).flatMap((parts) => parts.map(({ role }) => role))
  for (const later of sources.slice(1))
    if (arraysNamed(later, names).length > 0) partsOfAxes(later.unsplit ?? later, names, entries)
  requirePossible(arrayAxes(source, names), roles, choices)
  const isInterleaved = entriesFor(whole, names, entries).includes(INTERLEAVED)
  const content = roles.includes('bin') ? 'histogram' : 'shots'
  return withRoles(source, names, roles, { content, ...(isInterleaved && { interleaved: true }), ...choices })
}
