import { countAtOrBelow, linearSpace } from '../numerics/arrays'
import { perState, type Pair, type State } from '../values'
import { channelOnGrid, lineGrid } from './grid'
import { peakDistribution } from './peak-distribution'
import type { PeakSettings } from './peak-optimum'
import type { Readout } from './readout'

export interface PeakReadout extends Readout {
  /** The inverse cumulative distribution Q⁻¹ of Fig. S.2. */
  quantile(state: State, probability: number): number
}

const CDF_POINTS = 4000

export function peakReadout(settings: PeakSettings): PeakReadout {
  const distribution = peakDistribution(settings)
  const from = -1 - 8 * distribution.sigma
  const to = 1 + 9 * distribution.sigma
  const positions = linearSpace(from, to, CDF_POINTS)
  let cdf: Pair<number[]> | undefined

  const readout: PeakReadout = {
    threshold: { angle: 0, value: settings.threshold, plusAbove: true },
    logDensities(x, _y, out) {
      distribution.densities(x, out)
      out[0] = Math.log(Math.max(out[0], 1e-300))
      out[1] = Math.log(Math.max(out[1], 1e-300))
    },
    quantile(state, probability) {
      cdf ??= perState((each) =>
        positions.map(each === 'plus' ? distribution.cdfPlus : distribution.cdfMinus)
      )
      const table = cdf[state]
      const above = Math.min(Math.max(countAtOrBelow(table, probability), 1), CDF_POINTS - 1)
      const fraction = (probability - table[above - 1]) / (table[above] - table[above - 1] || 1)
      return positions[above - 1] + fraction * (positions[above] - positions[above - 1])
    },
    discretise: () => channelOnGrid(readout, lineGrid(from, to, distribution.sigma / 80, settings.threshold))
  }
  return readout
}
