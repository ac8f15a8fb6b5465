import { describe, expect, test } from 'vitest'
import { sum, times } from '../../../src-core/numerics/arrays'
import {
  arraySource,
  binned,
  importCalibration,
  importStates,
  pasted,
  rowsOf,
  simulated,
  table,
  textOf
} from '../../support/import'

const SHOTS = 3000
const shots = [simulated(SHOTS, -2, 1), simulated(SHOTS, 2, 2)]
const nameless = (...columns) => pasted(textOf(null, rowsOf(...columns)))
const expected = (centres, widths, [minus, plus]) => ({
  minus: [centres, widths, minus],
  plus: [centres, widths, plus]
})

describe.each([
  ['equal', times(57, (i) => i / 4 - 7)],
  ['unequal', [-7, -5, ...times(33, (i) => i / 4 - 4), 5, 7]]
])('%s bins', (_, edges) => {
  const [left, right] = [edges.slice(0, -1), edges.slice(1)]
  const centre = left.map((edge, i) => (edge + right[i]) / 2)
  const width = left.map((edge, i) => right[i] - edge)
  const [g, e] = shots.map((values) => binned(values, edges))
  const density = (counts) => counts.map((count, i) => count / SHOTS / width[i])
  const share = (counts) => counts.map((count) => count / SHOTS)
  const twice = (values) => [...values, ...values]
  const shuffled = (values) => times(values.length, (i) => values[(i * 11) % values.length])

  test.each([
    ['centres', table({ bin_center: centre, counts_0: g, counts_1: e })],
    ['centres named like the signal', table({ O: centre, plus: e, minus: g })],
    ['centres and widths', table({ centre, width, g, e })],
    ['left edges and widths', table({ left, width, g, e })],
    [
      'no header, with a state column',
      nameless(twice(centre), [...g, ...e], [...g.map(() => 0), ...e.map(() => 1)])
    ],
    ['edges', table({ edge: edges, g, e })],
    ['left and right edges', table({ left, right, dark: g, bright: e })],
    ['no header', nameless(centre, g, e)],
    ['no header, with both edges', nameless(left, right, g, e)],
    ['no header, with positions for each state', nameless(centre, g, centre, e)],
    [
      'positions named after their state',
      table({ x_dark: centre, n_dark: g, x_bright: centre, n_bright: e })
    ],
    ['one line for each column', pasted(textOf(null, [centre, g, e]))],
    [
      'intervals as pandas writes them',
      table({ bin: left.map((edge, i) => `"(${edge}, ${right[i]}]"`), g, e })
    ],
    ['densities', table({ left, right, p0: density(g), p1: density(e) })],
    ['densities at centres', table({ x: centre, pdf_g: density(g), pdf_e: density(e) })],
    ['shares', table({ O: centre, 'P(O|-)': share(g), 'P(O|+)': share(e) })],
    [
      'fitted curves beside the counts',
      table({ O: centre, counts_g: g, counts_e: e, fit_g: density(g), fit_e: density(e) })
    ],
    ['a bin number beside the positions', table({ bin: times(g.length, Number), voltage: centre, g, e })],
    ['falling order', table({ V: centre.toReversed(), g: g.toReversed(), e: e.toReversed() })],
    ['no order', table({ bin: shuffled(centre), g: shuffled(g), e: shuffled(e) })],
    [
      'a state column',
      table({ state: [...g.map(() => 'g'), ...e.map(() => 'e')], O: twice(centre), count: [...g, ...e] })
    ],
    [
      'a file for each state',
      [table({ O: centre, counts: g }, 'down.csv'), table({ O: centre, counts: e }, 'up.csv')]
    ],
    ['arrays', arraySource({ edges, hist_g: g, hist_e: e })],
    ['one array of counts', arraySource({ bins: edges, counts: [g, e] })],
    ['counts in a folder', arraySource({ bins: centre, 'counts/0': g, 'counts/1': e })]
  ])('%s', async (_, input) => {
    const { payload, omissions } = await importCalibration(input)
    expect(payload.sets).toHaveLength(1)
    expect(await importStates(input)).toEqual(expected(centre, width, [g, e]))
    expect(omissions.skipped).toBe(0)
  })
})

describe('one edge of each bin', () => {
  const edges = times(57, (i) => i / 4 - 7)
  const [g, e] = shots.map((values) => binned(values, edges))
  const wanted = expected(
    edges.slice(1).map((edge) => edge - 0.125),
    g.map(() => 0.25),
    [g, e]
  )

  test('goes by the name, or by the option', async () => {
    expect(await importStates(table({ bin_start: edges.slice(0, -1), g, e }))).toEqual(wanted)
    expect(await importStates(table({ upper: edges.slice(1), g, e }))).toEqual(wanted)
    expect(await importStates(table({ V: edges.slice(1), g, e }), { bins: 'right' })).toEqual(wanted)
  })
})

describe('photon numbers', () => {
  const dark = [1200, 610, 150, 30, 9, 1, ...times(24, () => 0)]
  const bright = times(30, (n) => Math.round(250 * Math.exp(-((n - 10) ** 2) / 20)))
  const photons = times(30, Number)
  const wanted = expected(
    photons,
    photons.map(() => 1),
    [dark, bright]
  )

  test.each([
    ['named', table({ photons, dark, bright })],
    ['called counts', table({ counts: photons, dark, bright })],
    ['after an index', table({ '': photons, n: photons, dark, bright })],
    ['nameless', nameless(photons, dark, bright)],
    ['as the edges 0 to 30', table({ bin_edges: [...photons, 30], dark, bright })]
  ])('%s', async (_, input) => {
    expect(await importStates(input)).toEqual(wanted)
  })

  test('a shorter dark column is no run of skipped rows', async () => {
    const { payload, omissions } = await importCalibration(table({ photons, dark: dark.slice(0, 6), bright }))
    expect([...payload.sets[0].samples.minus.weight]).toEqual(dark.slice(0, 6))
    expect(omissions.skipped).toBe(0)
  })

  test('counts without bins are asked about', async () => {
    await expect(importStates(table({ dark, bright }))).rejects.toThrow(/--content histogram/)
    expect(await importStates(table({ dark, bright }), { content: 'histogram' })).toEqual(wanted)
  })
})

test('far more bins than shots still make a histogram', async () => {
  const edges = times(8193, (i) => i / 512 - 8)
  const counts = shots.map((values) => binned(values, edges))
  const { minus, plus } = await importStates(nameless(edges.slice(1), ...counts))
  expect([minus[2], plus[2]]).toEqual(counts)
})

test('the rough histogram of a few shots is not taken for shots', async () => {
  const x = times(12, (bin) => bin / 2)
  const n0 = [0, 5, 0, 4, 1, 6, 0, 3, 0, 2, 0, 1]
  const n1 = n0.toReversed()
  expect(await importStates(table({ x, n0, n1 }))).toEqual(
    expected(
      x,
      x.map(() => 0.5),
      [n0, n1]
    )
  )
  await expect(importStates(nameless(x, n0, n1))).rejects.toThrow(/--content histogram/)
})

test('smooth densities need the number of shots', async () => {
  const x = times(60, (i) => i / 4 - 7.5)
  const [g, e] = [-2, 2].map((mean) =>
    x.map((value) => 0.001 + 0.39 * Math.exp(-((value - mean) ** 2) / 2.1))
  )
  await expect(importStates(table({ x, density_g: g, density_e: e }))).rejects.toThrow(/--shots\)/)
  const { minus } = await importStates(table({ x, density_g: g, density_e: e }), { totalShots: 5000 })
  expect(sum(minus[2])).toBe(5000)
  expect(Math.abs(minus[2][22] - (5000 * g[22]) / sum(g))).toBeLessThan(1)
})

test('negative counts and repeated bins are refused', async () => {
  const bin = times(30, (i) => i / 2)
  const g = bin.map((x) => Math.round(500 * Math.exp(-((x - 7) ** 2) / 4)))
  await expect(importStates(table({ bin, g, e: g.with(3, -2) }))).rejects.toThrow(/negative counts/)
  await expect(
    importStates(table({ bin: [...bin, ...bin], g: [...g, ...g], e: [...g, ...g] }))
  ).rejects.toThrow(/two bins at 0/)
})
