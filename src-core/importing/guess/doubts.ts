import { sum } from '../../numerics/arrays'
import { minimise } from '../../numerics/optimise'
import { tallyValues, type Column } from '../column'
import { squeezed, type NamedArray } from '../source'
import { findArray } from '../table'
import { parseCondition, rowsMeeting } from '../where'
import { columnNamed, columnsOf, OpenQuestion, type Draft } from './draft'
import { isNamed, NAMES } from './names'
import { dependsOn, isCounts, spread } from './shape'

// Signs in the numbers that a complete mapping does not read the file as it was meant.

const FEWEST_A_SIDE = 100
/** Prepared states that never overlap leave a gap which this many shots from each side do not close. */
const NEAR_THE_CUT = 10
const MOST_SETTINGS = 200

/** Each of the two labels' shots, as lists of I and of Q. */
function shotsByLabel(state: Column, signal: Column[]): Float64Array[][] {
  const [labels, x, y = new Float64Array(x.length)] = [state, ...signal].map(({ values }) => spread(values))
  return [true, false].map((isFirst) => {
    const belongs = (_: number, row: number): boolean =>
      (labels[row] === labels[0]) === isFirst && Number.isFinite(labels[row] + x[row] + y[row])
    return [x.filter(belongs), y.filter(belongs)]
  })
}

/** Whether a straight cut parts the two labels' shots without error, though they crowd up to it. */
function isCutApart(sides: Float64Array[][], step: number): boolean {
  const [dx, dy] = [0, 1].map(
    (part) => sum(sides[1][part]) / sides[1][part].length - sum(sides[0][part]) / sides[0][part].length
  )
  const distance = Math.hypot(dx, dy)
  /** Positions along the line between the means, tilted by a slope, and counted towards each side's own. */
  const depths = (slope: number): Float64Array[] => {
    const [alongX, alongY] = [(dx - slope * dy) / distance, (dy + slope * dx) / distance]
    return sides.map(([x, y], side) => x.map((value, i) => (2 * side - 1) * (value * alongX + y[i] * alongY)))
  }
  const overlap = (slope: number): number =>
    -sum(depths(slope).map((side) => side.reduce((least, depth) => Math.min(least, depth))))
  // No tilt undoes an overlap as wide as the peaks are apart.
  if (!(overlap(0) < distance)) return false
  const { point, value } = minimise(([slope]) => overlap(slope), [0], [0.1])
  const span = sum(depths(point[0]).map((side) => side.sort()[NEAR_THE_CUT - 1]))
  return value <= 0 && span - step < distance / 10
}

function looksAssigned(draft: Draft): boolean {
  const { content, stateColumn, signal, qubit, record } = draft.mapping
  const state = columnNamed(draft, stateColumn)
  const columns = (signal[0] ?? []).flatMap((name) => columnNamed(draft, name) ?? [])
  const isOneShotARow = draft.purpose === 'calibration' || (signal.length === 1 && !qubit && !record)
  if (content !== 'shots' || !state || state.derived || !isOneShotARow || columns.length === 0) return false
  if (columns.some(({ values }) => values.length !== state.values.length)) return false
  const sides = shotsByLabel(state, columns)
  return (
    sides.every(([x]) => x.length >= FEWEST_A_SIDE) && isCutApart(sides, Number(isCounts(columns[0].values)))
  )
}

/** A setting has a few values, each about equally often. A measured count has rare ones. */
function looksLikeSetting({ values }: Column): boolean {
  const counts = [...(tallyValues(spread(values), MOST_SETTINGS)?.values() ?? [])]
  return counts.length > 1 && Math.min(...counts) >= sum(counts) / counts.length / 5
}

/** A column that the mapping leaves out, though the signal changes with it, tells apart qubits or settings. */
function doubtPooling(draft: Draft): void {
  const { mapping, purpose, tables } = draft
  const named = (names: (string | null)[]): Column[] =>
    names.flatMap((name) => columnNamed(draft, name) ?? [])
  const keys = named([mapping.stateColumn, mapping.qubit, mapping.by])
  const signals = named([...mapping.signal, ...Object.values(mapping.stateColumns).flat()].flat())
  const used = [...keys, ...signals, ...named(mapping.where.map((text) => parseCondition(text).column))]
  const spare = columnsOf(draft).filter(
    (column) =>
      !column.derived &&
      !used.includes(column) &&
      !isNamed(column, NAMES.verdict) &&
      column.values.length === tables[0].rows &&
      looksLikeSetting(column)
  )
  if (spare.length === 0) return
  const kept = rowsMeeting(tables[0], mapping.where)
  const [isKept, ...keyValues] = [Float64Array.from(kept ?? []), ...keys.map(({ values }) => values)].map(
    spread
  )
  const cells = spread(spare[0].values).map((_, row) =>
    isKept[row] === 0 ? NaN : sum(keyValues.map((values, i) => values[row] * Math.PI ** i))
  )
  const pooled = spare.find(({ values }) =>
    signals.slice(0, 4).some((signal) => dependsOn(spread(signal.values), spread(values), cells))
  )
  if (!pooled) return
  const name = /^[\w/.-]+$/.test(pooled.name) ? pooled.name : `"${pooled.name}"`
  const remedy =
    purpose === 'estimation' && mapping.by === null
      ? `For a sweep, group by it (--by ${name}).`
      : purpose === 'calibration' && mapping.qubit === null
        ? `To fit each on its own, name it as the qubit (--qubit ${name}).`
        : `To keep one, filter the rows (--where ${name}=VALUE).`
  draft.doubts.push(
    `The signal changes with "${pooled.name}", but the shots of all its values are pooled. ${remedy}`
  )
}

/** Shots would be as large along the array's edges as inside it. */
function looksLikeImage(array: NamedArray): boolean {
  const [rows, width, further] = squeezed(array)
  const { values } = array
  if (further || !(Math.min(rows, width) >= 10) || !isCounts(values)) return false
  const onEdge = values.filter((_, i) => i < width || i >= values.length - width || (i + 1) % width <= 1)
  return sum(values) > 100 && sum(onEdge) / onEdge.length < (0.05 * sum(values)) / values.length
}

export function refuseImages({ mapping, choices, purpose, tables: [{ source }] }: Draft): void {
  if (purpose !== 'calibration' || choices.content) return
  const image = mapping.arrays.flatMap((name) => findArray(source, name) ?? []).find(looksLikeImage)
  if (image) {
    throw new OpenQuestion(
      `"${image.name}" looks like a histogram over I and Q, which Softshot cannot fit. Import the shots, or a histogram of their projection. If it holds something else, say what (--content shots or histogram).`
    )
  }
}

export function noteDoubts(draft: Draft): void {
  const { purpose, mapping, doubts } = draft
  if (looksAssigned(draft)) {
    doubts.push(
      `"${mapping.stateColumn}" changes exactly where the signal crosses a threshold, so it looks like the assigned state. Errors can only be counted against the prepared state (--state).`
    )
  } else if (purpose !== 'records' && mapping.content === 'shots' && mapping.period === null)
    doubtPooling(draft)
}
