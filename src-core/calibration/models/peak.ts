import { normalQuantile } from '../../numerics/special'
import { peakDistribution } from '../../readout/peak-distribution'
import { narrowestSpread, type Frame } from '../frame'
import type { AxisDensities } from './background'
import { mirrorable, type Family } from './family'
import type { Values } from './likelihood'
import { parametricModel } from './parametric'

const NODES_PER_SIGMA = 4
const REACH = 9
/** Far from both levels the density is a smooth plateau, however small the noise. */
const PLATEAU_NODES = 40
const STARTING_SHAPES = [
  { bins: 1.4, binTime: 1 },
  { bins: 5, binTime: 0.3 },
  { bins: 30, binTime: 0.05 }
]

function snr({ gain, noise, binTime }: Values): number {
  return (gain / noise) ** 2 / binTime
}

/** The same noise rides on both levels, so their peaks have similar widths, and neither is cut off. */
function looksLikePeaks(frame: Frame): boolean {
  const narrowest = narrowestSpread(frame)
  const isSmooth = !frame.binary && frame.step < narrowest / 2 && frame.clipped < 0.05
  return frame.dimensions === 1 && isSmooth && Math.max(frame.spread.minus, frame.spread.plus) < 8 * narrowest
}

/** The logarithms are nearly parabolic, so a cubic through a few cached nodes is exact enough and far cheaper. */
function interpolated(logsAt: (z: number) => number[], spacing: number): AxisDensities {
  const nodes = new Map<number, number[]>()
  const node = (index: number): number[] => {
    let logs = nodes.get(index)
    if (!logs) nodes.set(index, (logs = logsAt(index * spacing)))
    return logs
  }
  return (z, out) => {
    const index = Math.floor(z / spacing)
    const t = z / spacing - index
    const a = node(index - 1)
    const b = node(index)
    const c = node(index + 1)
    const d = node(index + 2)
    for (let s = 0; s < 2; s++) {
      const cubic = 2 * a[s] - 5 * b[s] + 4 * c[s] - d[s] + t * (3 * (b[s] - c[s]) + d[s] - a[s])
      out[s] = Math.exp(b[s] + 0.5 * t * (c[s] - a[s] + t * cubic))
    }
  }
}

export const peakFamily: Family = {
  name: 'peak',
  role: 'physical',
  isPlausible: looksLikePeaks,
  parameters: [
    { key: 'baseline', label: 'Baseline', scale: 'position' },
    { key: 'gain', label: 'Gain (half the pulse height)', scale: 'width', min: 0.01, max: 200 },
    { key: 'noise', label: 'Noise in one bin', scale: 'width', min: 0.1, max: 50 },
    {
      key: 'binTime',
      label: 'Bin time over pulse width',
      scale: 'positive',
      min: 0.002,
      max: 8,
      typical: 0.3
    },
    { key: 'bins', label: 'Bin count', scale: 'positive', min: 1, max: 5000, typical: 5 },
    { key: 'pulseRatio', label: 'Pulse ratio', scale: 'positive', min: 0.1, max: 40, typical: 4 }
  ],
  transitions: [],
  // A pulse that starts too late to be seen looks just like a preparation error.
  ridge: 'pulseRatio',
  starts({ separation, spread }) {
    // The state with the pulse is the broader one.
    const mirrored = Number(spread.minus > spread.plus)
    return STARTING_SHAPES.map(({ bins, binTime }) => {
      const noise = Math.min(spread.minus, spread.plus) * bins ** 0.22
      const shift = noise * normalQuantile(0.5 ** (1 / bins))
      const gain = Math.max(0.05, (separation / 2) * (1 + binTime) + shift / 4)
      return {
        baseline: (mirrored ? 1 : -1) * (separation / 2 + shift),
        gain,
        noise,
        binTime,
        bins,
        pulseRatio: 4,
        mirrored
      }
    })
  },
  densities(values) {
    const { baseline, gain, noise, binTime, bins, pulseRatio, mirrored } = values
    const distribution = peakDistribution({ snr: snr(values), pulseRatio, binTime, bins })
    const height = (2 * gain) / noise
    const found = new Float64Array(2)
    const logOf = (density: number): number => Math.log(Math.max(density / gain, 1e-60))
    const logsAt = (z: number): number[] => {
      distribution.densities(-1 + z * distribution.sigma, found)
      return [logOf(found[0]), logOf(found[1])]
    }
    const nearLevels = interpolated(logsAt, 1 / NODES_PER_SIGMA)
    const between = interpolated(logsAt, Math.max(1 / NODES_PER_SIGMA, height / PLATEAU_NODES))
    const margin = REACH + (2 * height) / PLATEAU_NODES
    return mirrorable((u, out) => {
      const z = ((mirrored ? -1 : 1) * (u - baseline)) / noise
      if (z < -REACH || z > height + REACH) out.fill(0)
      else if (z > margin && z < height - margin) between(z, out)
      else nearLevels(z, out)
    }, mirrored)
  },
  snr
}

export const peakModel = parametricModel(peakFamily)
