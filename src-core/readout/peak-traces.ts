import { UsageError } from '../errors'
import { times } from '../numerics/arrays'
import type { Random } from '../numerics/random'
import type { State } from '../values'
import type { PeakShape } from './peak-distribution'

export interface Trace {
  pulseStart: number
  pulseEnd: number
  binAverages: number[]
}

/** One raw trace, as in Fig. S.1. It shares no formula with the densities, so it checks them. */
export function simulateTrace(shape: PeakShape, state: State, random: Random): Trace {
  const { snr, pulseRatio, binTime, bins } = shape
  if (!Number.isInteger(bins)) throw new UsageError(`A trace needs a whole number of bins, not ${bins}.`)
  const pulseStart = state === 'plus' ? random.exponential() / pulseRatio : Infinity
  const pulseEnd = pulseStart + random.exponential()
  const binAverages = times(bins, (bin) => {
    const covered = Math.max(0, Math.min(pulseEnd, (bin + 1) * binTime) - Math.max(pulseStart, bin * binTime))
    return -1 + (2 * covered) / binTime + random.normal() / Math.sqrt(snr * binTime)
  })
  return { pulseStart, pulseEnd, binAverages }
}
