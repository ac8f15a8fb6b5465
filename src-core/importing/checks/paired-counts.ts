import { likely } from '../proposal'
import { momentsOf } from '../../numerics/moments'
import { thinned } from '../../shots/sample'
import { qubitGroups } from '../mapping'
import { quadraturePairs } from '../names'
import { channelsOf, samplesOf } from '../parts'
import { pairAsQubits } from '../recasting'
import { isCounts } from '../shape'
import type { Check } from './check'

/** A digitiser's whole numbers sit on an offset, or have both signs. Photon counts have a variance near their mean. */
function looksLikePhotons(values: Float64Array): boolean {
  if (!isCounts(values)) return false
  const { mean, variance } = momentsOf(
    [...values],
    Array.from(values, () => 1 / values.length)
  )
  return variance > mean / 2 && variance < 10 * mean
}

/** Two columns of photon counts are two detectors or two qubits, and no I and Q. */
export const pairedCounts: Check = ({ mapping, choices, purpose, parts }) => {
  const [group] = qubitGroups(mapping)
  const isGuessed = !choices.signal && !choices.stateColumns && quadraturePairs(group).length === 0
  if (purpose !== 'calibration' || !isGuessed || group.length !== 2 || parts.length === 0) return []
  if (!samplesOf(parts[0]).every((sample) => channelsOf(thinned(sample, 1000)).every(looksLikePhotons)))
    return []
  const message = `"${group[0]}" and "${group[1]}" are read as I and Q, but look like photon counts. If each is a qubit, name each as a signal of its own.`
  const remedies = mapping.labels === 'columns' ? [] : [likely(pairAsQubits(mapping))]
  return [{ message, hint: { signal: null }, remedies }]
}
