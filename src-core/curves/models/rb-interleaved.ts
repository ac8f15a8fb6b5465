import type { CurveModel, Points } from '../model'
import { MODEL_TITLES } from '../model-names'
import { decayRates } from '../scans'
import { decayRate, depolarisingError, level, main, reported } from './parts'

function ratesOfSeries(points: Points, isInterleaved: boolean): number[] {
  const [x, y, sigma] = [points.x, points.y, points.sigma].map((values) =>
    values.filter((_, i) => Boolean(points.isInterleaved?.[i]) === isInterleaved)
  )
  return x.length > 0 ? decayRates({ x, y, sigma }) : []
}

/**
 * The reference and the interleaved sequences share their amplitude and offset. The gate's rate may be negative, as noise
 * makes it for a very good gate: a bound at zero would hide that the interleaved curve decays more slowly.
 */
export const rbInterleaved: CurveModel = {
  name: 'rb-interleaved',
  title: MODEL_TITLES['rb-interleaved'],
  formula:
    'amplitude · (1 − 2 · errorPerClifford)^x + offset, with a further factor (1 − 2 · gateError)^x in the first term if interleaved',
  parameters: [
    decayRate(0),
    { name: 'gateRate', bounds: [-Infinity, Infinity], scale: ({ x }, p) => Math.max(1 / x, p[0] + p[1]) },
    level('amplitude'),
    level('offset')
  ],
  value: (x, p, isInterleaved) => p[2] * Math.exp(-(isInterleaved ? p[0] + p[1] : p[0]) * x) + p[3],
  starts(points) {
    const rates = [...decayRates(points), ...ratesOfSeries(points, false), ...ratesOfSeries(points, true)]
    return rates.flatMap((rate) => [0, rate].map((gateRate) => [rate, gateRate, 0, 0]))
  },
  quantities: [
    main(depolarisingError(0, 'errorPerClifford', 'Error per Clifford')),
    main(depolarisingError(1, 'gateError', 'Error of the interleaved gate')),
    reported(2, 'amplitude', 'Amplitude', 'y'),
    reported(3, 'offset', 'Offset', 'y')
  ]
}
