import type { FilterKind, OptimalFilter } from '../filter'
import { fitModel } from '../model/fit'
import { followerOf, likelihoodRatio } from '../model/ratio'
import { withRingDown } from '../model/ring-down'

/** The likelihood ratio of a hidden Markov model that is fitted to the traces. */
export const optimal: FilterKind<OptimalFilter> = {
  reducer: ({ model }) => likelihoodRatio(model),
  fit(batch) {
    const fitting = fitModel(batch)
    const model = withRingDown(fitting.model, fitting.batch)
    return { filter: { name: 'optimal', window: [0, batch.length], model }, follow: followerOf(model) }
  }
}
