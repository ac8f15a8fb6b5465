import { expect, test } from 'vitest'
import { meritsOf, tuningOf } from '../../../src-core/analyses/tuning/tasks'
import { tuningSheet } from '../../../src-core/analyses/tuning/sheet'
import { schema } from '../../../src-core/analyses/tuning/result'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import {
  fit,
  gaussian,
  inPlane,
  leaking,
  missBy,
  sampleOf,
  simulate,
  warningCodes
} from '../../support/simulate'

function tuned(sources, shots = 20_000, seed = 1) {
  return tuningOf(
    sources.map((source, i) => ({
      point: { qubit: null, name: 'amplitude', unit: 'V', key: (i + 1) / 1000 },
      ...meritsOf(fit(simulate(source, shots, i + seed)))
    }))
  )
}
const headlineOf = (value) => tuningSheet({ inputs: [1, 2, 3, 4, 5, 6], value }).headline

test('the best setting for one shot need not be the best for soft decoding', () => {
  // Flips cost one shot less than overlap does, but no soft information recovers them.
  const tuning = tuned([gaussian(0), gaussian(1.64), gaussian(5, { minus: 0.035, plus: 0.035 }), gaussian(1)])
  const [{ best, asGood, points }] = tuning.qubits
  expect(best).toEqual({ thresholded: 0.003, soft: 0.002 })
  expect(asGood).toEqual({ thresholded: [0.003], soft: [0.002] })
  expect(missBy(points[3].chernoffInformation.soft, 1 / 2)).toBeLessThan(1.5)
  expect(headlineOf(tuning)).toMatch(/one thresholded shot is 3 mV.* soft decoding 2 mV is better/)
})

test('settings that the shots cannot tell apart are named together', () => {
  const [{ asGood }] = tuned(
    [gaussian(0.8), gaussian(1.5), gaussian(1.5), gaussian(1.5), gaussian(0.8)],
    2000
  ).qubits
  expect(asGood.thresholded).toEqual([0.002, 0.003, 0.004])
})

test('a best setting at the end of the sweep is warned of, and noise has none', () => {
  expect(
    warningCodes(
      tuned(
        [0.5, 1, 1.5].map((mean) => gaussian(mean)),
        2000
      )
    )
  ).toEqual(['best-at-edge'])
  const noise = tuned([gaussian(0), gaussian(0)], 500)
  expect(noise.qubits[0].best).toBeNull()
  expect(headlineOf(noise)).toContain('cannot be told apart at any amplitude')
})

test("the best setting's leakage is warned of, and that of the others is not", () => {
  const leaky = (mean, share) => leaking(inPlane(gaussian(mean)), share, [mean, 6])
  const { warnings } = tuned([leaky(1, 0.1), leaky(2, 0.2), leaky(1, 0)], 2000)
  expect(warnings).toEqual([
    { code: 'leakage', message: expect.stringMatching(/^At the best amplitude, 2 mV: .* (19|20|21)% of \+/) }
  ])
})

test.each([1, 2, 3])('the fitted peaks choose where too few shots are misread to count (seed %i)', (seed) => {
  const tuning = tuned(
    [6, 9, 4, 8, 5, 7].map((separation) => gaussian(separation / 2)),
    1000,
    100 * seed
  )
  expect(tuning.qubits[0].best).toEqual({ thresholded: 0.002, soft: 0.002 })
})

test('peaks that lie further apart do not make up for flips', () => {
  const [{ best }] = tuned([gaussian(3.5), gaussian(5, { minus: 0.004, plus: 0.004 })], 1000).qubits
  expect(best).toEqual({ thresholded: 0.001, soft: 0.001 })
})

/** Three round blobs of unit width, at these centres. */
function threeLevels(centres, seed, thirdShots = 2000) {
  const random = new Random(seed)
  const [minus, plus, third] = centres.map((centre, level) =>
    sampleOf(times(level < 2 ? 2000 : thirdShots, () => centre.map((each) => each + random.normal())))
  )
  return { minus, plus, third }
}
const inLine = (first, second) => [0, first, first + second].map((x) => [x, 0])
const tunedOnThree = (all, thirdShots = []) =>
  tuningOf(
    all.map((centres, i) => ({
      point: { qubit: null, name: 'amplitude', unit: '', key: i + 1 },
      hasThird: true,
      ...meritsOf(fit(threeLevels(centres, i + 1, thirdShots[i])))
    }))
  )

test('three levels are ranked on all three, or the result says that only two count', () => {
  const centres = [inLine(7, 2), inLine(4, 3.5)]
  const tuning = tunedOnThree(centres)
  const [{ best, points }] = tuning.qubits
  expect(best).toEqual({ thresholded: 2, soft: 2 })
  const { error, chernoffInformation } = points[1].threeLevels
  expect(missBy(error, (2 * (normalCdf(-2) + normalCdf(-1.75))) / 3)).toBeLessThan(1)
  expect(missBy(chernoffInformation.soft, 3.5 ** 2 / 8)).toBeLessThan(1)
  expect(headlineOf(tuning)).toContain('All three levels count; 0 and 1 alone have their least error at 1.')
  expect(headlineOf(tunedOnThree(centres, [2000, 10]))).toMatch(/shot is 1,.*Only the levels 0 and 1 count/)
})

test('the fitted blobs choose among three levels that are never misread', () => {
  const [{ best }] = tunedOnThree([inLine(9, 9), inLine(11, 11), inLine(14, 10)]).qubits
  expect(best).toEqual({ thresholded: 2, soft: 2 })
})

test('two settings get a map with each pair in its place, and the one at its end is named', () => {
  const pairs = [1, 2, 3].flatMap((amplitude) => [4e-7, 2e-7, 8e-7].map((duration) => [amplitude, duration]))
  const meanAt = (amplitude, duration) => [0.6, 1, 0.7][amplitude - 1] * Math.sqrt(duration / 2e-7)
  const value = tuningOf(
    pairs.map(([amplitude, duration], i) => ({
      point: {
        qubit: null,
        name: 'amplitude, duration',
        unit: '',
        key: `${amplitude}, ${duration}`,
        values: [
          { name: 'amplitude', unit: 'V', key: amplitude },
          { name: 'duration', unit: 's', key: duration }
        ]
      },
      ...meritsOf(fit(simulate(gaussian(meanAt(amplitude, duration)), 2000, i + 1), 'gaussian'))
    }))
  )
  expect(schema.parse(value)).toEqual(value)
  const { headline, figures, warnings } = tuningSheet({ inputs: times(10, Number), value })
  expect(headline).toContain('best amplitude and duration for one thresholded shot are 2 V with 0.8 µs')
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('best duration is at the end')
  ])
  const [{ y, series }] = figures
  expect(y).toMatchObject({ label: 'duration (µs)', categories: ['0.2', '0.4', '0.8'] })
  expect(series[0].points).toHaveLength(9)
  for (const cell of series[0].points)
    expect(Math.abs(cell.value - 100 * normalCdf(-meanAt(cell.x + 1, 2e-7 * 2 ** cell.y)))).toBeLessThan(2.5)
  const corners = series[2].outlines[0].flat()
  expect(corners.map(Math.round)).toEqual(times(8, () => [1, 2]).flat())
})
