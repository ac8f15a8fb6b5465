import { expect, test } from 'vitest'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import { frameOf } from '../../../src-core/calibration/frame'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import * as sim from '../../support/simulate'

const squeezed = (source, angle) =>
  sim.mapped(source, ([x, y]) => [
    1.7 * (x * Math.cos(angle) - y * Math.sin(angle)),
    x * Math.sin(angle) + y * Math.cos(angle)
  ])

test.each(times(8, Number))('a second cloud with a third of + is leakage, wherever it lies (%i)', (seed) => {
  const random = new Random(seed, 5)
  const [mean, share, distance, angle] = [
    [2.2, 4],
    [0.28, 0.42],
    [3.5, 7],
    [-1.7, 1.7]
  ].map(([from, to]) => from + (to - from) * random.uniform())
  const centre = [mean + distance * Math.cos(angle), distance * Math.sin(angle)]
  const source = squeezed(sim.leaking(sim.inPlane(sim.gaussian(mean)), share, centre), seed)
  const samples = sim.simulate(source, 1500, seed)
  if (seed % 2) {
    const third = ([x, y]) => [x - mean, y - 6 * Math.sign(angle)]
    samples.third = sim.simulate(
      squeezed(sim.mapped(sim.inPlane(sim.gaussian(mean)), third), seed),
      1500
    ).plus
  }
  const calibration = sim.fit(samples)
  expect(Math.abs(calibration.merit.leakage.plus.value - share)).toBeLessThan(0.05)
  expect(Math.abs(physicalEstimate(calibration, 'snr').value / mean ** 2 - 1)).toBeLessThan(0.15)
  expect(sim.warningCodes(calibration)).toContain('leakage')
})

test('a + that is only wider, or often prepared wrongly, is not taken for two clouds', () => {
  const plain = sim.inPlane(sim.gaussian(3))
  const wider = (state, random) =>
    state === 'plus' ? [3 + random.normal(), 2.5 * random.normal()] : plain(state, random)
  expect(Math.abs(frameOf(sim.simulate(wider, 4000)).origin[1])).toBeLessThan(0.15)
  const flawed = sim.fit(sim.simulate(sim.inPlane(sim.gaussian(3, { minus: 0, plus: 0.35 })), 2000))
  expect(sim.warningCodes(flawed)).not.toContain('leakage')
})
