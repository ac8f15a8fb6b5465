import type { LogDensities } from '../../readout/readout'
import { PHYSICAL_RIVALS } from '../../tuned-factors'
import { perState, type Interval, type Pair, type State } from '../../values'
import type { Merit, RankedModel } from '../calibration'
import type { BinnedShots } from '../cells'
import type { Fit } from '../cross-validation'
import { isMisfit, type Goodness } from '../diagnostics/histogram'
import { leakageOf } from '../diagnostics/leakage'
import { scoredShots } from '../held-out'
import { modelNamed } from '../models'
import { decayFamily } from '../models/decay'
import { estimatesSpanning, familyEstimates } from '../models/family-estimates'
import type { Values } from '../models/likelihood'
import type { Estimate } from '../models/model'
import { spaceNodes } from '../models/nodes'
import { freeParameters } from '../models/parametric'
import {
  allowingForLag,
  asUpward,
  excessChiSquare,
  spanning,
  widenedForMisfit,
  withBoundedPreparation,
  withKey,
  withUndetermined
} from './allowances'
import { blobLeakage, isMadeOfBlobs, joinedLeakage, thirdStateLeakage } from './blob-leakage'
import { decayVariants } from './decay-variants'
import { leastDensityRatios } from './density-ratio'
import { extendedLogDensities } from './extended-decay'

const { allowedLoss, equalChiSquare } = PHYSICAL_RIVALS
/** Above this many decays in a window, a peak signal whose pulse comes late or not at all looks like decay. */
const FAST_DECAY = 0.2

type GoodnessOf = (densities: LogDensities) => Goodness

interface Description {
  estimates: Estimate[]
  goodness: Goodness
  leakage: Pair<Interval> | null
  /** The state that the decay model's transitions leave. */
  leaves?: State
}

/** The decay model's figures, from the variant that the shots call for, spanning the others that they allow. */
function describedByDecay(
  fit: Fit,
  binned: BinnedShots,
  ranked: RankedModel,
  values: Values,
  goodnessOf: GoodnessOf
): Description {
  const { frame, models } = fit
  const shots = perState((_, row) => binned.totals[row])
  const nodes = spaceNodes(binned, frame)
  const variants = decayVariants(values, nodes, frame)
  const { best, blobs, hasBlob, hasTails } = variants
  const parameters = freeParameters(decayFamily)
  const isExtended = hasBlob || hasTails
  const allowed = blobs.filter(({ logLikelihood }) => logLikelihood > best.logLikelihood - allowedLoss)
  const estimates = spanning(
    isExtended
      ? familyEstimates(decayFamily, parameters, best.problem, best.values, frame)
      : ranked.estimates,
    allowed.length > 0 ? [estimatesSpanning(decayFamily, parameters, allowed, frame)] : []
  )
  const goodness = isExtended ? goodnessOf(extendedLogDensities(best.values, frame)) : ranked.goodness

  const mixture = models.find(({ model }) => model === 'mixture')
  const isSupported =
    mixture &&
    !isMisfit(goodness) &&
    isMadeOfBlobs(
      variants,
      modelNamed('mixture').logDensities(mixture.parameters, frame),
      nodes,
      frame.dimensions
    )
  const inBlob = (): Pair<Interval> => blobLeakage(variants, hasBlob ? allowed : blobs, shots)
  const third = fit.folds?.samples[2]
  const described = { estimates, goodness, leaves: best.values.mirrored ? 'minus' : 'plus' } as const
  if (isSupported && !third) return { ...described, leakage: inBlob() }
  const ofMixture = leakageOf(fit, shots)
  if (!ofMixture) return { ...described, leakage: null }
  const inBlobs = {
    atThird: third ? thirdStateLeakage(variants, third, frame) : null,
    clear: hasBlob ? inBlob() : null
  }
  return { ...described, leakage: joinedLeakage(ofMixture, inBlobs, Boolean(isSupported)) }
}

/** Each model defines its own SNR, so another's counts only where the shots lean to it, or the two imitate each other. */
function rivalOf(own: Description, others: RankedModel[]): RankedModel | undefined {
  const decay = withKey(own.estimates, 'decayRate')
  const snr = withKey(own.estimates, 'snr')
  const isFast = decay && snr && decay.value > FAST_DECAY && snr.high < 2 * snr.low
  return others.find(
    ({ model, goodness }) =>
      goodness.chiSquare <
      own.goodness.chiSquare + (model === 'peak' && isFast ? equalChiSquare : -equalChiSquare)
  )
}

/**
 * The physical model's figures for labelled shots, with intervals that span rival models and allow for misfit. They
 * replace its estimates in the ranking. The densities are left as they are.
 */
export function physicalFigures(
  fit: Fit,
  ranking: RankedModel[],
  observed: Pair<number[]>,
  goodnessOf: GoodnessOf
): { ranking: RankedModel[]; merit: Pick<Merit, 'leakage' | 'rivalModel'> } {
  const { binned, physicalModel, scores, members } = fit
  const ranked = ranking.find(({ model }) => model === physicalModel)
  const parameters = fit.models.find(({ model }) => model === physicalModel)?.parameters
  if (!binned || !ranked || parameters?.form !== 'named') return { ranking, merit: { leakage: null } }
  const own: Description =
    physicalModel === 'decay'
      ? describedByDecay(fit, binned, ranked, parameters.values, goodnessOf)
      : { ...ranked, leakage: null }

  // To ask for a physical model is to say what the readout is.
  const isAskedFor = members.length === 1 && members[0].model === physicalModel
  const others = ranking.filter(
    (each) => !isAskedFor && each !== ranked && modelNamed(each.model).role === 'physical'
  )
  const rival = rivalOf(own, others)
  const rivalEstimates = others
    .filter(({ goodness }) => goodness.chiSquare < own.goodness.chiSquare + equalChiSquare)
    .map((other) =>
      other.estimates.filter(
        ({ key }) =>
          key.startsWith('preparation') || (other === rival && ['snr', 'overlapError'].includes(key))
      )
    )
  const shots = scoredShots(scores)
  const excess = excessChiSquare(own.goodness)
  const spanned = spanning(widenedForMisfit(own.estimates, excess), rivalEstimates)
  // A pulse that starts too late to be seen looks just like a preparation error.
  const pulsed = physicalModel === 'peak' && (parameters.values.mirrored ? 'minus' : 'plus')
  const isDoubted = perState((state) => excess > 0 || state === pulsed)
  const bounded = withUndetermined(
    withBoundedPreparation(spanned, leastDensityRatios(observed, shots), shots, isDoubted)
  )
  const lagging = own.leaves ? allowingForLag(bounded, own.leaves) : bounded
  const estimates = own.leaves === 'minus' ? asUpward(lagging) : lagging
  return {
    ranking: ranking.map((each) => (each === ranked ? { ...each, estimates } : each)),
    merit: { leakage: own.leakage, ...(rival && { rivalModel: rival.model }) }
  }
}
