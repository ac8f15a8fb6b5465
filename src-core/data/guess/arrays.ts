import { InputError } from '../../errors'
import { minBy } from '../../numerics/arrays'
import { squeezed, type NamedArray, type Source } from '../source'
import { findArray, tableOf } from '../table'
import { OpenQuestion, type Draft } from './draft'
import { quadraturePairs, stateVariants } from './names'
import { correlationScore } from './shape'

const MOST_TABLE_COLUMNS = 64
const MOST_READOUTS = 1000

function folderOf({ name }: NamedArray): string {
  return name.slice(0, name.lastIndexOf('/') + 1)
}

/** The largest array, its like beside it or under another state's or qubit's name, and its coordinates. */
export function guessArrays(source: Source): string[] {
  if (source.lineMap) return []
  const numeric = source.arrays.filter(({ labels, values }) => !labels && values.length > 0)
  if (numeric.length === 0) throw new InputError(`${source.name} holds no numeric array.`)
  const main = minBy(numeric, ({ values, columns }) => -values.length * (columns ? 1e3 : 1))
  const shape = squeezed(main)
  const names = source.arrays.map(({ name }) => name)
  const withoutDigits = (array: NamedArray): string => folderOf(array).replace(/\d+/g, '')
  const stateNamed = stateVariants(names.slice(0, 500), false).flat()
  return source.arrays
    .filter((array) => {
      const own = squeezed(array)
      const isStateNamed = stateNamed.includes(array.name) && stateNamed.includes(main.name)
      if (withoutDigits(array) !== withoutDigits(main) && !isStateNamed) return false
      if (own.length < shape.length) return own.length === 1 && shape.includes(own[0])
      const isSimilar =
        array.values.length * (isStateNamed ? 100 : 2) >= main.values.length && array.values.length > 1
      return (
        own.length === shape.length &&
        (array === main || (isSimilar && (own.length < 3 || isStateNamed || own.join() === shape.join())))
      )
    })
    .map(({ name }) => name)
}

export interface AxisRoles {
  columnAxis: number | null
  state?: number
  qubit?: number
  record?: number
}

/** I and Q of one shot are correlated through decay and preparation errors; shots of different states are not. */
function correlationAlong(source: Source, arrays: string[], axis: number, stateAxis: number): number {
  const { columns } = tableOf(source, { arrays, columnAxis: axis, period: null, block: null })
  const state = columns.find(({ name }) => name === `axis${stateAxis}`)?.values
  const [first, second] = columns.filter(({ derived }) => !derived)
  if (!state) return 0
  return Math.max(
    ...[0, 1].map((value) =>
      correlationScore(
        first.values.filter((_, row) => state[row] === value),
        second.values.filter((_, row) => state[row] === value)
      )
    )
  )
}

function stateAndQuadratureAxes(
  source: Source,
  arrays: string[],
  shape: number[],
  [first, second]: number[],
  notes: string[]
): AxisRoles {
  const usual =
    shape[second] === 2 ? { columnAxis: second, state: first } : { columnAxis: first, state: second }
  const evidence = correlationAlong(source, arrays, usual.columnAxis, usual.state)
  const against =
    shape[usual.state] === 2 ? correlationAlong(source, arrays, usual.state, usual.columnAxis) : 0
  if (against > 5 && against > 2 * evidence) return { columnAxis: usual.state, state: usual.columnAxis }
  if (evidence > 5) return usual
  if (second - first === 2) {
    notes.push(`Axis ${usual.state} is read as the state, and axis ${usual.columnAxis} as I and Q.`)
    return usual
  }
  throw new OpenQuestion(
    `The array has shape (${shape.join(', ')}), and either short axis could be the state. Say which axis holds I and Q (--column-axis ${usual.columnAxis}) or the state (--state axis${usual.state}).`
  )
}

/** Which axis of an n-dimensional array is what. Columns that the user named by axis keep their part. */
export function guessAxes(
  source: Source,
  { purpose, choices, expectation, mapping, notes }: Draft
): AxisRoles {
  const all = mapping.arrays.map((name) => findArray(source, name) ?? source.arrays[0])
  const rank = Math.max(1, ...all.map((array) => squeezed(array).length))
  if (rank === 1) return { columnAxis: null }
  const arrays = all.filter((array) => squeezed(array).length === rank)
  const shape = squeezed(arrays[0])
  const names = arrays.map(({ name }) => name)
  const hasQuadratures = arrays[0].imaginary !== undefined || quadraturePairs(names).length > 0
  const hasStates =
    stateVariants(names, true).length > 0 || choices.fileStates !== undefined || choices.period != null
  const spoken = [
    choices.stateColumn,
    choices.qubit,
    choices.record,
    choices.by,
    ...(choices.where ?? [])
  ].join(' ')
  const longest = shape.lastIndexOf(Math.max(...shape))
  const free = shape
    .map((_, axis) => axis)
    .filter((axis) => !spoken.includes(`axis${axis}`) && axis !== choices.columnAxis)
  const short = free.filter((axis) => axis !== longest)
  const lastPair = short.findLast((axis) => shape[axis] === 2) ?? null
  const chosen = (guess: number | null): number | null =>
    choices.columnAxis === undefined ? guess : choices.columnAxis

  if (arrays[0].columns) return { columnAxis: chosen(shape.lastIndexOf(arrays[0].columns.length)) }
  const wantsPair = !hasQuadratures && expectation?.signalNames.length === 2
  if (purpose === 'estimation')
    return {
      columnAxis: chosen(
        wantsPair ? lastPair : rank === 2 && shape[short[0]] <= 3 && short[0] === 1 ? 1 : null
      )
    }
  if (purpose === 'records') {
    if (rank === 2) return { columnAxis: chosen(shape[1] <= MOST_READOUTS ? 1 : 0) }
    const columnAxis = chosen(wantsPair ? lastPair : null)
    const rest = free.filter((axis) => axis !== columnAxis)
    const state =
      rest[0] !== longest && shape[rest[0]] <= 3 && shape[longest] > MOST_READOUTS ? rest.shift() : undefined
    return { columnAxis, state, record: rest.length > 1 ? rest[0] : undefined }
  }

  const needsState = !hasStates && choices.stateColumn === undefined && choices.plusPeak == null
  const stateLike = (axes: number[]): number[] => axes.filter((axis) => shape[axis] <= 3)
  if (rank === 2 && !hasQuadratures)
    return { columnAxis: chosen(shape[short[0]] <= MOST_TABLE_COLUMNS ? short[0] : null) }
  if (rank === 3 && needsState && !hasQuadratures && stateLike(short).length === 2 && lastPair !== null) {
    return stateAndQuadratureAxes(source, mapping.arrays, shape, short, notes)
  }
  const isOnlyPair = needsState && stateLike(short).length === 1 && lastPair !== rank - 1
  const columnAxis = chosen(hasQuadratures || isOnlyPair ? null : lastPair)
  const rest = short.filter((axis) => axis !== columnAxis)
  const candidates = needsState ? stateLike(rest) : []
  if (candidates.length > 1) {
    throw new OpenQuestion(
      `The array has shape (${shape.join(', ')}), and the state could lie along ${candidates.map((axis) => `axis${axis}`).join(' or ')}. Say which (--state axis${candidates[0]}).`
    )
  }
  const others = rest.filter((axis) => axis !== candidates[0])
  const isLabelled = candidates.length === 1 || choices.stateColumn != null || hasStates
  return {
    columnAxis,
    state: candidates[0],
    qubit: isLabelled && others.length === 1 ? others[0] : undefined
  }
}
