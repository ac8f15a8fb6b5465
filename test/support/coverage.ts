import { DEFAULT_COMPARE } from '../../src-core/analyses/compare/settings'
import { compareHeldOut } from '../../src-core/analyses/compare/held-out'
import { sum, times } from '../../src-core/numerics/arrays'
import { perState } from '../../src-core/values'
import { repetitionErrorOf } from './llr-scores'
import * as simulated from './simulate'

export const READOUTS = {
  gaussian: simulated.gaussian(),
  'decay-iq': simulated.inPlane(simulated.decay(), simulated.TRANSMON.sigma),
  counts: simulated.counts(),
  peak: simulated.peak(),
  'heavy-tails': (state, random) => (state === 'plus' ? 2 : -2) + simulated.studentNoise(random)
}

/** The N = 3 error of the likelihood ratio of bits that are wrong with these chances. */
function threeBitError({ minus, plus }) {
  const lessLikely = (ones) =>
    Math.min(minus ** ones * (1 - minus) ** (3 - ones), (1 - plus) ** ones * plus ** (3 - ones))
  return sum([1, 3, 3, 1].map((ways, ones) => ways * lessLikely(ones))) / 2
}

/** What a calibration's own threshold and LLRs achieve on fresh shots. */
export function truthOf(calibration, fresh) {
  const misread = perState((state) => simulated.misreadShare(calibration.threshold, fresh, state))
  return {
    single: (misread.minus + misread.plus) / 2,
    soft: repetitionErrorOf(simulated.fittedLlrs(calibration, fresh), 3),
    thresholded: threeBitError(misread)
  }
}

/** The share of calibrations whose intervals hold the truth, which is taken from many more fresh shots. */
export function coverageOf(source, shots, repeats) {
  const fresh = simulated.simulate(source, Math.max(200_000, 40 * shots), 0)
  const hits = times(repeats, (repeat) => {
    const calibration = simulated.fit(simulated.simulate(source, shots, 1 + repeat))
    const row = compareHeldOut(calibration, { ...DEFAULT_COMPARE, maxQubits: 3, target: 0.5 }).repetition[2]
    const intervals = { single: calibration.error.mean, ...row }
    return Object.entries(truthOf(calibration, fresh)).map(
      ([key, truth]) => intervals[key].low <= truth && truth <= intervals[key].high
    )
  })
  const [single, soft, thresholded] = times(3, (i) => hits.filter((hit) => hit[i]).length / repeats)
  return { single, soft, thresholded }
}
