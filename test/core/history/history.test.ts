import { describe, expect, test } from 'vitest'
import { criticalValue, FALSE_ALARMS } from '../../../src-core/analyses/history/causes'
import { timeAxis } from '../../../src-core/analyses/history/figures'
import { seriesOf } from '../../../src-core/analyses/history/series'
import { follow } from '../../../src-core/analyses/history/tasks'
import { dateIn } from '../../../src-core/dates'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { normalCdf } from '../../../src-core/numerics/special'
import { shotsSample } from '../../../src-core/shots/sample'
import { perState } from '../../../src-core/values'
import { calibrated, runShots, USUAL } from '../../support/chip-runs'

const fitted = (samples, signal = undefined) => ({
  qubit: null,
  calibration: calibrated(samples, signal),
  samples
})
const runOf = (name, members, date = null) => ({ name, date, members })
const followed = (...members) =>
  follow(seriesOf(members.map((each, i) => runOf(`run ${i}`, [each]))).series)[0]
const holds = ({ low, high }, truth, slack = 1.5) =>
  Math.abs(truth - (low + high) / 2) < (slack * (high - low)) / 2

let known
const usual = () => (known ??= fitted(runShots({}, 1)))

describe('a change is named by its cause alone, with its true size', () => {
  test.each([
    ['rotation', { angle: USUAL.angle + 0.2 }, 0.2],
    ['gain', { gain: 1.25 }, 0.25],
    ['separation', { separation: 0.8 * USUAL.separation }, -0.2],
    ['offset', { centre: [4, 1] }, 1 / USUAL.separation],
    ['decay', { decayRate: 0.3 }, 0.27],
    ['preparation', { preparation: 0.12 }, 0.11],
    ['leakage', { leakage: 0.08 }, 0.08]
  ])('%s', (cause, differences, size) => {
    const { changes, changed } = followed(usual(), fitted(runShots(differences, 2))).steps[1]
    expect(changed).toBe(true)
    expect(changes.map((change) => change.cause)).toEqual([cause])
    expect(holds(changes[0].size, size)).toBe(true)
  })
})

test('a steady readout raises no alarm, and keeps its cut', () => {
  const { steps, sinceFirst } = followed(usual(), fitted(runShots({}, 3)), fitted(runShots({}, 4)))
  expect(steps.map(({ changed, needsNewCut }) => changed || needsNewCut)).toEqual([false, false, false])
  expect(sinceFirst).toEqual([])
  expect(steps[0].errorWithPreviousCut).toBeNull()
})

test("the previous cut's error is that of the closed form, counted or from the densities", () => {
  const plain = { decayRate: 0, preparation: 0.005 }
  const [before, after] = [0, 0.3].map((turn, i) => fitted(runShots({ ...plain, angle: 0.6 + turn }, 5 + i)))
  const { angle, value, plusAbove } = before.calibration.threshold
  const readsPlus = (side) => {
    const [u, v] = [USUAL.centre[0] + (side * USUAL.separation) / 2, USUAL.centre[1]]
    return normalCdf((plusAbove ? 1 : -1) * (u * Math.cos(0.9 - angle) - v * Math.sin(0.9 - angle) - value))
  }
  const truth = 0.005 + (0.99 * (readsPlus(-1) + 1 - readsPlus(1))) / 2
  for (const samples of [after.samples, undefined]) {
    const step = followed(before, { ...after, samples }).steps[1]
    expect([step.isCounted, step.needsNewCut]).toEqual([Boolean(samples), true])
    expect(holds(step.errorWithPreviousCut, truth)).toBe(true)
    expect(holds(step.error, truth)).toBe(false)
  }
})

test('one signal that changes its sign needs a new cut', () => {
  const [before, after] = [0, Math.PI].map((angle, i) => {
    const samples = runShots({ angle, centre: [0, 0], shots: 800 }, 8 + i)
    return fitted(
      perState((state) => shotsSample(samples[state].x)),
      { names: ['O'], unit: '' }
    )
  })
  for (const samples of [after.samples, undefined]) {
    const step = followed(before, { ...after, samples }).steps[1]
    expect(step.changes.map(({ cause }) => cause)).toEqual(['rotation'])
    expect(step.errorWithPreviousCut.value).toBeGreaterThan(0.95)
    expect(step.needsNewCut).toBe(true)
  }
})

test('bits that got worse have no cause to name', () => {
  const [before, after] = [30, 8].map((period) => {
    const bits = perState((_, bit) => shotsSample(times(1000, (i) => (i % period === 0 ? 1 - bit : bit))))
    return fitted(bits, { names: ['O'], unit: '' })
  })
  const { changes, needsNewCut } = followed(before, after).steps[1]
  expect(changes.map(({ cause }) => cause)).toEqual(['other'])
  expect(holds(changes[0].size, 1 / 8 - 1 / 30)).toBe(true)
  expect(needsNewCut).toBe(false)
})

test('the chance of any false alarm does not grow with the number of tests', () => {
  const random = new Random(1)
  const none = { minus: null, plus: null }
  for (const count of [2, 200]) {
    const alarms = times(2000, () => {
      const scores = times(count, () => random.normal())
      const critical = criticalValue(scores.map((z) => ({ error: { z }, preparation: none, leakage: none })))
      return scores.some((z) => Math.abs(z) > critical)
    })
    expect(Math.abs(alarms.filter(Boolean).length / 2000 - FALSE_ALARMS)).toBeLessThan(0.01)
  }
})

test('runs are sorted by date, told apart, and skipped where they do not match the rest', () => {
  const { calibration } = usual()
  const member = (qubit, unit = 'mV') => ({
    qubit,
    calibration: { ...calibration, signal: { ...calibration.signal, unit } }
  })
  const { runs, series, skipped } = seriesOf([
    runOf('raw', [member('a'), member('b')], '2026-03-04'),
    runOf('raw', [member('b'), member('a')], '2026-03-01'),
    runOf('volts', [member('a', 'V'), member('b')], '2026-03-02'),
    runOf('other chip', [member('c'), member('d')], '2026-03-03')
  ])
  expect(runs.map(({ name }) => name)).toEqual(['raw, 2026-03-01', 'volts', 'raw, 2026-03-04'])
  expect(series.map(({ qubit, visits }) => [qubit, visits.map(({ run }) => run)])).toEqual([
    ['b', [0, 1, 2]],
    ['a', [0, 2]]
  ])
  expect(skipped.map(({ name, qubit }) => [name, qubit])).toEqual([
    ['volts', 'a'],
    ['other chip', null]
  ])
  expect(timeAxis(runs).places).toEqual([0, 1, 3])
  expect(timeAxis([...runs, { name: 'undated', date: null }]).places).toEqual([0, 1, 2, 3])
})

test.each([
  ['2026-12-22', '2026-12-22'],
  ['run_20261222_0830.h5', '2026-12-22T08:30:00'],
  ['2026-12-22T08-30-15_q1', '2026-12-22T08:30:15'],
  ['2026_12_22_17.csv', '2026-12-22'],
  ['2026-02-30', undefined],
  ['120261222', undefined],
  ['ds_raw.nc', undefined]
])('the date in %s is %s', (name, date) => expect(dateIn(name)).toBe(date))
