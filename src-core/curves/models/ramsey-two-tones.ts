import { extentOf, type CurveModel, type Points } from '../model'
import { MODEL_TITLES } from '../model-names'
import { likelyFringes } from '../scans'
import { bestStarts } from '../starts'
import { decayRate, fringeFrequency, level, main, reported, tone, toneQuantities } from './parts'
import { ramsey } from './ramsey'

/** The second tone either shows in what one tone leaves over, or lies so close that the two were fitted as one. */
function pairsAround(points: Points, single: number[]): number[][] {
  const [rate, frequency] = single
  const left = { ...points, y: points.y.map((y, i) => y - ramsey.value(points.x[i], single)) }
  const blur = Math.max(1 / extentOf(points).x, rate / 2)
  return [
    ...likelyFringes(left, 4, [rate / 3, rate]).map((other) => [other.rate, frequency, other.frequency]),
    ...[0.15, 0.5].map((split) => [rate / 2, Math.abs(frequency - split * blur), frequency + split * blur])
  ]
}

/** Two tones under one envelope, as a change of charge parity or a two-level defect gives. The lower is the first. */
export const ramseyTwoTones: CurveModel = {
  name: 'ramsey-two-tones',
  title: MODEL_TITLES['ramsey-two-tones'],
  formula:
    'exp(−x / T2) · (amplitude · cos(2π · frequency · x + phase) + amplitude2 · cos(2π · frequency2 · x + phase2)) + offset',
  parameters: [
    decayRate(0),
    fringeFrequency('frequency', 0),
    fringeFrequency('frequency2', 0),
    ...['cosine', 'sine', 'cosine2', 'sine2', 'offset'].map(level)
  ],
  value: (x, p) =>
    Math.exp(-p[0] * Math.abs(x)) * (tone(x, p[1], p[3], p[4]) + tone(x, p[2], p[5], p[6])) + p[7],
  starts: (points) =>
    bestStarts(ramsey, points)
      .slice(0, 2)
      .flatMap(({ parameters }) => pairsAround(points, parameters))
      .map(([rate, one, other]) => [rate, Math.min(one, other), Math.max(one, other), 0, 0, 0, 0, 0]),
  canonical: (p) => (p[1] <= p[2] ? p : [p[0], p[2], p[1], p[5], p[6], p[3], p[4], p[7]]),
  quantities: [
    ramsey.quantities[0],
    main(reported(1, 'frequency', 'Lower frequency', '1/x')),
    main(reported(2, 'frequency2', 'Higher frequency', '1/x')),
    ...toneQuantities(3),
    ...toneQuantities(5, '2'),
    reported(7, 'offset', 'Offset', 'y')
  ],
  simpler: ramsey
}
