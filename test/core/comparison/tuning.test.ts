import { expect, test } from 'vitest'
import { meritsOf, tuningOf } from '../../../src-core/analyses/tuning/tasks'
import { tuningSheet } from '../../../src-core/analyses/tuning/sheet'
import { fit, gaussian, inPlane, leaking, missBy, simulate, warningCodes } from '../../support/simulate'

function tuned(sources, shots = 20_000) {
  return tuningOf(
    sources.map((source, i) => ({
      point: { qubit: null, name: 'amplitude', unit: 'V', key: (i + 1) / 1000 },
      ...meritsOf(fit(simulate(source, shots, i + 1)))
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
