// Random decoding problems, and matchers that share nothing with Softshot's.
import { Random } from '../../src-core/numerics/random'

export const symptom = (detectors, observables = 0) => ({ detectors, observables })
export const error = (probability, ...parts) => ({ probability, parts })
export const modelOf = (detectors, errors) => ({ detectors, observables: 3, coordinates: [], errors })
export const weightOf = (p) => Math.log((1 - p) / p)

/**
 * The least weight of a set of edges, for every pattern of detectors and observables at once: entry
 * `pattern + (observables << detectors)`. Each edge is taken or left, so negative weights need no care.
 */
export function leastWeights(detectors, observables, edges) {
  let least = new Float64Array(2 ** (detectors + observables)).fill(Infinity)
  least[0] = 0
  for (const edge of edges) {
    const flips = edge.detectors.reduce(
      (all, detector) => all | (1 << detector),
      edge.observables << detectors
    )
    least = least.map((weight, pattern, before) => Math.min(weight, before[pattern ^ flips] + edge.weight))
  }
  return least
}

/** A lattice with some diagonals and holes, or a graph with no geometry. Its symptoms differ. */
export function randomSymptoms(random: Random, detectors, observables) {
  const width = 1 + random.below(Math.ceil(Math.sqrt(detectors)) + 1)
  const isLattice = random.below(3) > 0
  const boundaryShare = [0, 0.05, 0.3][random.below(3)]
  const found = new Map()
  const add = (...ends) => {
    if (ends.some((end) => end >= detectors) || (ends.length === 2 && ends[0] === ends[1])) return
    const made = symptom(
      ends.sort((a, b) => a - b),
      random.below(2 ** observables)
    )
    found.set(JSON.stringify(made), made)
  }
  for (let node = 0; node < detectors; node++) {
    if (random.uniform() < boundaryShare) add(node)
    for (const step of [1, width, width + 1])
      if (random.uniform() < 0.8) add(node, isLattice ? node + step : random.below(detectors))
  }
  return [...found.values()]
}

/**
 * The least weight that explains `fired`, in a graph whose edges span at most `span` detectors. It passes along the
 * detectors, and keeps the least weight for each pattern of parities on the next `span + 1`.
 */
export function leastWeightInBand(detectors, span, edges, fired) {
  let least = new Float64Array(2 << span).fill(Infinity)
  least[0] = 0
  for (let node = 0; node < detectors; node++) {
    for (const edge of edges) {
      if (edge.detectors[0] !== node) continue
      const flips = edge.detectors.reduce((all, detector) => all | (1 << (detector - node)), 0)
      for (let even = 0; even < least.length; even += 2) {
        const [without, within] = [least[even], least[even ^ flips]]
        least[even] = Math.min(without, within + edge.weight)
        least[even ^ flips] = Math.min(within, without + edge.weight)
      }
    }
    const parity = Number(fired.includes(node))
    const next = new Float64Array(least.length).fill(Infinity)
    for (let pattern = 0; pattern < 1 << span; pattern++) next[pattern] = least[2 * pattern + parity]
    least = next
  }
  return least[0]
}
