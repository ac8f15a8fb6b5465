import { times } from '../../numerics/arrays'
import { axisAlong } from '../coordinates'
import { squeezed, type NamedArray, type Source } from '../source'
import { findArray, tableOf } from '../table'
import { parseCondition } from '../where'
import { OpenQuestion, type Draft } from './draft'
import { leafOf, NAMES, quadraturePairs, roleOfLabel, stateVariants } from './names'
import { correlationScore, head } from './shape'

const MOST_TABLE_COLUMNS = 64
const MOST_READOUTS = 1000

/** The axis that becomes columns, and the columns that stand for the other axes. */
export interface AxisRoles {
  columnAxis: number | null
  state?: string
  qubit?: string
  record?: string
}

interface Coordinate {
  array: NamedArray
  axis: number
}

/** What is known of the arrays before any axis is guessed. */
interface Axes {
  shape: number[]
  /** The axes that neither the user nor the file has given a part, and those of them that cannot hold the shots. */
  free: number[]
  short: number[]
  hasQuadratures: boolean
  hasStates: boolean
  isBits: boolean
  state?: Coordinate
  qubit?: Coordinate
  coordinates: Coordinate[]
  /** The column axis, if the user or the file gives it. */
  columnAxis: number | null | undefined
}

function axisName(axis: number | undefined): string | undefined {
  return axis === undefined ? undefined : `axis${axis}`
}

function isNamedArray({ name, aliases = [] }: NamedArray, pattern: RegExp): boolean {
  return [leafOf(name), ...aliases].some((each) => pattern.test(each))
}

function holdsStates(array: NamedArray): boolean {
  if (isNamedArray(array, NAMES.notState)) return false
  return isNamedArray(array, NAMES.state)
    ? new Set(head(array.values)).size <= 4
    : (array.labels?.every(roleOfLabel) ?? false)
}

function studyAxes(all: NamedArray[], rank: number, { choices }: Draft): Axes {
  const arrays = all.filter((array) => squeezed(array).length === rank)
  const [main] = arrays
  const shape = squeezed(main)
  const axes = times(rank, Number)
  const coordinates = all.flatMap((array) => {
    const axis = axisAlong(array, main, axes)
    return axis === undefined ? [] : [{ array, axis }]
  })
  const state = coordinates.find(({ array }) => holdsStates(array))
  const qubit = coordinates.find(({ array }) => isNamedArray(array, NAMES.qubit))
  const pair = coordinates.find(({ array }) => quadraturePairs(array.labels ?? []).length > 0)
  const named = main.columns && shape.indexOf(main.columns.length, 1)
  const listed = named === -1 ? 0 : named
  const columnAxis = choices.columnAxis === undefined ? (listed ?? pair?.axis) : choices.columnAxis

  const filtered = (choices.where ?? []).map((condition) => parseCondition(condition).column)
  const spoken = [choices.stateColumn, choices.qubit, choices.record, choices.by, ...filtered]
  const taken = [
    columnAxis,
    state?.axis,
    qubit?.axis,
    ...coordinates.filter(({ array }) => spoken.includes(leafOf(array.name))).map(({ axis }) => axis)
  ]
  const free = axes.filter((axis) => !spoken.includes(axisName(axis)) && !taken.includes(axis))
  const names = arrays.map(({ name }) => name)
  return {
    shape,
    free,
    short: free.filter((axis) => axis !== shape.lastIndexOf(Math.max(...shape))),
    hasQuadratures: main.imaginary !== undefined || quadraturePairs(names).length > 0,
    hasStates:
      state !== undefined ||
      stateVariants(names, true).length > 0 ||
      [choices.fileStates, choices.period, choices.stateColumn].some((choice) => choice != null),
    isBits: head(main.values).every((value) => value === 0 || value === 1),
    state,
    qubit,
    coordinates,
    columnAxis
  }
}

function lastPair({ shape, short }: Axes): number | null {
  return short.findLast((axis) => shape[axis] === 2) ?? null
}

function unlessGiven({ columnAxis }: Axes, guess: number | null): number | null {
  return columnAxis === undefined ? guess : columnAxis
}

function sweepAxes(axes: Axes, wantsPair: boolean, { choices, doubts }: Draft): AxisRoles {
  const { shape, free, short, coordinates, hasQuadratures } = axes
  const isTable = shape.length === 2 && !hasQuadratures && shape[short[0]] <= 4
  const columnAxis = unlessGiven(axes, isTable ? short[0] : wantsPair ? lastPair(axes) : null)
  const rest = free.filter((axis) => axis !== columnAxis)
  const [pooled] = rest.toSorted((a, b) => shape[a] - shape[b])
  const swept = coordinates.find(
    ({ array, axis }) => rest.includes(axis) && !isNamedArray(array, NAMES.shotNumber)
  )
  if (rest.length > 1) {
    doubts.push(
      choices.by
        ? `The shots along axis ${pooled} are pooled. If it runs over qubits or settings, pick one (--where axis${pooled}=0).`
        : `The shots along every axis are pooled. For a sweep, group them (--by ${swept ? leafOf(swept.array.name) : axisName(pooled)}).`
    )
  }
  return { columnAxis, qubit: axes.qubit?.array.name }
}

function recordAxes(axes: Axes, wantsPair: boolean, { expectation, notes }: Draft): AxisRoles {
  const { shape, free, state, qubit } = axes
  /** Records come first, unless the first axis is far shorter or is as long as the list of calibrations. */
  const inOrder = ([first, second]: number[]): number[] => {
    const calibrations = expectation?.calibrations ?? 1
    const isTurned =
      shape[second] !== calibrations &&
      (shape[first] === calibrations || (shape[second] > MOST_TABLE_COLUMNS && shape[second] > shape[first]))
    if (isTurned) notes.push(`Axis ${second} is read as the records, and axis ${first} as their outcomes.`)
    return isTurned ? [second, first] : [first, second]
  }
  if (shape.length === 2) {
    if (axes.columnAxis !== undefined) return { columnAxis: axes.columnAxis, state: state?.array.name }
    const guess = qubit?.axis ?? (free.length === 2 ? inOrder(free)[1] : axes.short[0])
    return { columnAxis: guess ?? null, state: state?.array.name }
  }
  const columnAxis = unlessGiven(axes, wantsPair ? lastPair(axes) : null)
  const isLabelPerRecord = state !== undefined && shape[state.axis] > 4
  const rest = free.filter((axis) => axis !== columnAxis)
  const isStateFirst =
    !state && shape[rest[0]] <= 3 && rest.length > 2 - Number(Math.max(...shape) > MOST_READOUTS)
  const isQubitFirst = shape[rest[0]] === expectation?.calibrations && rest.length === 2
  const stateAxis = isStateFirst && !isQubitFirst ? rest.shift() : undefined
  if (stateAxis !== undefined)
    notes.push(
      `Axis ${stateAxis} is read as the prepared state. If it runs over qubits, say so (--qubit axis${stateAxis}).`
    )
  return {
    columnAxis,
    state: state?.array.name ?? axisName(stateAxis),
    qubit: qubit?.array.name,
    record: axisName(isLabelPerRecord ? state.axis : rest.length > 1 ? inOrder(rest)[0] : undefined)
  }
}

/** I and Q of one shot are correlated through decay and preparation errors; shots of different states are not. */
function correlationAlong(source: Source, arrays: string[], axis: number, stateAxis: number): number {
  const { columns } = tableOf(source, { arrays, columnAxis: axis, period: null, block: null })
  const state = columns.find(({ name }) => name === axisName(stateAxis))?.values
  const [first, second] = columns.filter(({ derived }) => !derived)
  if (!state) return 0
  const within = (value: number): number =>
    correlationScore(
      first.values.filter((_, row) => state[row] === value),
      second.values.filter((_, row) => state[row] === value)
    )
  return Math.max(within(0), within(1))
}

function stateAndQuadratureAxes(
  source: Source,
  { shape, short }: Axes,
  { mapping, notes }: Draft
): AxisRoles {
  const [state, pair] = shape[short[1]] === 2 ? short : [short[1], short[0]]
  const usual = { columnAxis: pair, state: axisName(state) }
  if (shape[state] !== 2) return usual
  const evidence = correlationAlong(source, mapping.arrays, pair, state)
  const against = correlationAlong(source, mapping.arrays, state, pair)
  if (against > 5 && against > 2 * evidence) return { columnAxis: state, state: axisName(pair) }
  if (evidence > 5) return usual
  if (pair - state === 2) {
    notes.push(`Axis ${state} is read as the state, and axis ${pair} as I and Q.`)
    return usual
  }
  throw new OpenQuestion(
    `The array has shape (${shape.join(', ')}), and either short axis could be the state. Say which axis holds I and Q (--column-axis ${pair}) or the state (--state axis${state}).`
  )
}

function calibrationAxes(source: Source, axes: Axes, draft: Draft): AxisRoles {
  const { shape, short, hasQuadratures, hasStates } = axes
  const known = { state: axes.state?.array.name, qubit: axes.qubit?.array.name }
  const needsState = !hasStates && draft.choices.stateColumn === undefined && draft.choices.plusPeak == null
  const stateLike = (list: number[]): number[] => list.filter((axis) => shape[axis] <= 3)
  if (shape.length === 2 && !hasQuadratures && axes.columnAxis !== null) {
    const isTable = shape[short[0]] <= (axes.isBits ? 3 : MOST_TABLE_COLUMNS)
    return { ...known, columnAxis: unlessGiven(axes, isTable ? short[0] : null) }
  }
  const isOpen = axes.columnAxis === undefined && needsState && !hasQuadratures && lastPair(axes) !== null
  if (isOpen && short.length === 2 && stateLike(short).length === 2)
    return { ...known, ...stateAndQuadratureAxes(source, axes, draft) }
  const isOnlyPair = needsState && stateLike(short).length === 1 && lastPair(axes) !== shape.length - 1
  const columnAxis = unlessGiven(axes, hasQuadratures || isOnlyPair ? null : lastPair(axes))
  const rest = short.filter((axis) => axis !== columnAxis)
  const candidates = needsState ? stateLike(rest) : []
  if (candidates.length > 1) {
    throw new OpenQuestion(
      `The array has shape (${shape.join(', ')}), and the state could lie along ${candidates.map(axisName).join(' or ')}. Say which (--state axis${candidates[0]}).`
    )
  }
  const others = rest.filter((axis) => axis !== candidates[0])
  const isLabelled = candidates.length === 1 || hasStates
  const mayBeQubits = isLabelled && !axes.isBits && others.length > 0 && draft.choices.qubit === undefined
  if (mayBeQubits && (known.qubit || others.length > 1))
    draft.notes.push(
      `The shots along ${others.map(axisName).join(' and ')} are pooled. To pick some, filter them (--where axis${others[0]}=0).`
    )
  else if (mayBeQubits) {
    known.qubit = axisName(others[0])
    draft.notes.push(
      `Axis ${others[0]} is read as the qubit. If it only repeats the shots, pool it (--qubit none).`
    )
  }
  return { ...known, columnAxis, state: known.state ?? axisName(candidates[0]) }
}

/** Which axis of an n-dimensional array is what. Axes that the user or the file's coordinates name keep their part. */
export function guessAxes(source: Source, draft: Draft): AxisRoles {
  const all = draft.mapping.arrays.map((name) => findArray(source, name) ?? source.arrays[0])
  const rank = all.reduce((most, array) => Math.max(most, squeezed(array).length), 1)
  if (rank === 1) return { columnAxis: null }
  const axes = studyAxes(all, rank, draft)
  const wantsPair = !axes.hasQuadratures && draft.expectation?.signalNames.length === 2
  if (draft.purpose === 'estimation') return sweepAxes(axes, wantsPair, draft)
  return draft.purpose === 'records'
    ? recordAxes(axes, wantsPair, draft)
    : calibrationAxes(source, axes, draft)
}
