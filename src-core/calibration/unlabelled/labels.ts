import { pick, type Sample } from '../../shots/sample'
import { clamp } from '../../numerics/arrays'
import type { Random } from '../../numerics/random'
import { perState, type Pair, type ShotFunction } from '../../values'
import { isListable, narrowestSpread, toU, toV, type Frame } from '../frame'
import type { Solution } from './solution'

const ACROSS_REACH = 8

/** A solution's chance of + at (u, v), from the nearest node of a fine table. */
export function tabulatedChance({ mixture, values }: Solution, frame: Frame): ShotFunction {
  const isPlane = frame.dimensions === 2
  const [from, to] = frame.range
  const wanted = Math.max(
    narrowestSpread(frame) / (isPlane ? 20 : 100),
    (to - from) / (isPlane ? 1000 : 5000)
  )
  const step = frame.counts && isListable(frame) ? frame.step : wanted
  // Counts must fall on nodes.
  const zero = toU(frame)(0, 0)
  const first = zero + step * Math.floor((from - zero) / step)
  const columns = Math.ceil((to - first) / step) + 1
  const rows = isPlane ? 8 * ACROSS_REACH + 1 : 1
  const chanceAt = mixture.plusChance(values)
  const table = new Float64Array(columns * rows).map((_, node) =>
    chanceAt(first + step * Math.floor(node / rows), isPlane ? (node % rows) / 4 - ACROSS_REACH : 0)
  )
  return (u, v) => {
    const column = clamp(Math.round((u - first) / step), 0, columns - 1)
    return table[column * rows + clamp(Math.round(4 * (v + ACROSS_REACH)), 0, rows - 1)]
  }
}

/** Labels each shot at random by its chance of +, which gives two samples that follow the states' densities. */
export function labelAtRandom(
  sample: Sample,
  frame: Frame,
  chanceAt: ShotFunction,
  random: Random
): Pair<Sample> {
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const { x, y, weight } = sample
  const plus = x.map((_, i) => {
    const q = y ? y[i] : 0
    return random.binomial(weight ? weight[i] : 1, chanceAt(uOf(x[i], q), vOf(x[i], q)))
  })
  if (weight)
    return {
      minus: { ...sample, weight: weight.map((count, i) => count - plus[i]) },
      plus: { ...sample, weight: plus }
    }
  return perState((_, row) =>
    pick(
      sample,
      new Uint32Array(x.length).map((_, i) => i).filter((i) => plus[i] === row)
    )
  )
}
