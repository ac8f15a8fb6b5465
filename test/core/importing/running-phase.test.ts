import { expect, test } from 'vitest'
import { doubtsAmong } from '../../../src-core/doubts'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { importAs, importCalibration, table } from '../../support/import'
import { fit, missBy } from '../../support/simulate'

const state = times(4000, (row) => row % 2)
const doubtsIn = ({ warnings }) => doubtsAmong(warnings).map(({ message }) => message)

function shots(radii, phaseOf) {
  const random = new Random(1)
  const phases = state.map((_, row) => phaseOf(row, random))
  const [I, Q] = [Math.cos, Math.sin].map((part) =>
    state.map((own, row) => radii[own] * part(phases[row]) + random.normal())
  )
  return table({ state, I, Q })
}

test.each([
  ['runs on', (row) => 0.13 * row],
  ['is random', (_, random) => 2 * Math.PI * random.uniform()]
])('a phase that %s is named, and the magnitude tells the states apart', async (_, phaseOf) => {
  const file = shots([8, 12], phaseOf)
  expect(doubtsIn(await importCalibration(file))).toEqual([expect.stringMatching(/phase runs on.*magnitude/)])
  const read = await importCalibration(file, { magnitude: true })
  expect(doubtsIn(read)).toEqual([])
  expect(Math.abs(missBy(fit(read.payload.sets[0].samples).error.mean, normalCdf(-2)))).toBeLessThan(1.3)
})

test.each([
  ['a steady phase', shots([8, 12], () => 1)],
  ['a state at zero', shots([0, 5], () => 1)],
  ['noise about zero', shots([0, 0.1], () => 1)],
  ['states on opposite sides', shots([-5, 5], () => 1)]
])('%s makes no ring', async (_, file) => {
  expect(doubtsIn(await importCalibration(file))).toEqual([])
})

test("an experiment's running phase is named too, and is not taken for a sweep", async () => {
  const file = shots([8, 12], (row) => 0.13 * row)
  const expectation = { signalNames: ['magnitude'], calibrations: 1 }
  expect(doubtsIn(await importAs('estimation', file, {}, expectation))).toEqual([
    expect.stringMatching(/phase runs on/)
  ])
  const { payload, ...read } = await importAs('estimation', file, { magnitude: true }, expectation)
  expect(doubtsIn(read)).toEqual([])
  expect(Math.min(...payload.groups[0].sample.x)).toBeGreaterThan(3)
})

test('one column has no magnitude', async () => {
  const file = shots([8, 12], () => 1)
  await expect(importCalibration(file, { signal: [['I']], magnitude: true })).rejects.toThrow(/an I and a Q/)
})
