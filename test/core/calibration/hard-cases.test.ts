import { expect, it } from 'vitest'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { logLoss } from '../../../src-core/calibration/held-out'
import { truthOf } from '../../support/coverage'
import { logLossOf } from '../../support/llr-scores'
import * as sim from '../../support/simulate'

const sign = (state) => (state === 'plus' ? 1 : -1)
const FAULTY = { minus: 0.01, plus: 0.03 }

function banana(state, random) {
  const [angle, radius] = [0.4 * random.normal(), 20 + 2 * sign(state) + random.normal()]
  return [radius * Math.cos(angle), radius * Math.sin(angle)]
}

function electronMultiplied(state, random) {
  return Math.round(
    500 + 10 * random.normal() + 60 * random.gamma(random.poisson(state === 'plus' ? 8 : 0.3))
  )
}

// The last entry is the most that soft decoding's N = 3 error may be, as a share of thresholding's.
it.each([
  ['a very high SNR', sim.inPlane(sim.gaussian(100, FAULTY)), 3000, 1.02],
  ['a low SNR', sim.gaussian(0.3), 3000, 0.97],
  ['unequal numbers of shots', sim.inPlane(sim.decay()), { minus: 20_000, plus: 500 }, 0.9],
  ['a coarse digitiser', sim.mapped(sim.decay(), (x) => Math.round(x) + 128), 3000, 0.9],
  ['an IQ digitiser', sim.mapped(sim.inPlane(sim.decay()), (shot) => shot.map(Math.round)), 3000, 0.9],
  ['both peaks saturated', sim.mapped(sim.decay(), (x) => Math.max(-0.5, Math.min(x, 3))), 3000, 0.9],
  ['I saturated', sim.mapped(sim.inPlane(sim.decay()), ([i, q]) => [Math.min(i, 3.5), q]), 3000, 0.9],
  ['Cauchy noise', (state, random) => 3 * sign(state) + sim.studentNoise(random, 1), 3000, 0.9],
  ['elongated blobs', sim.mapped(sim.inPlane(sim.gaussian(), 30), ([x, y]) => [x + y, y - x]), 3000, 0.4],
  ['banana blobs', banana, 3000, 0.2],
  ['states that differ only in width', (state, random) => random.normal() * (3 + 2 * sign(state)), 3000, 0.4],
  ['an electron-multiplying camera', electronMultiplied, 3000, 0.5],
  [
    'sub-Poissonian counts below 1',
    (state, random) => random.binomial(3, 0.14 + 0.11 * sign(state)),
    3000,
    1.02
  ],
  ['+ prepared less than half the time', sim.gaussian(3, { minus: 0.02, plus: 0.6 }), 3000, 1.02]
])('is honest about simulated shots with %s', (_, source, shots, mostRatio) => {
  const calibration = sim.fit(sim.simulate(source, shots))
  const fresh = sim.simulate(source, 30_000, 2)
  const truth = truthOf(calibration, fresh)
  expect(truth.soft / truth.thresholded).toBeLessThan(mostRatio)
  expect(Math.abs(sim.missBy(calibration.error.mean, truth.single))).toBeLessThan(1.6)
  const trueLoss = logLossOf(sim.fittedLlrs(calibration, fresh))
  expect(Math.abs(sim.missBy(logLoss(calibration.scores), trueLoss))).toBeLessThan(1.6)
  // JSON cannot hold NaN or an infinity, so this finds any.
  expect(() => calibrationFromJson(calibrationToJson(calibration), 'hard.json')).not.toThrow()
})
