import { dot } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import { gradientOf, type SmoothCost } from '../numerics/quasi-newton'
import { otherState, STATES, type Interval, type Pair } from '../values'
import { binChances, chainAt, type Chain } from './chain'
import type { OutcomeBins } from './outcome-bins'
import type { RecordBlocks } from './record-blocks'

/** The data that the hidden Markov model is fitted to. */
export interface ChainEvidence {
  /** Their symbols are the bins of each calibration in turn, each followed by one for a missing outcome. */
  records: RecordBlocks
  width: number
  bins: OutcomeBins[]
  /** As fitted to the shapes of the calibration's peaks; null if they do not determine it. */
  preparationError: Pair<Interval> | null
}

/** A pseudo-count for each kind of event. It is too small to move an interval, but keeps the search from stalling at zero. */
const PSEUDO_COUNT = 0.02
const SMALLEST = 1e-14

/** The calibration's estimate as a prior. It is Student's t and not normal, so that records can overrule a physical model that is wrong. */
function preparationCost(error: number, estimate: Interval | undefined): number {
  // Where nothing decides, the simpler chain is slightly preferred.
  if (!estimate) return error
  const centre = estimate.low > 0 ? estimate.value : 0
  const reach = error > centre ? estimate.high - centre : centre - estimate.low
  return 2.5 * Math.log1p(((Z95 * (error - centre)) / (reach + 1e-9)) ** 2 / 4)
}

function priorCost({ flips, during, plusShare, preparationError }: Chain, evidence: ChainEvidence): number {
  let cost = -PSEUDO_COUNT * Math.log(plusShare * (1 - plusShare) + SMALLEST)
  for (const state of STATES) {
    cost += preparationCost(preparationError[state], evidence.preparationError?.[state])
    cost += (during[state] - 0.5) ** 2
    for (const probability of [flips[state], preparationError[state], during[state] * (1 - during[state])])
      cost -= PSEUDO_COUNT * Math.log(probability + SMALLEST)
  }
  return cost
}

/** The transition probabilities of each symbol, and −ln L of the priors and the calibration's shots. */
function stepsAndCost(chain: Chain, evidence: ChainEvidence): { steps: number[]; cost: number } {
  const steps: number[] = []
  let cost = priorCost(chain, evidence)
  evidence.bins.forEach((bins, n) => {
    const { all, flipped } = binChances(chain, chain.steady[n], bins)
    // Flips that are given as zero must not make a record impossible.
    const push = (minus: number, up: number, down: number, plus: number): number =>
      steps.push(minus - up, up + SMALLEST * minus, down + SMALLEST * plus, plus - down)
    for (let bin = 0; bin < bins.size; bin++)
      push(all.minus[bin], flipped.minus[bin], flipped.plus[bin], all.plus[bin])
    push(1, chain.flips.minus, chain.flips.plus, 1)
    for (const state of STATES) {
      const [own, other, shots] = [all[state], all[otherState(state)], bins.observed[state]]
      const [error, steady] = [chain.preparationError[state], chain.steady[n][state]]
      let product = 1
      for (let bin = 0; bin < bins.size; bin++) {
        cost -= shots[bin] * Math.log(own[bin] + error * (other[bin] - own[bin]))
        product *= steady[bin]
      }
      cost -= PSEUDO_COUNT * Math.log(product)
    }
  })
  return { steps, cost }
}

/** −ln L of the records and the calibration's shots together, so that each interval holds the uncertainty of both. */
export function chainCost(evidence: ChainEvidence): SmoothCost {
  const { records, bins } = evidence
  return (point) => {
    const chain = chainAt(point, bins)
    const { steps, cost } = stepsAndCost(chain, evidence)
    return {
      value: cost - records.logLikelihood(steps, chain.plusShare),
      gradient() {
        const { bySteps, byShare } = records.derivatives(chain.plusShare)
        // This has the cost's gradient here, and needs no pass over the records.
        const tangent = (near: number[]): number => {
          const nearChain = chainAt(near, bins)
          const moved = stepsAndCost(nearChain, evidence)
          return moved.cost - dot(bySteps, moved.steps) - byShare * nearChain.plusShare
        }
        return gradientOf(tangent, point)
      }
    }
  }
}
