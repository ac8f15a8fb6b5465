import { normalQuantile } from '../../numerics/special'
import { peakDistribution } from '../../readout/peak-distribution'
import type { Frame } from '../frame'
import type { Grid } from './grid'
import { alongAxis, mainSplit, splitsOf, type Shape } from './shape'

const STARTING_SHAPES = [
  { bins: 2, binTime: 0.7 },
  { bins: 6, binTime: 0.3 }
]

/** The peak of a trace. Missed pulses look just like −, and only the shape of the rest says how many there are. */
export function pulseShape(grid: Grid, frame: Frame): Shape {
  return {
    variants: [
      {
        model: 'peak',
        bounds: {
          ...{ median: frame.range, lnWidth: [-4, 2], lnHeight: [-2, 6] },
          ...{ lnBinTime: [-4, 1], lnBins: [0, 6], lnPulseRatio: [0, 3.5] }
        }
      }
    ],
    starts: [mainSplit(frame), ...splitsOf(grid, [0.15, 0.7])].flatMap(({ plusShare, mean, sigma }) =>
      STARTING_SHAPES.map(({ bins, binTime }) => ({
        plusShare,
        median: mean.minus,
        lnWidth: Math.log(sigma.minus),
        lnHeight: Math.log(1.2 * (mean.plus - mean.minus) + 0.5),
        lnBinTime: Math.log(binTime),
        lnBins: Math.log(bins),
        lnPulseRatio: Math.log(4)
      }))
    ),
    densities({ median, lnWidth, lnHeight, lnBinTime, lnBins, lnPulseRatio }, points) {
      const [height, binTime, bins, pulseRatio] = [lnHeight, lnBinTime, lnBins, lnPulseRatio].map(Math.exp)
      // The median and the width of − are what the shots fix, whatever the bin count.
      const noise = Math.exp(lnWidth) * bins ** 0.2
      const baseline = median - noise * normalQuantile(0.5 ** (1 / bins))
      const gain = height / 2
      const distribution = peakDistribution({ snr: (gain / noise) ** 2 / binTime, pulseRatio, binTime, bins })
      return alongAxis(points, (u, out) => {
        if (u < baseline - 8 * noise || u > baseline + height + 8 * noise) out.fill(0)
        else distribution.densities((u - baseline) / gain - 1, out)
        out[0] /= gain
        out[1] /= gain
      })
    },
    // A usable window sees at least half of the pulses start.
    restraints: ({ lnBinTime, lnBins, lnPulseRatio }) => [
      20 * Math.max(0, Math.log(Math.LN2) - lnBinTime - lnBins - lnPulseRatio)
    ]
  }
}
