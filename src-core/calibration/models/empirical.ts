import { clamp, normalised, sum } from '../../numerics/arrays'
import { quickExp } from '../../numerics/quick'
import { otherState, perState } from '../../values'
import type { Cells } from '../cells'
import { isDiscrete, narrowestSpread, type Frame } from '../frame'
import { acrossSigmaOf, PSEUDO_COUNT, withBackground, withOffAxisShots } from './background'
import type { FitInput, Model, TableParameters } from './model'
import { shapeEstimates } from './signal-units'

const MOST_NODES = 1500
/** Where shots are sparse, a kernel widens until it spans this many of its state's. */
const NEIGHBOURS = 12

interface Grid {
  start: number
  step: number
  size: number
}

function gridFor(cells: Cells, frame: Frame): Grid {
  const [from, to] = frame.range
  if (isDiscrete(frame) && (to - from) / frame.step < MOST_NODES) {
    const inRange = cells.u.filter((u) => u >= from && u <= to)
    return {
      start: inRange[0],
      step: frame.step,
      size: Math.round((inRange[inRange.length - 1] - inRange[0]) / frame.step) + 1
    }
  }
  const step = Math.max(narrowestSpread(frame) / 8, (to - from) / MOST_NODES)
  return { start: from, step, size: Math.ceil((to - from) / step) + 1 }
}

function reachOfNeighbours(u: Float64Array, counts: Float64Array, cell: number): number {
  let [left, right, shots, reach] = [cell - 1, cell + 1, counts[cell], 0]
  while (shots < NEIGHBOURS && (left >= 0 || right < u.length)) {
    const next =
      right >= u.length || (left >= 0 && u[cell] - u[left] <= u[right] - u[cell]) ? left-- : right++
    shots += counts[next]
    reach = Math.abs(u[next] - u[cell])
  }
  return reach
}

/** Returns the smoothed counts on the grid; shots beyond the grid are left out. */
function smoothed({ u, uu, counts }: Cells, row: number, grid: Grid, bandwidth: number): number[] {
  const table = new Float64Array(grid.size)
  const kernel = new Float64Array(grid.size)
  for (let cell = 0; cell < u.length; cell++) {
    const count = counts[row][cell]
    const place = (u[cell] - grid.start) / grid.step
    if (count === 0 || place < -0.5 || place > grid.size - 0.5) continue
    const width =
      Math.max(
        bandwidth,
        2 * Math.sqrt(uu[cell]),
        Math.min(0.5 * reachOfNeighbours(u, counts[row], cell), 1.5)
      ) / grid.step
    const first = clamp(Math.round(place - 6 * width), 0, grid.size - 1)
    const last = clamp(Math.round(place + 6 * width), 0, grid.size - 1)
    let total = 0
    for (let node = first; node <= last; node++) {
      const z = (node - place) / width
      total += kernel[node] = quickExp(-0.5 * z * z) + 1e-200
    }
    for (let node = first; node <= last; node++) table[node] += count * (kernel[node] / total)
  }
  return Array.from(table)
}

/** Each state's histogram, smoothed over `reach` times the usual bandwidth. */
export function tableOf({ shots, frame }: FitInput<TableParameters>, reach: number): TableParameters {
  const grid = gridFor(shots.axis, frame)
  const leastBandwidth = grid.step === frame.step ? 0.01 * grid.step : 0.6 * grid.step
  const tables = perState((state, row) => {
    const bandwidth = frame.binary ? 0 : reach * frame.spread[state] * shots.totals[row] ** -0.2
    return smoothed(shots.axis, row, grid, Math.max(bandwidth, leastBandwidth))
  })
  const shapes = perState((state) => normalised(tables[state]))
  return {
    form: 'table',
    start: grid.start,
    step: grid.step,
    // One imaginary shot that looks like the other state bounds the LLR.
    density: perState((state) =>
      normalised(tables[state].map((count, i) => count + shapes[otherState(state)][i])).map(
        (share) => share / grid.step
      )
    ),
    acrossSigma: acrossSigmaOf(shots),
    outliers: perState((state, row) => {
      const nearAxis = sum(shots.axis.counts[row])
      return withOffAxisShots((nearAxis - sum(tables[state]) + PSEUDO_COUNT) / (nearAxis + 1), shots, row)
    })
  }
}

export const empiricalModel: Model<TableParameters> = {
  name: 'empirical',
  role: 'flexible',
  isPlausible: () => true,
  fit: (input) => tableOf(input, 0.9),
  logDensities({ start, step, density, outliers, acrossSigma }, frame) {
    const interpolate = (u: number, out: Float64Array): void => {
      const place = (u - start) / step
      const below = Math.floor(place)
      const share = place - below
      const isInside = below >= -1 && below < density.minus.length
      out[0] = isInside
        ? (1 - share) * (density.minus[below] ?? 0) + share * (density.minus[below + 1] ?? 0)
        : 0
      out[1] = isInside
        ? (1 - share) * (density.plus[below] ?? 0) + share * (density.plus[below + 1] ?? 0)
        : 0
    }
    return withBackground(interpolate, outliers, acrossSigma, frame)
  },
  estimates: ({ outliers }, shots, frame) => shapeEstimates(outliers, shots, frame)
}
