import { extentOf, type CurveModel, type Points } from '../model'
import { MODEL_TITLES } from '../model-names'
import { likelyFringes } from '../scans'
import { bestStarts, optimumNear } from '../starts'
import { decayRate, fringeFrequency, level, main, reported, tone, toneQuantities } from './parts'
import { ramsey } from './ramsey'

/** At a frequency of zero the slope of χ² vanishes, so no search starts there. */
function startAt(points: Points, rate: number, ...frequencies: number[]): number[] {
  const lowest = 0.25 / extentOf(points).x
  const [one, other] = frequencies.map((each) => Math.max(lowest, each)).sort((a, b) => a - b)
  return [rate, one, Math.max(other, one + lowest), 0, 0, 0, 0, 0]
}

/** Pairs a tone, given as the parameters of a single fringe, with the peaks in what it leaves over. */
function partnersOf(points: Points, single: number[], count: number): number[][] {
  const [rate, frequency] = single
  const left = { ...points, y: points.y.map((y, i) => y - ramsey.value(points.x[i], single)) }
  return likelyFringes(left, count, [rate / 3, rate]).map((other) =>
    startAt(points, other.rate, frequency, other.frequency)
  )
}

/** Two close tones are fitted as one that decays too fast. */
function splitsOf(points: Points, [rate, frequency]: number[]): number[][] {
  const blur = Math.max(1 / extentOf(points).x, rate / 2)
  return [0.15, 0.5].map((split) =>
    startAt(points, rate / 2, frequency - split * blur, frequency + split * blur)
  )
}

function pairsOfPeaks(points: Points): number[][] {
  const peaks = likelyFringes(points, 4, [1.5 / extentOf(points).x])
  return peaks.flatMap((one, i) =>
    peaks.slice(0, i).map((other) => startAt(points, one.rate, one.frequency, other.frequency))
  )
}

/** The best of the first pairs may have only one tone right, so each of its tones is given new partners. */
function starts(points: Points): number[][] {
  const singles = bestStarts(ramsey, points).slice(0, 2)
  const span = extentOf(points).x
  const slow = optimumNear(ramsey, points, [2 / span, 0.5 / span, 0, 0, 0], 0)
  const first = singles
    .flatMap(({ parameters }) => [...partnersOf(points, parameters, 4), ...splitsOf(points, parameters)])
    .concat(pairsOfPeaks(points), partnersOf(points, slow.parameters, 3))
    .map((start) => optimumNear(ramseyTwoTones, points, start, 3))
    .sort((a, b) => a.chiSquare - b.chiSquare)
    .slice(0, 5)
    .map(({ parameters }) => parameters)
  if (first.length === 0) return []
  const [rate, one, other, cosine, sine, cosine2, sine2, offset] = first[0]
  return [
    ...first,
    startAt(points, rate, one, other),
    ...partnersOf(points, [rate, one, cosine, sine, offset], 3),
    ...partnersOf(points, [rate, other, cosine2, sine2, offset], 3)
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
  starts,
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
