import { requireInRange } from '../limits'
import { gaussianReadout } from './gaussian'
import { peakReadout } from './peak'
import { optimalPeakSettings, withBestThreshold, type PeakSettings } from './peak-optimum'
import type { Readout } from './readout'

/** One of the paper's readouts, as plain data. */
export interface IdealReadout {
  kind: 'gaussian' | 'peak'
  snr: number
  pulseRatio: number
  fractionalBins: boolean
  /** Fixed bins for the peak signal. Without them, the best are chosen. */
  binning?: { binTime: number; bins: number }
}

export const DEFAULT_IDEAL: IdealReadout = { kind: 'gaussian', snr: 2, pulseRatio: 4, fractionalBins: false }

function peakSettings({ snr, pulseRatio, fractionalBins, binning }: IdealReadout): PeakSettings {
  if (!binning) return optimalPeakSettings(snr, pulseRatio, fractionalBins)
  const shape = { snr, pulseRatio, ...binning }
  for (const setting of ['snr', 'pulseRatio', 'binTime', 'bins'] as const)
    requireInRange(setting, shape[setting])
  return withBestThreshold(shape)
}

export function buildIdealReadout(ideal: IdealReadout): { readout: Readout; peak: PeakSettings | null } {
  if (ideal.kind === 'gaussian') return { readout: gaussianReadout(ideal.snr), peak: null }
  const peak = peakSettings(ideal)
  return { readout: peakReadout(peak), peak }
}
