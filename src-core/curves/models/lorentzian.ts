import { extentOf, type CurveModel, type Points } from '../model'
import { MODEL_TITLES } from '../model-names'
import { ladder, peaksOf, shapeScorer } from '../scans'
import { distinctValues, stepsOf } from '../spacing'
import { level, main, reported } from './parts'

function line(x: number, centre: number, width: number): number {
  const distance = (2 * (x - centre)) / width
  return 1 / (1 + distance * distance)
}

/** Centres at the points, between them and a little beyond the ends, but no closer together than `spacing`. */
function centresFor(values: number[], spacing: number): number[] {
  const centres = [values[0] - spacing]
  values.forEach((value, i) => {
    for (const centre of [value, (value + (values[i + 1] ?? value + 2 * spacing)) / 2])
      if (centre - centres[centres.length - 1] >= 0.99 * spacing) centres.push(centre)
  })
  return centres
}

function starts(points: Points): number[][] {
  const span = extentOf(points).x
  const values = distinctValues(points.x)
  const steps = stepsOf(points.x)
  const score = shapeScorer(points)
  return ladder(steps[Math.floor(steps.length / 4)] ?? span, span, 2.5)
    .flatMap((width) => {
      const centres = centresFor(values, width / 3)
      const scores = centres.map((centre) => score((x) => line(x, centre, width)))
      return peaksOf(scores, 3).map((peak) => ({ start: [centres[peak], width, 0, 0], score: scores[peak] }))
    })
    .sort((a, b) => b.score - a.score)
    .slice(0, 6)
    .map(({ start }) => start)
}

/** A peak or a dip. Its width is the full width at half maximum. */
export const lorentzian: CurveModel = {
  name: 'lorentzian',
  title: MODEL_TITLES.lorentzian,
  formula: 'amplitude / (1 + (2 · (x − centre) / width)²) + offset',
  parameters: [
    { name: 'centre', bounds: [-Infinity, Infinity], scale: ({ x }, p) => p[1] || x },
    { name: 'width', bounds: [0, Infinity], scale: ({ x }, p) => p[1] || x },
    level('amplitude'),
    level('offset')
  ],
  value: (x, p) => p[2] * line(x, p[0], p[1]) + p[3],
  starts,
  quantities: [
    main(reported(0, 'centre', 'Centre', 'x')),
    main(reported(1, 'width', 'Full width at half maximum', 'x')),
    reported(2, 'amplitude', 'Amplitude', 'y'),
    reported(3, 'offset', 'Offset', 'y')
  ]
}
