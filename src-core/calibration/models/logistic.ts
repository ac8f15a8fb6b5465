import { logistic, softPlus } from '../../numerics/elementary'
import { minimise } from '../../numerics/optimise'
import type { BinnedShots } from '../cells'
import { PSEUDO_COUNT } from './background'
import { empiricalModel, tableOf } from './empirical'
import type { Model, TableParameters } from './model'

// For a signal that is meant to be a log-likelihood ratio already, as the optimal filter's is. Its peaks can be
// spikes that no smooth density follows, so the ratio is fitted directly and the pooled shots give the shape.

/** A straight line in u, levelled off at each end by the shots that behave like the other state. */
function ratioAt([slope, shift, logitMinus, logitPlus]: number[]): (u: number) => number {
  const [minus, plus] = [logistic(logitMinus), logistic(logitPlus)]
  return (u) => {
    const share = logistic(slope * u + shift)
    return Math.log((share * (1 - plus) + (1 - share) * plus) / (share * minus + (1 - share) * (1 - minus)))
  }
}

function costOf({ axis: { u, counts }, totals }: BinnedShots): (link: number[]) => number {
  const priorRatio = Math.log(totals[1] / totals[0])
  return (link) => {
    const ratio = ratioAt(link)
    let cost =
      PSEUDO_COUNT * (softPlus(-link[2]) + softPlus(-link[3]) + softPlus(link[2]) + softPlus(link[3]))
    for (let cell = 0; cell < u.length; cell++) {
      const odds = ratio(u[cell]) + priorRatio
      cost += (counts[0][cell] + counts[1][cell]) * softPlus(odds) - counts[1][cell] * odds
    }
    // States that never overlap would drive the slope without end.
    return cost + Math.log1p(link[0] ** 2) / 2
  }
}

export const logisticModel: Model<TableParameters> = {
  name: 'logistic',
  role: 'baseline',
  isAlone: true,
  refusal: ({ dimensions }) => (dimensions === 2 ? 'it is for one value a shot' : null),
  isPlausible: () => false,
  fit(input) {
    const { shots, frame, near } = input
    const slope = 12 / Math.max(3, frame.separation)
    const start = near?.link ?? [slope, 0, -6, -6]
    const fitFrom = (from: number[]): number[] =>
      minimise(costOf(shots), from, [slope / 2, 1, 1, 1], 0.01).point
    return { ...tableOf(input, 0.2), link: near ? fitFrom(start) : fitFrom(fitFrom(start)) }
  },
  logDensities(parameters, frame) {
    const [separate, ratio] = [empiricalModel.logDensities(parameters, frame), ratioAt(parameters.link ?? [])]
    return (u, v, out) => {
      separate(u, v, out)
      const [pooled, llr] = [out[0] + softPlus(out[1] - out[0]), ratio(u)]
      out[0] = pooled - softPlus(llr)
      out[1] = pooled - softPlus(-llr)
    }
  },
  estimates: () => []
}
