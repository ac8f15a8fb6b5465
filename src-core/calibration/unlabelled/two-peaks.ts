import type { Sample } from '../../shots/sample'
import { InputError } from '../../errors'
import { minBy, times } from '../../numerics/arrays'
import { Random } from '../../numerics/random'
import { logistic } from '../../numerics/elementary'
import { perState, type Pair } from '../../values'
import { bulkLlr } from '../bulk-llr'
import { ALL_FOLDS, binShots, type BinnedShots } from '../cells'
import { intoFolds } from '../folds'
import { frameOf, fromFrame, type Frame } from '../frame'
import { fitSharedMixture } from '../models/expectation-maximisation'
import { gaussianModel } from '../models/gaussian'
import { inFrame, withRandomBlobs } from '../models/mixture'
import type { ComponentParameters } from '../models/model'
import { labelAtRandom } from './labels'

const STARTS = 8
/** The log-likelihood that a second peak must add. */
const SECOND_PEAK_GAIN = 12
export const SMALLEST_PEAK = 20

export function onePeak(): InputError {
  return new InputError(
    'The shots have no state labels and show only one peak. Import shots prepared in each of the two states.'
  )
}

export function binAll(samples: Sample[], frame: Frame, seed: number): BinnedShots {
  return binShots(
    samples.map((sample) => intoFolds(sample, new Random(seed))),
    frame
  )(ALL_FOLDS)
}

/** Splits the shots between their two peaks, with + at the end that the user named. */
export function splitPeaks(sample: Sample, plusPeak: 'high' | 'low', seed: number): Pair<Sample> {
  const frame = frameOf({ minus: sample, plus: sample })
  if (frame.binary) {
    throw new InputError(
      'The signal takes only two values, so the data is already thresholded and has no soft information. Import the analog signal instead.'
    )
  }
  const shots = binAll([sample], frame, seed)
  const settings = { ...inFrame(frame), tail: 0, priorShots: 2, iterations: 200, tolerance: 0.01 }
  const fitWith = (size: number, start: number): ReturnType<typeof fitSharedMixture> => {
    const blobs = withRandomBlobs(
      [{ centre: [0, 0], covariance: [1, 0, 1] }],
      size,
      shots.space,
      new Random(seed, start)
    )
    return fitSharedMixture(shots.space, blobs, settings)
  }
  const { blobs, weights, logLikelihood } = minBy(
    times(STARTS, (start) => fitWith(2, start)),
    (fit) => -fit.logLikelihood
  )
  if (
    logLikelihood - fitWith(1, 0).logLikelihood < SECOND_PEAK_GAIN ||
    Math.min(weights[0][0], weights[0][1]) * shots.totals[0] < SMALLEST_PEAK
  ) {
    throw onePeak()
  }
  const [first, second] = blobs.map(({ centre }) => fromFrame(frame, ...centre))
  const [alongI, alongQ] = [second[0] - first[0], second[1] - first[1]]
  const secondIsHigher = (Math.abs(alongI) >= 0.1 * Math.abs(alongQ) ? alongI : alongQ) > 0
  const order = secondIsHigher === (plusPeak === 'high') ? [0, 1] : [1, 0]
  const parameters: ComponentParameters = {
    form: 'components',
    components: order.map((k, own) => ({
      ...blobs[k],
      tail: 0,
      weight: perState((_, row) => Number(row === own))
    })),
    outliers: { minus: 1e-6, plus: 1e-6 }
  }
  const prior = Math.log(weights[0][order[1]] / weights[0][order[0]])
  const llr = bulkLlr(gaussianModel.logDensities(parameters, frame), frame, sample.x.length)
  return labelAtRandom(sample, frame, (u, v) => logistic(prior + llr(u, v)), new Random(seed, 200))
}
