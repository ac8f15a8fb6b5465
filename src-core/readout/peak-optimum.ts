import { requireInRange } from '../limits'
import { linearSpace, logSpace, minBy } from '../numerics/arrays'
import { minimise } from '../numerics/optimise'
import { peakDistribution, type PeakDistribution, type PeakShape } from './peak-distribution'

export interface PeakSettings extends PeakShape {
  threshold: number
}

function singleShotError(distribution: PeakDistribution, threshold: number): number {
  return (1 - distribution.cdfMinus(threshold) + distribution.cdfPlus(threshold)) / 2
}

function errorOf(settings: PeakSettings): number {
  return singleShotError(peakDistribution(settings), settings.threshold)
}

function roughThreshold(shape: PeakShape): number {
  const distribution = peakDistribution(shape)
  return minBy(linearSpace(-1, 4 * distribution.sigma, 16), (x) => singleShotError(distribution, x))
}

/** The threshold with the least single-shot error for given bins. */
export function withBestThreshold(shape: PeakShape): PeakSettings {
  const distribution = peakDistribution(shape)
  const cost = ([threshold]: number[]): number => singleShotError(distribution, threshold)
  return { ...shape, threshold: minimise(cost, [roughThreshold(shape)], [0.3 * distribution.sigma]).point[0] }
}

/** Optimises the bin time and the threshold, and the bin count too unless it is fixed. */
function refine(start: PeakSettings, fixedBins: number | null): PeakSettings {
  const settingsAt = ([logTime, threshold, rootExtraBins]: number[]): PeakSettings => ({
    ...start,
    binTime: Math.min(50, Math.exp(logTime)),
    threshold,
    bins: fixedBins ?? 1 + rootExtraBins ** 2
  })
  const free = fixedBins === null ? 3 : 2
  const point = [Math.log(start.binTime), start.threshold, Math.sqrt(start.bins - 1)].slice(0, free)
  const steps = [0.2, 0.2 / Math.sqrt(start.snr * start.binTime), 0.4].slice(0, free)
  return settingsAt(minimise((trial) => errorOf(settingsAt(trial)), point, steps).point)
}

/** The bin time, bin count and threshold with the least single-shot error. */
export function optimalPeakSettings(snr: number, pulseRatio: number, fractionalBins: boolean): PeakSettings {
  requireInRange('snr', snr)
  requireInRange('pulseRatio', pulseRatio)
  const starts = logSpace(0.005, 3, 8).flatMap((binTime) =>
    [1, 3].map((waits) => {
      const shape = { snr, pulseRatio, binTime, bins: 1.2 + waits / (pulseRatio * binTime) }
      return { ...shape, threshold: roughThreshold(shape) }
    })
  )
  const real = refine(minBy(starts, errorOf), null)
  if (fractionalBins) return real
  const neighbours = [...new Set([Math.floor(real.bins), Math.ceil(real.bins)])]
  return minBy(
    neighbours.map((bins) => refine(real, bins)),
    errorOf
  )
}
