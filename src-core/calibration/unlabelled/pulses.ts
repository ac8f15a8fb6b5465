import { normalQuantile } from '../../numerics/special'
import type { Frame } from '../frame'
import { peakFamily } from '../models/peak'
import type { Grid } from './grid'
import { mainSplit, splitsOf, type Search } from './search'

const STARTING_SHAPES = [
  { bins: 2, binTime: 0.7 },
  { bins: 6, binTime: 0.3 }
]

/** The peak of a trace. Missed pulses look just like −, and only the shape of the rest says how many there are. */
export function pulseSearch(grid: Grid, frame: Frame): Search {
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
    densitiesAt({ median, lnWidth, lnHeight, lnBinTime, lnBins, lnPulseRatio }) {
      const [height, binTime, bins, pulseRatio] = [lnHeight, lnBinTime, lnBins, lnPulseRatio].map(Math.exp)
      // The median and the width of − are what the shots fix, whatever the bin count.
      const noise = Math.exp(lnWidth) * bins ** 0.2
      const baseline = median - noise * normalQuantile(0.5 ** (1 / bins))
      return peakFamily.densities(
        { baseline, gain: height / 2, noise, binTime, bins, pulseRatio, mirrored: 0 },
        frame
      )
    },
    // A usable window sees at least half of the pulses start.
    restraints: ({ lnBinTime, lnBins, lnPulseRatio }) => [
      20 * Math.max(0, Math.log(Math.LN2) - lnBinTime - lnBins - lnPulseRatio)
    ]
  }
}
