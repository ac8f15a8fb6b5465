import { calibrate } from '../../src-core/calibration/calibrate'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { shotsSample } from '../../src-core/shots/sample'
import { perState } from '../../src-core/values'
import { simulateDecayShot } from './shot-physics'

/** A transmon's readout in noise widths, before the chain turns it by `angle` and scales it by `gain`. */
export const USUAL = {
  separation: 4.5,
  centre: [3, 1],
  angle: 0.6,
  gain: 1,
  noiseAcross: 1,
  decayRate: 0.03,
  preparation: 0.01,
  leakage: 0,
  shots: 3000
}

/** Simulated calibration shots of a readout that differs from the usual one as given. */
export function runShots(differences, seed) {
  const { separation, centre, angle, gain, noiseAcross, decayRate, preparation, leakage, shots } = {
    ...USUAL,
    ...differences
  }
  const random = new Random(seed)
  const physics = {
    mean: { minus: -separation / 2, plus: separation / 2 },
    sigma: 1,
    decayRate,
    preparationError: { minus: 0.005, plus: preparation }
  }
  const [cos, sin] = [gain * Math.cos(angle), gain * Math.sin(angle)]
  return perState((state) => {
    const points = times(shots, () => {
      const isLeaked = state === 'plus' && random.uniform() < leakage
      const along = isLeaked ? 0.8 * separation + random.normal() : simulateDecayShot(physics, state, random)
      const [u, v] = [centre[0] + along, centre[1] + noiseAcross * random.normal() + (isLeaked ? 4.5 : 0)]
      return [cos * u - sin * v, sin * u + cos * v]
    })
    return shotsSample(...[0, 1].map((axis) => points.map((point) => point[axis])))
  })
}

export function calibrated(samples, signal = { names: ['I', 'Q'], unit: 'mV' }) {
  return calibrate({ signal, samples, skipped: 0 }, { model: 'auto', seed: 1 })
}
