// ⟨σz⟩ of an experiment with the calibration's readout.
import { InputError } from '../../src-core/errors'
import { estimate } from '../../src-core/analyses/estimate/estimate'
import { DEFAULT_ESTIMATE } from '../../src-core/estimation/settings'
import { Random } from '../../src-core/numerics/random'
import { mixOf, recorded } from './experiment'
import { between, logBetween } from './readouts'

function estimated(sample, calibration, removePreparationError) {
  try {
    return estimate([{ key: null, sample }], null, calibration, {
      ...DEFAULT_ESTIMATE,
      removePreparationError
    }).groups[0]
  } catch (error) {
    if (error instanceof InputError) return {}
    throw error
  }
}

export function estimateChecks(experiment, calibration) {
  const random = new Random(experiment.seed, 7002)
  const nearEnd = (2 * random.below(2) - 1) * (1 - logBetween(random, 0.005, 0.1))
  const s = random.uniform() < 0.3 ? nearEnd : between(random, -1, 1)
  const shots = Math.round(logBetween(random, 20, 30_000))
  const sampleOf = (states) => recorded(experiment, mixOf(states, (1 + s) / 2), shots, random)
  const relative = estimated(sampleOf(experiment.prepared), calibration, false)
  const absolute = experiment.isLabelled && estimated(sampleOf(experiment.readout.parts), calibration, true)
  return {
    's, thresholded average': [relative.thresholdedAverage ?? null, s],
    's, soft average': [relative.softAverage ?? null, s],
    's, soft-decoded': [relative.softDecoded ?? null, s],
    's, preparation error removed': [absolute.softDecoded ?? null, absolute ? s : undefined]
  }
}
