import { quantiles } from '../../numerics/arrays'
import { normalDensity } from '../../numerics/elementary'
import { gaussLegendre } from '../../numerics/quadrature'
import type { Frame } from '../frame'
import type { Grid } from './grid'
import { splitsOf, type Search } from './search'

/** In widths of the read noise. */
const REACH = 4.5
const NEAR_ZERO = gaussLegendre(2)

/** The density of a Poisson number of exponential gains, but for the shots with no photon. The series is Bessel's I₁. */
function multiplied(x: number, mean: number): number {
  const z = 2 * Math.sqrt(mean * x)
  if (z > 14) {
    const correction = 1 - 3 / (8 * z) - 15 / (128 * z * z) - 105 / (1024 * z * z * z)
    return Math.exp(z - mean - x) * Math.sqrt(mean / (2 * Math.PI * z * x)) * correction
  }
  let series = 0
  for (let k = 1, term = mean; term > 1e-10 * series; term *= (mean * x) / (k * ++k)) series += term
  return Math.exp(-mean - x) * series
}

function withReadNoise(x: number, mean: number, noise: number): number {
  if (x < -2 * REACH * noise) return 0
  const dark = (Math.exp(-mean) * normalDensity(x / noise)) / noise
  if (x > REACH * noise) {
    // Three Gauss–Hermite points.
    const side = Math.sqrt(3) * noise
    return dark + (multiplied(x - side, mean) + 4 * multiplied(x, mean) + multiplied(x + side, mean)) / 6
  }
  const length = Math.max(0, x + REACH * noise)
  let total = 0
  for (let i = 0; i < NEAR_ZERO.nodes.length; i++) {
    const at = length * NEAR_ZERO.nodes[i]
    total += NEAR_ZERO.weights[i] * multiplied(at, mean) * normalDensity((x - at) / noise)
  }
  return dark + (total * length) / noise
}

/** Photons multiplied by a random gain, as in an EMCCD. Both states have a long upper tail, and + is the brighter. */
export function cameraSearch(grid: Grid, frame: Frame): Search {
  const [lowest, low] = quantiles(grid.centres, grid.counts, [0.005, 0.08])
  return {
    variants: [
      {
        model: 'empirical',
        bounds: {
          offset: [frame.range[0] - 20, frame.range[1]],
          ...{ lnGain: [-5, 4], lnNoise: [-4, 0], rootMinus: [0.01, 4], rootGap: [0.05, 50] }
        }
      }
    ],
    starts: splitsOf(grid, [0.1, 0.5, 0.85]).flatMap(({ plusShare, mean, sigma }) =>
      [0.3, 1.5].map((dark) => {
        const offset = Math.min(dark < 1 ? mean.minus : low, low + (low - lowest))
        const bright = Math.max(mean.plus - offset, 0.1)
        const gain = Math.max(sigma.plus ** 2 / (2 * bright), (mean.minus - offset) / dark, 0.02)
        return {
          ...{ plusShare, offset, lnGain: Math.log(gain), lnNoise: Math.log(0.3) },
          rootMinus: Math.sqrt(dark),
          rootGap: Math.max(0.5, Math.sqrt(bright / gain) - Math.sqrt(dark))
        }
      })
    ),
    densitiesAt({ offset, lnGain, lnNoise, rootMinus, rootGap }) {
      const [gain, noise] = [Math.exp(lnGain), Math.exp(lnNoise)]
      return (u, out) => {
        out[0] = withReadNoise((u - offset) / gain, rootMinus ** 2, noise) / gain
        out[1] = withReadNoise((u - offset) / gain, (rootMinus + rootGap) ** 2, noise) / gain
      }
    },
    restraints: () => []
  }
}
