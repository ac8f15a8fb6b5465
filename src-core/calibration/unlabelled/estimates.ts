import { Z95 } from '../../numerics/elementary'
import { STATES, type Pair } from '../../values'
import type { Frame } from '../frame'
import type { FamilyParameter } from '../models/family'
import { meritsOf } from '../models/family-estimates'
import type { Values } from '../models/likelihood'
import type { Estimate } from '../models/model'
import { estimateOf, STATE_KEY } from '../models/signal-units'
import type { Explanations } from './allowed'

/** The standard error that a figure would have even with labels. The rival solutions do not push that to its limits. */
function labelledError({ key, scale }: FamilyParameter, best: Values, shots: Pair<number>): number {
  if (key === 'snr' || key === 'overlapError') return 0
  const state = key.endsWith('Minus') ? 'minus' : 'plus'
  const count = key === 'decayError' ? 2 * shots.plus : shots[state]
  if (scale === 'share') return Math.sqrt((best[key] + 1 / count) / count)
  // The variance of a photon count is its mean.
  const sigma = best[`sigma${STATE_KEY[state]}`] ?? Math.sqrt(best[key])
  return sigma / Math.sqrt(scale === 'width' ? 2 * count : count)
}

/**
 * The preferred solution's figures, spanning every allowed solution of its family. Only the family's own model gets
 * rates and figures of merit; the others get their peaks. `frame` is that of the solutions.
 */
export function spannedEstimates(
  { preferred, allowed }: Explanations,
  shots: Pair<number>,
  frame: Frame
): Estimate[] {
  const { figures } = preferred.mixture.search
  if (!figures) return []
  const { family, valuesAt, reportedAt } = figures
  const rates = family.parameters.filter(({ key }) => family.transitions.includes(key))
  const peaks = STATES.flatMap((state) =>
    family.parameters.filter((each) => each.key.endsWith(STATE_KEY[state]) && !rates.includes(each))
  )
  const merits = preferred.variant.model === family.name ? meritsOf(family, frame) : []
  const solutions = [preferred, ...allowed]
    .filter(({ mixture }) => mixture === preferred.mixture)
    .map(({ values }): Values => {
      const own = valuesAt(values)
      return {
        ...own,
        ...Object.fromEntries(merits.map(({ key, of }) => [key, Math.max(0, of(own))])),
        ...reportedAt?.(values)
      }
    })
  return (merits.length > 0 ? [...peaks, ...rates, ...merits] : peaks).map((figure) => {
    const { key, label, scale } = figure
    const values = solutions.map((each) => each[key])
    const margin = Z95 * labelledError(figure, solutions[0], shots)
    const least = scale === 'position' ? -Infinity : 0
    const low = Math.max(Math.min(...values) - margin, least)
    return estimateOf(key, label, scale, { value: values[0], low, high: Math.max(...values) + margin }, frame)
  })
}
