import { sum } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import { FEWEST_SHOTS } from '../../shots/calibration-data'
import { shotCount, thinned } from '../../shots/sample'
import type { Interval } from '../../values'
import type { Fit } from '../cross-validation'
import { countsInRegions, type Profile } from '../diagnostics/profile'
import { designEffectFor } from '../held-out'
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
  return {
    mixture,
    heldOut: folds.samples.map((all) => {
      const sample = thinned(all, MOST_SHOTS)
      const stride = all.x.length / sample.x.length
      return evidenceOf(sample, (shot) => densities[all.fold[Math.floor(shot * stride + 1e-9)]])
    }),
    profile: countsInRegions(third, frame, profile),
    cloud: third.y && cloudOf(third)
  }
}

/** A row for each prepared level: the share of its held-out shots for which each level is the likeliest. */
export function assignmentMatrix({ heldOut }: Levels): Interval[][] {
  return heldOut.map((evidence) => {
    const shots = sum(evidence.counts)
    const effect = designEffectFor(shots)
    return assignedCounts(evidence).map((count) => binomialInterval(count / effect, shots / effect))
  })
}
