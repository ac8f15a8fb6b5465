import fc from 'fast-check'
import { expect, test } from 'vitest'
import { MODEL_NAMES } from '../../../src-core/calibration/models'
import { tickLabel, tickValues, titlingsOf } from '../../../src-core/presentation/chart/axes'
import { rangesOf, withEqualScales } from '../../../src-core/presentation/chart/ranges'
import { MODEL_HELP } from '../../../src-core/presentation/glossary'

const labels = (axis, min, max, room = 8) =>
  tickValues(axis, { min, max }, room).map((value, _, all) => tickLabel(axis, value, all))

test.each([
  [{ log: true }, 8e-6, 0.2, ['10⁻⁵', '10⁻⁴', '10⁻³', '10⁻²', '10⁻¹']],
  [{ log: true }, 0.015, 0.3, ['0.02', '0.05', '0.1', '0.2']],
  [{}, -0.35, 0.35, ['−0.3', '−0.2', '−0.1', '0', '0.1', '0.2', '0.3']],
  [{ whole: true }, 0.6, 3.4, ['1', '2', '3']]
])('an axis %j from %d to %d has round ticks', (axis, min, max, expected) => {
  expect(labels(axis, min, max)).toEqual(expected)
})

test('ticks stay in range and read differently, at any scale and offset', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -12, max: 8 }),
      fc.double({ min: -1000, max: 1000, noNaN: true }),
      fc.double({ min: 1, max: 10, noNaN: true }),
      (power, offset, width) => {
        const [min, max] = [offset * 10 ** power, (offset + width) * 10 ** power]
        const ticks = tickValues({}, { min, max }, 8)
        expect(ticks.length).toBeGreaterThanOrEqual(3)
        expect(ticks.every((tick) => Math.abs(tick - (min + max) / 2) <= 0.500001 * (max - min))).toBe(true)
        expect(new Set(labels({}, min, max)).size).toBe(ticks.length)
      }
    ),
    { seed: 1 }
  )
})

test('one shot at 1000σ does not shrink the IQ plot, whose units are equally long', () => {
  const points = Array.from({ length: 1000 }, (_, i) => ({ x: Math.cos(i), y: Math.sin(i) }))
  const ranges = rangesOf({
    x: {},
    y: {},
    series: [{ mark: 'dots', points: [...points, { x: 1000, y: 0 }] }]
  })
  expect(ranges.x.max).toBeLessThan(2)
  const { x, y } = withEqualScales(ranges, 600, 300)
  expect((x.max - x.min) / (y.max - y.min)).toBeCloseTo(2, 9)
})

test('the menus offer exactly the models that exist', () => {
  expect(Object.keys(MODEL_HELP)).toEqual(MODEL_NAMES)
})

test.each([
  ['O (volt)', 7e-4, 'Density (volt⁻¹)', 8000, ['O (mV)', -3, 'Density (mV⁻¹)', 3]],
  ['I (V)', 3e-6, 'Q (V)', 2e-3, ['I (mV)', -3, 'Q (mV)', -3]],
  ['f (Hz)', 7.1e9, 't (ns)', 2e4, ['f (GHz)', 9, 't (µs)', 3]],
  ['t (ns)', 400, 'O (a.u.)', 3e-5, ['t (ns)', 0, 'O (10⁻⁵ a.u.)', -5]]
])('the axes %s to %f and %s to %f take SI prefixes where they can', (across, right, up, top, expected) => {
  const { x, y } = titlingsOf(
    { x: { label: across }, y: { label: up } },
    { x: { min: 0, max: right }, y: { min: 0, max: top } }
  )
  expect([x.title, x.exponent, y.title, y.exponent]).toEqual(expected)
})
