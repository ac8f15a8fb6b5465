import type { Calibration } from '../../../calibration/calibration'
import type { Levels } from '../../../calibration/levels'
import { LEVELS } from '../../../calibration/levels/densities'
import { levelOfCell, likelihoodsOfCell, type Evidence } from '../../../calibration/levels/evidence'
import { estimatedPreparationErrors } from '../../../calibration/preparation'
import { clamp, sum } from '../../../numerics/arrays'
import { Z95 } from '../../../numerics/elementary'
import { normalCdf, normalQuantile } from '../../../numerics/special'
import type { Interval } from '../../../values'
import { populationInterval, type MeanScore } from './interval'

interface Share {
  value: number
  variance: number
}

/** A row for each prepared level: its share of each other level. The diagonal is 0. */
export type Impurity = Share[][]

const NONE: Share = { value: 0, variance: 0 }
const ROUNDS = 4

function shareWhere({ cells, counts }: Evidence, isIn: (cell: number) => boolean): number {
  return sum(counts.filter((_, i) => isIn(cells[i]))) / sum(counts)
}

const quantileOf = (share: number): number => normalQuantile(clamp(share, 1e-9, 1 - 1e-9))

/**
 * The share of `level` among the shots prepared in `prepared`, over its share among its own. They are counted where the
 * surer half of that level's own shots lie, less those that Gaussian noise of the observed overlap would put there.
 */
function strayRatio(heldOut: Evidence[], prepared: number, level: number): Share {
  const [strays, own] = [heldOut[prepared], heldOut[level]]
  const oddsOf = (cell: number): number => {
    const likelihoods = likelihoodsOfCell(cell)
    return likelihoods[level] / likelihoods[prepared]
  }
  const falling = own.cells.map((cell, i) => [oddsOf(cell), own.counts[i]]).sort(([a], [b]) => b - a)
  let left = sum(own.counts) / 2
  const [cut] = falling.find(([, count]) => (left -= count) <= 0) ?? [Infinity]
  const isSure = (cell: number): boolean => oddsOf(cell) >= cut && levelOfCell(cell) === level
  const [found, expected] = [shareWhere(strays, isSure), shareWhere(own, isSure)]
  if (expected === 0) return NONE
  const depth = quantileOf(shareWhere(own, (cell) => oddsOf(cell) >= cut))
  const misread = shareWhere(strays, (cell) => oddsOf(cell) > 1)
  const missed = shareWhere(own, (cell) => oddsOf(cell) < 1)
  // The strays are among the misread shots, and must not pass for overlap.
  let value = 0
  for (let round = 0; round < ROUNDS; round++) {
    const tail = normalCdf(depth + quantileOf(misread - value) + quantileOf(missed))
    value = Math.max(0, found - tail) / expected
  }
  const variance = (found / sum(strays.counts) + (found * found) / expected / sum(own.counts)) / expected ** 2
  return { value: value > Z95 * Math.sqrt(variance) ? value : 0, variance }
}

/** Between 0 and 1 the physical model has the say, since it tells decay during the readout from a wrong preparation. */
export function impurityOf(calibration: Calibration, { heldOut }: Levels): Impurity {
  const errors = estimatedPreparationErrors(calibration)
  const ratios = LEVELS.map((prepared) =>
    LEVELS.map((level) => (level === prepared ? NONE : strayRatio(heldOut, prepared, level)))
  )
  const purity = ratios.map((row) => Math.max(0, 1 - sum(row.map(({ value }) => value))))
  return ratios.map((row, prepared) =>
    row.map(({ value, variance }, level) => {
      if (!errors || prepared + level !== 1) return { value: value * purity[level], variance }
      const own = prepared === 0 ? errors.minus : errors.plus
      return { value: own.value, variance: ((own.high - own.low) / (2 * Z95)) ** 2 }
    })
  )
}

/** How much each level's population changes once the prepared states count as the mixtures that they are. */
export function impurityShifts(impurity: Impurity, populations: number[]): number[] {
  return LEVELS.map((level) =>
    sum(
      LEVELS.map(
        (k) => populations[k] * impurity[k][level].value - populations[level] * impurity[level][k].value
      )
    )
  )
}

/** The populations of the pure levels. They start from the unbiased scores, since an estimate that stops at 0 hides the shift. */
export function withoutImpurity(impurity: Impurity, scores: MeanScore[]): Interval[] {
  const means = scores.map(({ mean }) => mean)
  const shifts = impurityShifts(impurity, means)
  return scores.map((score, level) => {
    const doubt = sum(
      LEVELS.map(
        (k) => means[k] ** 2 * impurity[k][level].variance + means[level] ** 2 * impurity[level][k].variance
      )
    )
    const mean = score.mean + shifts[level]
    return populationInterval({ ...score, mean, calibration: score.calibration + doubt }, clamp(mean, 0, 1))
  })
}
