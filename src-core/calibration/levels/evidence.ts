import { times } from '../../numerics/arrays'
import type { Sample } from '../../shots/sample'
import { LEVELS, likeliestLevel, type LevelDensities } from './densities'

// What a shot says of three levels is its likeliest level, and how far each other one is behind. Those
// are rounded to cells, so that a calibration's shots and an experiment's are counted in just the same way.

const STEP = 0.5
const STEPS = 24
export const EVIDENCE_CELLS = LEVELS.length * STEPS * STEPS

/** The cells that hold shots, and how many. */
export interface Evidence {
  cells: number[]
  counts: number[]
}

function cellOf(logs: Float64Array): number {
  const best = likeliestLevel(logs)
  const behind = (by: number): number =>
    Math.min(STEPS - 1, Math.floor((logs[best] - logs[(best + by) % 3]) / STEP) || 0)
  return (best * STEPS + behind(1)) * STEPS + behind(2)
}

export function levelOfCell(cell: number): number {
  return Math.floor(cell / (STEPS * STEPS))
}

/** The likelihood of each level, over that of the likeliest. */
export function likelihoodsOfCell(cell: number): number[] {
  const behind = [-0.5, Math.floor(cell / STEPS) % STEPS, cell % STEPS]
  return LEVELS.map((level) => Math.exp(-STEP * (behind[(level - levelOfCell(cell) + 3) % 3] + 0.5)))
}

/** `densitiesFor` gives those that judge each shot, so that a fold can have its own. */
export function evidenceOf(
  { x, y, weight }: Sample,
  densitiesFor: (shot: number) => LevelDensities
): Evidence {
  const [counts, logs] = [new Float64Array(EVIDENCE_CELLS), new Float64Array(3)]
  for (let i = 0; i < x.length; i++) {
    densitiesFor(i)(x[i], y ? y[i] : 0, logs)
    counts[cellOf(logs)] += weight ? weight[i] : 1
  }
  const cells = times(EVIDENCE_CELLS, Number).filter((cell) => counts[cell] > 0)
  return { cells, counts: cells.map((cell) => counts[cell]) }
}

/** The shots that are assigned to each level. */
export function assignedCounts({ cells, counts }: Evidence): number[] {
  const assigned = [0, 0, 0]
  cells.forEach((cell, i) => (assigned[levelOfCell(cell)] += counts[i]))
  return assigned
}
