import { likely } from '../proposal'
import { sum } from '../../numerics/arrays'
import { findColumn } from '../column'
import { signalGroups } from '../mapping'
import { isCounts } from '../shape'
import type { Check } from './check'

const STRETCHES = 8
const FEWEST_BINS = 40
/** Of what a stretch would hold if all were alike. A readout's histogram has far less in its tails. */
const LEAST_SHARE = 0.6

function isFlat(positions: Float64Array, counts: Float64Array): boolean {
  const last = positions.reduce((most, position) => (position > most ? position : most), 0)
  if (last < FEWEST_BINS) return false
  const totals = new Float64Array(STRETCHES)
  counts.forEach(
    (count, row) => (totals[Math.floor((STRETCHES * positions[row]) / (last + 1))] += count || 0)
  )
  return Math.min(...totals) > (LEAST_SHARE * sum(totals)) / STRETCHES
}

/** Photon counts beside the number of their shot pass for a histogram, but have neither a peak nor tails. */
export const flatHistogram: Check = ({ mapping, choices, tables: [{ columns }] }) => {
  if (mapping.content !== 'histogram' || choices.content || choices.bins) return []
  const flat = signalGroups(mapping).find((group) => {
    const [positions, counts] = group.map((name) => findColumn(columns, name)?.values)
    return group.length === 2 && positions && counts && isCounts(positions) && isFlat(positions, counts)
  })
  if (!flat) return []
  const message = `"${flat[1]}" is read as a histogram over "${flat[0]}", but has neither a peak nor tails. Say whether the rows are shots or bins.`
  return [{ message, hint: { content: null }, remedies: [likely({ content: 'shots' })] }]
}
