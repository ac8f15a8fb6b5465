import { times } from '../../numerics/arrays'
import { axisAlong, dimensionsOf, numberOfAxis } from '../coordinates'
import { isAxisName, type MappingChoices } from '../mapping'
import {
  isNamed,
  leafOf,
  NAMES,
  quadraturePairs,
  roleOfLabel,
  rolesFromFileNames,
  stateVariants
} from '../names'
import { head } from '../shape'
import { squeezed, type NamedArray, type Source } from '../source'
import { findArray } from '../table'
import { filteredNames, pinnedNames } from '../where'
import type { Prepared } from './files'

interface Coordinate {
  array: NamedArray
  axis: number
}

/** What is known of the arrays before any axis is guessed. */
export interface Axes {
  main: NamedArray
  /** How many arrays have its rank. */
  arrays: number
  /** An integrated time axis keeps its place here, with length 1. */
  shape: number[]
  /** All axes but that one. */
  all: number[]
  /** The axes that neither the user nor the file has given a part, and those of them that cannot hold the shots. */
  free: number[]
  short: number[]
  hasQuadratures: boolean
  hasStates: boolean
  isBits: boolean
  state?: Coordinate
  qubit?: Coordinate
  /** The column axis, if the user or the file gives it. */
  columnAxis: number | null | undefined
}

export function axisName(axis: number | undefined): string | undefined {
  return axis === undefined ? undefined : `axis${axis}`
}

function holdsStates(array: NamedArray): boolean {
  if (isNamed(array, NAMES.notState)) return false
  return isNamed(array, NAMES.state)
    ? new Set(head(array.values)).size <= 4
    : (array.labels?.every(roleOfLabel) ?? false)
}

/** Null where the arrays have a single axis. */
export function studyAxes(
  { source, arrays: chosen }: Prepared,
  choices: MappingChoices,
  sources: Source[]
): Axes | null {
  const all = chosen.map((name) => findArray(source, name) ?? source.arrays[0])
  const rank = all.reduce((most, array) => Math.max(most, squeezed(array).length), 1)
  if (rank === 1) return null
  const { timeAxis } = choices
  const arrays = all.filter((array) => squeezed(array).length === rank)
  const [main] = arrays
  const shape = timeAxis === undefined ? squeezed(main) : squeezed(main).toSpliced(timeAxis, 0, 1)
  const axes = times(rank, (place) => numberOfAxis(place, timeAxis))
  const coordinates = all.flatMap((array) => {
    const place = axisAlong(array, main, times(rank, Number))
    return place === undefined ? [] : [{ array, axis: axes[place] }]
  })
  const state = coordinates.find(({ array }) => holdsStates(array))
  const qubit = coordinates.find(({ array }) => isNamed(array, NAMES.qubit))
  const pair = coordinates.find(({ array }) => quadraturePairs(array.labels ?? []).length > 0)
  const named = main.columns && shape.indexOf(main.columns.length, 1)
  const listed = named === -1 ? 0 : named
  const columnAxis = choices.columnAxis === undefined ? (listed ?? pair?.axis) : choices.columnAxis

  // A sweep that is narrowed to some of its settings is still a sweep.
  const filtered = filteredNames(choices.where).filter(
    (name) => isAxisName(name) || pinnedNames(choices.where).includes(name)
  )
  const spoken = [choices.stateColumn, choices.qubit, choices.record, choices.by, ...filtered]
  spoken.push(choices.secondBy, choices.readout, choices.sequence, ...(choices.basis ?? []))
  const taken = [
    ...axes.filter((_, place) => spoken.includes(dimensionsOf(main)[place] ?? '')),
    columnAxis,
    state?.axis,
    qubit?.axis,
    ...coordinates
      .filter(({ array }) => [array.name, leafOf(array.name)].some((name) => spoken.includes(name)))
      .map(({ axis }) => axis)
  ]
  const free = axes.filter((axis) => !spoken.includes(axisName(axis)) && !taken.includes(axis))
  const names = arrays.map(({ name }) => name)
  return {
    main,
    arrays: arrays.length,
    shape,
    all: axes,
    free,
    short: free.filter((axis) => axis !== shape.lastIndexOf(Math.max(...shape))),
    hasQuadratures: main.imaginary !== undefined || quadraturePairs(names).length > 0,
    hasStates:
      state !== undefined ||
      stateVariants(names, true).length > 0 ||
      (!choices.labels && rolesFromFileNames(sources, true) !== null) ||
      new Set(arrays.map(({ state }) => state)).size > 1 ||
      [choices.fileStates, choices.period, choices.runs, choices.stateColumn].some(
        (choice) => choice != null
      ),
    isBits: head(main.values).every((value) => value === 0 || value === 1),
    state,
    qubit,
    columnAxis
  }
}
