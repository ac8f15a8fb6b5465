import { minBy } from '../../numerics/arrays'
import { pick } from '../../shots/sample'
import type { Mapping } from '../mapping'
import { OpenQuestion } from '../question'
import { correlationScore, ROWS_TO_JUDGE } from '../shape'
import type { Source } from '../source'
import { findArray, MOST_SPREAD_COLUMNS, tableOf } from '../table'
import { axisName, studyAxes, type Axes } from './axis-facts'
import type { Draft } from './draft'
import type { Files } from './files'
import { holdsLongRecords } from './record-axis'

const MOST_TABLE_COLUMNS = 64
const MOST_READOUTS = 1000

/** The axis that becomes columns, and the columns that stand for the other axes. */
export interface AxisRoles {
  columnAxis: number | null
  state?: string
  qubit?: string
  record?: string
}

function shapeText({ shape, all }: Pick<Axes, 'shape' | 'all'>): string {
  return shape.map((length, axis) => (all.includes(axis) ? length : 'time')).join(', ')
}

function lastPair({ shape, short }: Axes): number | null {
  return short.findLast((axis) => shape[axis] === 2) ?? null
}

function unlessGiven({ columnAxis }: Axes, guess: number | null): number | null {
  return columnAxis === undefined ? guess : columnAxis
}

function sweepAxes(axes: Axes, wantsPair: boolean): AxisRoles {
  const { shape, all, short, hasQuadratures } = axes
  const isTable = all.length === 2 && !hasQuadratures && shape[short[0]] <= 4
  return {
    columnAxis: unlessGiven(axes, isTable ? short[0] : wantsPair ? lastPair(axes) : null),
    qubit: axes.qubit?.array.name
  }
}

/** The qubits of joint shots have an array each, or lie along an axis: one as long as the list of calibrations, else the last. */
function jointAxes(axes: Axes, wantsPair: boolean, { expectation, choices }: Draft): AxisRoles {
  const { shape, short, arrays, main, hasQuadratures } = axes
  const columnAxis = unlessGiven(axes, wantsPair && (expectation || short.length > 1) ? lastPair(axes) : null)
  const rest = short.filter((axis) => axis !== columnAxis)
  const hasArrayEach =
    arrays > (hasQuadratures && !main.imaginary ? 2 : 1) || (choices.signal?.length ?? 0) > 1
  const axis =
    rest.find((each) => shape[each] === expectation?.calibrations) ??
    minBy(rest.toReversed(), (each) => shape[each])
  return { columnAxis, qubit: axes.qubit?.array.name ?? (hasArrayEach ? undefined : axisName(axis)) }
}

function recordAxes(axes: Axes, wantsPair: boolean, { expectation, notes }: Draft): AxisRoles {
  const { shape, free, state, qubit } = axes
  /** Records come first, unless the first axis is shorter and no long records, or as long as the list of calibrations. */
  const inOrder = ([first, second]: number[]): number[] => {
    const calibrations = expectation?.calibrations ?? 1
    const isTurned =
      shape[second] !== calibrations &&
      (shape[first] === calibrations ||
        (shape[second] > MOST_TABLE_COLUMNS &&
          shape[second] > shape[first] &&
          !holdsLongRecords(axes, first, second)))
    if (isTurned)
      notes.push({ message: `Axis ${second} is read as the records, and axis ${first} as their outcomes.` })
    return isTurned ? [second, first] : [first, second]
  }
  const asState = (axis: number | undefined): string | undefined => {
    if (axis !== undefined)
      notes.push({
        message: `Axis ${axis} is read as the prepared state. If it runs over qubits, say so.`,
        hint: { qubit: `axis${axis}` }
      })
    return axisName(axis)
  }
  if (axes.all.length === 2) {
    const pair = wantsPair && expectation?.traces ? lastPair(axes) : null
    // Traces of (2, shots) for one calibration are laid out as those that it was made from.
    const isByState = expectation?.traces && expectation.calibrations === 1 && !state && pair === null
    if (isByState && axes.columnAxis === undefined && free.length === 2 && shape[free[0]] === 2)
      return { columnAxis: null, state: asState(free[0]) }
    const guess =
      axes.columnAxis !== undefined
        ? axes.columnAxis
        : (qubit?.axis ?? pair ?? (free.length === 2 ? inOrder(free)[1] : axes.short[0]) ?? null)
    // So many outcomes are read a row each, not as columns.
    if (guess !== null && shape[guess] > MOST_SPREAD_COLUMNS)
      return {
        columnAxis: null,
        state: state?.array.name,
        record: axisName(axes.all.find((axis) => axis !== guess))
      }
    return { columnAxis: guess, state: state?.array.name }
  }
  const columnAxis = unlessGiven(axes, wantsPair ? lastPair(axes) : null)
  const isLabelPerRecord = state !== undefined && shape[state.axis] > 4
  const rest = free.filter((axis) => axis !== columnAxis)
  const isStateFirst =
    !state && shape[rest[0]] <= 3 && rest.length > 2 - Number(Math.max(...shape) > MOST_READOUTS)
  const isQubitFirst = shape[rest[0]] === expectation?.calibrations && rest.length === 2
  const guessedState = asState(isStateFirst && !isQubitFirst ? rest.shift() : undefined)
  return {
    columnAxis,
    state: state?.array.name ?? guessedState,
    qubit: qubit?.array.name,
    record: axisName(isLabelPerRecord ? state.axis : rest.length > 1 ? inOrder(rest)[0] : undefined)
  }
}

/** I and Q of one shot are correlated through decay and preparation errors; shots of different states are not. */
function correlationAlong(
  source: Source,
  { arrays: chosen, timeAxis }: Mapping,
  axis: number,
  stateAxis: number
): number {
  const arrays = chosen.filter((name) => findArray(source, name))
  const { columns } = tableOf(source, { arrays, timeAxis, columnAxis: axis, period: null, block: null })
  const state = columns.find(({ name }) => name === axisName(stateAxis))?.values
  const [first, second] = columns.filter(({ derived }) => !derived)
  if (!state) return 0
  const within = (value: number): number => {
    const rows: number[] = []
    for (let row = 0; row < state.length && rows.length < ROWS_TO_JUDGE; row++)
      if (state[row] === value) rows.push(row)
    const { x, y } = pick({ x: first.values, y: second.values, weight: null, width: null }, rows)
    return correlationScore(x, y as Float64Array)
  }
  return Math.max(within(0), within(1))
}

function stateAndQuadratureAxes(
  files: Files,
  { shape, short, all }: Axes,
  { mapping, notes }: Draft
): AxisRoles {
  const [state, pair] = shape[short[1]] === 2 ? short : [short[1], short[0]]
  const usual = { columnAxis: pair, state: axisName(state) }
  if (shape[state] !== 2) return usual
  const { arrays, timeAxis, interleaved } = mapping
  const [evidence, against] = files.remembered(
    ['correlations', arrays, timeAxis, interleaved, pair, state],
    () => {
      const { source } = files.prepared(0, mapping)
      return [correlationAlong(source, mapping, pair, state), correlationAlong(source, mapping, state, pair)]
    }
  )
  if (against > 5 && against > 2 * evidence) return { columnAxis: state, state: axisName(pair) }
  if (evidence > 5) return usual
  if (all.indexOf(pair) - all.indexOf(state) === 2) {
    notes.push({ message: `Axis ${state} is read as the state, and axis ${pair} as I and Q.` })
    return usual
  }
  throw new OpenQuestion(
    `The array has shape (${shapeText({ shape, all })}), and either short axis could be the state. Say which axis holds I and Q or the state.`,
    { columnAxis: pair, stateColumn: `axis${state}` }
  )
}

function calibrationAxes(files: Files, axes: Axes, draft: Draft): AxisRoles {
  const { shape, short, hasQuadratures, hasStates } = axes
  const known = { state: axes.state?.array.name, qubit: axes.qubit?.array.name }
  const needsState = !hasStates && draft.choices.stateColumn === undefined && draft.choices.plusPeak == null
  const stateLike = (list: number[]): number[] => list.filter((axis) => shape[axis] <= 3)
  if (axes.all.length === 2 && !hasQuadratures && axes.columnAxis !== null) {
    const isTable = shape[short[0]] <= (axes.isBits ? 3 : MOST_TABLE_COLUMNS)
    return { ...known, columnAxis: unlessGiven(axes, isTable ? short[0] : null) }
  }
  const isOpen = axes.columnAxis === undefined && needsState && !hasQuadratures && lastPair(axes) !== null
  if (isOpen && short.length === 2 && stateLike(short).length === 2)
    return { ...known, ...stateAndQuadratureAxes(files, axes, draft) }
  const isOnlyPair = needsState && stateLike(short).length === 1 && lastPair(axes) !== axes.all.at(-1)
  const columnAxis = unlessGiven(axes, hasQuadratures || isOnlyPair ? null : lastPair(axes))
  const rest = short.filter((axis) => axis !== columnAxis)
  const candidates = needsState ? stateLike(rest) : []
  if (candidates.length > 1) {
    throw new OpenQuestion(
      `The array has shape (${shapeText(axes)}), and the state could lie along ${candidates.map(axisName).join(' or ')}. Say which.`,
      { stateColumn: `axis${candidates[0]}` }
    )
  }
  if (isOpen && shape[candidates[0]] === 2)
    draft.notes.push({
      message: `Axis ${candidates[0]} is read as the state${columnAxis === null ? '' : `, and axis ${columnAxis} as I and Q`}.`
    })
  const others = rest.filter((axis) => axis !== candidates[0])
  const isLabelled = candidates.length === 1 || hasStates
  const mayBeQubits = isLabelled && !axes.isBits && draft.choices.qubit === undefined
  if (mayBeQubits && others.length === 1) known.qubit ??= axisName(others[0])
  return { ...known, columnAxis, state: known.state ?? axisName(candidates[0]) }
}

/** Which axis of an n-dimensional array is what. Axes that the user or the file's coordinates name keep their part. */
export function guessAxes(files: Files, draft: Draft): AxisRoles {
  if (draft.choices.axes) return { columnAxis: draft.choices.columnAxis ?? null }
  const prepared = files.prepared(0, draft.mapping)
  const axes = studyAxes(prepared, draft.choices, files.sources)
  if (!axes) return { columnAxis: null }
  const wantsPair = !axes.hasQuadratures && draft.expectation?.signalNames.length !== 1
  if (draft.mapping.joint) return jointAxes(axes, wantsPair, draft)
  if (draft.purpose === 'estimation') return sweepAxes(axes, wantsPair)
  return draft.purpose === 'records'
    ? recordAxes(axes, wantsPair, draft)
    : calibrationAxes(files, axes, draft)
}
