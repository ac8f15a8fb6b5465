import { normalDensity } from '../../numerics/elementary'
import { quickExp } from '../../numerics/quick'
import { quickNormalCdf } from '../../numerics/special'
import { coarsestStep, narrowestSpread } from '../frame'
import type { AxisDensities } from './background'
import { mirrorable, type Family } from './family'
import type { Values } from './likelihood'
import { parametricModel } from './parametric'

/** Φ(b) − Φ(a) for a < b, without cancellation in the upper tail. */
function normalBetween(a: number, b: number): number {
  return a > 0 ? quickNormalCdf(-a) - quickNormalCdf(-b) : quickNormalCdf(b) - quickNormalCdf(a)
}

/**
 * A shot that decays after a fraction f of the window lands at that fraction of the way from the
 * ground to the excited mean. f is exponential, and its convolution with the noise has a closed form.
 */
export function decayDensities(values: Values, leastSigma = 0): AxisDensities {
  const { meanMinus, meanPlus, decayRate, mirrored } = values
  const [sigmaMinus, sigmaPlus] = [values.sigmaMinus, values.sigmaPlus].map((each) =>
    Math.max(each, leastSigma)
  )
  const [ground, excited] = mirrored ? [meanPlus, meanMinus] : [meanMinus, meanPlus]
  const [groundSigma, excitedSigma] = mirrored ? [sigmaPlus, sigmaMinus] : [sigmaMinus, sigmaPlus]
  const sigma = Math.hypot(sigmaMinus, sigmaPlus) / Math.SQRT2
  const direction = excited >= ground ? 1 : -1
  const length = Math.max(Math.abs(excited - ground) / sigma, 0.2 * decayRate, 1e-6)
  const slope = decayRate / length
  const survival = Math.exp(-decayRate)
  return mirrorable((u, out) => {
    const z = (direction * (u - ground)) / sigma
    const isNear = decayRate > 0 && z > -30 && z < length + 30
    const decayed = isNear
      ? (slope / sigma) * quickExp(slope * (slope / 2 - z)) * normalBetween(slope - z, length + slope - z)
      : 0
    out[0] = normalDensity((u - ground) / groundSigma) / groundSigma
    out[1] = (survival * normalDensity((u - excited) / excitedSigma)) / excitedSigma + decayed
  }, mirrored)
}

export const decayFamily: Family = {
  name: 'decay',
  role: 'physical',
  isPlausible: (frame) => !frame.binary && frame.step < 1.5 * narrowestSpread(frame),
  parameters: [
    { key: 'meanMinus', label: 'Mean of −', scale: 'position' },
    { key: 'meanPlus', label: 'Mean of +', scale: 'position' },
    { key: 'sigmaMinus', label: 'σ of −', scale: 'width', min: 0.002 },
    { key: 'sigmaPlus', label: 'σ of +', scale: 'width', min: 0.002 },
    { key: 'decayRate', label: 'Integration time over T₁', scale: 'share', max: 3 }
  ],
  transitions: ['decayRate'],
  starts: ({ separation, spread }) =>
    [0, 1].map((mirrored) => ({
      meanMinus: -separation / 2 - 0.01,
      meanPlus: separation / 2 + 0.01,
      sigmaMinus: spread.minus,
      sigmaPlus: spread.plus,
      decayRate: 0.03,
      mirrored
    })),
  // A narrower peak would collapse on one value of a lattice, and sum to more than one there.
  densities: (values, frame) => decayDensities(values, coarsestStep(frame) / 2),
  snr: ({ meanMinus, meanPlus, sigmaMinus, sigmaPlus }) =>
    ((meanPlus - meanMinus) / (sigmaMinus + sigmaPlus)) ** 2
}

export const decayModel = parametricModel(decayFamily)
