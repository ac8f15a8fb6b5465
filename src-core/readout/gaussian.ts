import { requireInRange } from '../limits'
import { channelOnGrid, lineGrid, type GridNode } from './grid'
import type { Readout } from './readout'

/** The LLR is 2rO, so a strong signal needs finer cells near the threshold, where errors are decided. */
function gridFor(snr: number): GridNode[] {
  const sigma = 1 / Math.sqrt(snr)
  const reach = 1 + 9 * sigma
  const fine = Math.min(sigma / 100, 0.03 / snr)
  const edge = fine * Math.ceil(Math.min(reach, 20 / snr) / fine)
  const upper = [...lineGrid(0, edge - fine / 2, fine, 0), ...lineGrid(edge, reach, sigma / 100, edge)]
  return [...upper.map((node) => ({ ...node, x: -node.x })).reverse(), ...upper]
}

/** Means ±1 and variance 1/r, Eq. (S.1). */
export function gaussianReadout(snr: number): Readout {
  requireInRange('snr', snr)
  const logNorm = 0.5 * Math.log(snr / (2 * Math.PI))
  const readout: Readout = {
    threshold: { angle: 0, value: 0, plusAbove: true },
    logDensities(x, _y, out) {
      out[0] = logNorm - 0.5 * snr * (x + 1) ** 2
      out[1] = logNorm - 0.5 * snr * (x - 1) ** 2
    },
    discretise: () => channelOnGrid(readout, gridFor(snr))
  }
  return readout
}
