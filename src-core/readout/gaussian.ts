import { requireInRange } from '../limits'
import { channelOnGrid, lineGrid } from './channel'
import type { Readout } from './readout'

/** Means ±1 and variance 1/r, Eq. (S.1). */
export function gaussianReadout(snr: number): Readout {
  requireInRange('snr', snr)
  const sigma = 1 / Math.sqrt(snr)
  const logNorm = 0.5 * Math.log(snr / (2 * Math.PI))
  const reach = 1 + 9 * sigma
  // The LLR is 2rO, so a stronger signal needs finer cells for the same accuracy.
  const cell = Math.min(sigma / 100, 0.04 / snr)
  const readout: Readout = {
    dimensions: 1,
    threshold: { angle: 0, value: 0, plusAbove: true },
    logDensities(x, _y, out) {
      out[0] = logNorm - 0.5 * snr * (x + 1) ** 2
      out[1] = logNorm - 0.5 * snr * (x - 1) ** 2
    },
    sample: (state, random) => [(state === 'plus' ? 1 : -1) + sigma * random.normal(), 0],
    discretise: () => channelOnGrid(readout, lineGrid(-reach, reach, cell, 0))
  }
  return readout
}
