import fc from 'fast-check'
import { expect, it } from 'vitest'
import {
  formatCount,
  formatInterval,
  formatNumber,
  formatPercent,
  formatPercentInterval,
  formatRate,
  plural
} from '../../src-core/numbers'
import { Random } from '../../src-core/numerics/random'

it.each([
  [0, '0'],
  [0.02275, '0.0227'],
  [-1.5, '−1.5'],
  [12345, '12300'],
  [1e-4, '10⁻⁴'],
  [-2.346e-7, '−2.35×10⁻⁷'],
  [9.9999e-6, '10⁻⁵'],
  [3e8, '3×10⁸'],
  [NaN, '—']
])('writes the number %d as %s', (value, text) => expect(formatNumber(value)).toBe(text))

it('writes rates, shares and counts', () => {
  expect([1e-3, 0.0025, 0.05, 0].map((rate) => formatRate(rate))).toEqual([
    '10⁻³',
    '2.5×10⁻³',
    '0.05',
    '< 10⁻³⁰⁰'
  ])
  expect(formatPercent(0.0466)).toBe('4.66%')
  expect([999, 20_000, 1_234_567].map(formatCount)).toEqual(['999', '20,000', '1,234,567'])
  expect([1, 4].map((count) => plural(count, 'qubit'))).toEqual(['1 qubit', '4 qubits'])
})

it.each([
  [5.9123, 5.2345, 6.6789, '5.9 (5.2–6.7)'],
  [2.27512, 2.13, 2.42, '2.28 (2.13–2.42)'],
  [1.05, 1.03, 1.07, '1.050 (1.030–1.070)'],
  [-0.004, -0.51, 0.5, '0.0 (−0.5 to 0.5)'],
  [2.64e-4, 2.27e-4, 3.2e-4, '2.6 (2.3–3.2) ×10⁻⁴'],
  [-6.028e7, -6.09e7, -5.97e7, '−6.03 (−6.09 to −5.97) ×10⁷'],
  [12345, 11200, 13500, '12300 (11200–13500)'],
  [0, 0, 7.4e-5, '0 (0–7) ×10⁻⁵'],
  [3e-8, 6e-12, 6.5e-7, '3×10⁻⁸ (6×10⁻¹² to 7×10⁻⁷)'],
  [2.6e-5, 2.4e-5, 2.25e-4, '2.6 (2.4–22.5) ×10⁻⁵'],
  [1, 1 - 2e-16, 1 + 4e-16, '1'],
  [0.25, 0.25, 0.25, '0.25']
])('rounds %d from %d to %d to its uncertainty', (value, low, high, text) => {
  expect(formatInterval({ value, low, high })).toBe(text)
})

it('keeps the value inside a very wide interval', () => {
  expect(formatInterval({ value: 0.14, low: 1e-5, high: 0.149 })).toBe('0.14 (10⁻⁵ to 0.15)')
})

it('never rounds a fidelity below one up to 100%', () => {
  expect(formatPercentInterval({ value: 0.9999, low: 0.99945, high: 1 })).toBe('99.990% (99.945–100.000)')
  expect(formatPercentInterval({ value: 0.9975, low: 0.987, high: 1 })).toBe('99.8% (98.7–100.0)')
  expect(formatPercentInterval({ value: 0.9996, low: 0.987, high: 1 })).toBe('99.96% (98.70–100.00)')
})

it('never shows a positive lower end as zero, nor two ends alike', () => {
  const factor = fc.double({ min: 1.0001, max: 12, noNaN: true })
  const property = fc.property(
    fc.double({ min: -12, max: 8, noNaN: true }),
    factor,
    factor,
    (power, down, up) => {
      const value = 10 ** power
      const [, low, high] = /\((.+?)(?:–| to )(.+)\)/.exec(
        formatInterval({ value, low: value / down, high: value * up })
      )
      expect(parseFloat(low)).toBeGreaterThan(0)
      expect(low).not.toBe(high)
    }
  )
  fc.assert(property, { seed: 1, numRuns: 2000 })
})

it('an interval around zero has short numbers, however near zero its value is', () => {
  const random = new Random(29)
  for (let i = 0; i < 2000; i++) {
    const width = 10 ** (24 * random.uniform() - 12)
    const value = width * random.normal() * 10 ** (-20 * random.uniform())
    const [low, high] = [-1, 1].map((side) => value + side * width * (0.5 + random.uniform()))
    expect(formatInterval({ value, low, high })).not.toMatch(/\d{9}/)
  }
})
