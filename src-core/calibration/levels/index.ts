import { sum } from '../../numerics/arrays'
import { binomialInterval, spanning } from '../../numerics/intervals'
import { FEWEST_SHOTS } from '../../shots/calibration-data'
import { shotCount, thinned } from '../../shots/sample'
import { designEffectFor } from '../../tuned-factors'
import type { Interval } from '../../values'
import type { Fit } from '../cross-validation'
import { countsInRegions, type Profile } from '../diagnostics/profile'
import type { ComponentParameters } from '../models/model'
import { cloudOf, type Cloud } from '../plane'
import { levelDensities } from './densities'
import { assignedCounts, evidenceOf, type Evidence } from './evidence'

const MOST_SHOTS = 200_000

/** What a calibration with a third prepared state knows of the levels 0, 1 and 2. */
export interface Levels {
  mixture: ComponentParameters
  /** For each prepared level, its shots under fits that never saw them. */
  heldOut: Evidence[]
  /** For each prepared level, how many of its shots the saved fit assigns to each level. */
  assigned: number[][]
  /** The third state's shots in the regions of the calibration's profile. */
  profile: number[]
  cloud: Cloud | null
}

/** Null without a third state, or without the mixture model that describes it. */
export function levelsOf({ folds, models, frame }: Fit, profile: Profile): Levels | null {
  const mixture = models.find(({ model }) => model === 'mixture')?.parameters
  const third = folds?.samples[2]
  if (!third || !folds.mixtures || mixture?.form !== 'components' || shotCount(third) < FEWEST_SHOTS)
    return null
  const densities = folds.mixtures.map((each) => levelDensities(each as ComponentParameters, frame))
  const saved = levelDensities(mixture, frame)
  return {
    mixture,
    heldOut: folds.samples.map((all) => {
      const sample = thinned(all, MOST_SHOTS)
      const stride = all.x.length / sample.x.length
      return evidenceOf(sample, (shot) => densities[all.fold[Math.floor(shot * stride + 1e-9)]])
    }),
    assigned: folds.samples.map((all) => assignedCounts(evidenceOf(thinned(all, MOST_SHOTS), () => saved))),
    profile: countsInRegions(third, frame, profile),
    cloud: third.y && cloudOf(third)
  }
}

/**
 * A row for each prepared level: the share of its held-out shots for which each level is the likeliest. The saved
 * boundaries lie a little apart from the folds', so each interval also spans what those give.
 */
export function assignmentMatrix({ heldOut, assigned }: Levels): Interval[][] {
  return heldOut.map((evidence, prepared) => {
    const shots = sum(evidence.counts)
    const effect = designEffectFor(shots)
    const shareOf = (count: number): Interval => binomialInterval(count / effect, shots / effect)
    return assignedCounts(evidence).map((count, read) =>
      spanning(shareOf(count), [shareOf(assigned[prepared][read])])
    )
  })
}
