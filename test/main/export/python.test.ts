import { describe, expect, test } from 'vitest'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { fromFrame } from '../../../src-core/calibration/frame'
import { recordsFor } from '../../../src-core/calibration/filtering'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { linearSpace, logSpace, times } from '../../../src-core/numerics/arrays'
import { logistic } from '../../../src-core/numerics/elementary'
import { Random } from '../../../src-core/numerics/random'
import { valuesOf } from '../../../src-core/shots/sample'
import { packedTraces } from '../../../src-core/shots/traces'
import { reducerOf } from '../../../src-core/traces/filters'
import { pythonModule } from '../../../src-core/analyses/calibrate/python'
import { scratchFolder } from '../../support/cli'
import { python, skipWithoutPython } from '../../support/python'
import * as S from '../../support/simulate'
import * as T from '../../support/traces'

skipWithoutPython()
const at = scratchFolder()
/** The module's tables are good to 0.003, so this is far inside the promised 0.05. */
const AGREEMENT = 0.01

function run(calibration, program) {
  at('readout.py', pythonModule(calibration))
  return JSON.parse(python(`import json, numpy as np, readout\n${program}`, at()))
}

/** `shots` is Python that shapes the flat array `values`. `more` adds a further result. */
function applied(calibration, values, shots, more = 'shots[:0]') {
  at('values.f8', Float64Array.from(values))
  const [llr, posterior, threshold, extra] = run(
    calibration,
    `values = np.fromfile("values.f8")
shots = ${shots}
results = [readout.llr(shots), readout.posterior(shots), readout.threshold(shots), ${more}]
print(json.dumps([each.tolist() for each in results]))`
  )
  return { llr, posterior, threshold, extra }
}

function largestGap(found, wanted) {
  expect(found).toHaveLength(wanted.length)
  return found.reduce((most, each, i) => Math.max(most, Math.abs(each - wanted[i])), 0)
}

function expectAsDecoded(found, records, calibration) {
  const { llr, outcomeBit } = decodeRecords(
    { ...records, width: 1, labels: null },
    [calibration],
    DEFAULT_DECODE
  )
  expect(largestGap(found.llr, llr.soft)).toBeLessThan(AGREEMENT)
  expect(largestGap(found.posterior, llr.soft.map(logistic))).toBeLessThan(AGREEMENT / 4)
  expect(found.threshold).toEqual(Array.from(outcomeBit))
}

/** Shots all over the peaks, on any lattice and off it, and out to where numbers end. */
function shotsAround({ frame, signal }) {
  const random = new Random(3)
  const [from, to] = frame.range
  const far = [...logSpace(1, 1e4, 300), 1e7, 1e12, 1e100].flatMap((away) => [from - away, to + away])
  const points = [
    ...linearSpace(from, to, 2500).map((u) => fromFrame(frame, u, 3 * random.normal())),
    ...far.flatMap((u) => [0, u * random.normal()].map((v) => fromFrame(frame, u, v))),
    ...far.map((v) => fromFrame(frame, random.normal() * (1 + 1e-9 * v), v))
  ]
  return [...points, ...points.map((point) => point.map(Math.round))].map((point) =>
    signal.names.length === 2 ? point : point[0]
  )
}

const fitted = (source, model) => S.fit(S.simulate(source, 600), model)
const unlabelled = (source) =>
  S.fit({ unlabelled: S.simulate(S.mixed(source, 0.4), 1000).plus }, 'auto', { plusPeak: 'high' })
const leaky = S.leaking(S.inPlane(S.decay()), 0.05, [5, 4])
const inVolts = S.mapped(leaky, ([i, q]) => [1e-4 * (3e3 - i + q / 2), 2e-4 * (i + q)])

describe('agrees with decode, for the blend and for each of its models alone', () => {
  test.each([
    ['IQ shots in volts, far from zero', () => fitted(inVolts)],
    ['IQ shots under plain Gaussians', () => fitted(leaky, 'gaussian')],
    [
      'IQ shots on a line',
      () =>
        fitted(
          S.mapped(S.gaussian(), (x) => [x + 1, -2 * x]),
          'decay'
        )
    ],
    ['IQ shots without labels', () => unlabelled(S.inPlane(S.gaussian(2.5)))],
    [
      'a falling signal under plain Gaussians',
      () =>
        fitted(
          S.mapped(S.decay(), (x) => -x),
          'gaussian'
        )
    ],
    ['a peak signal', () => fitted(S.peak(), 'peak')],
    ['a clipped signal on a lattice', () => fitted(S.mapped(S.decay(), (x) => Math.min(4, Math.round(x))))],
    ['bits', () => fitted(S.mapped(S.gaussian(1), (x) => Number(x > 0)))],
    ['photon counts', () => fitted(S.counts())],
    ['photon counts under plain Poisson laws', () => fitted(S.counts(), 'poisson')],
    ['histograms', () => S.fit(S.histograms(S.simulate(S.decay(), 3000), linearSpace(-6, 9, 31)))],
    ['the logistic model', () => fitted(S.decay(), 'logistic')]
  ])('%s', (_, calibrated) => {
    const blend = calibrated()
    const alone = blend.members.length > 1 ? blend.members.map((member) => [{ ...member, weight: 1 }]) : []
    const shots = shotsAround(blend)
    const shape = blend.signal.names.length === 2 ? 'values.reshape(-1, 2)' : 'values'
    for (const members of [blend.members, ...alone]) {
      const calibration = { ...blend, members }
      const [found, sample] = [applied(calibration, shots.flat(), shape), S.sampleOf(shots)]
      expectAsDecoded(found, sample, calibration)
      // For very many shots, decode interpolates too.
      expect(largestGap(found.llr, valuesOf(sample, shotLlr(calibration, 1e6)))).toBeLessThan(0.05)
    }
  })
})

describe('filters traces as decode does', () => {
  const transmon = T.transmonCase({ length: 24, linewidth: 0.6, shift: 0.4, lifetime: 60, noise: 0.9 })
  const spin = T.spinCase({ length: 40, timeOut: 6, timeIn: 10, lowPass: 1.5, offsets: 0.3 })
  const ion = T.ionCase({ length: 20, darkLife: 200 })

  function expectFiltered(readout, calibration) {
    const { length, channels, areCounts } = readout
    const random = new Random(8)
    const usual = times(300, (shot) => readout.draw(shot % 2, random))
    const strays = [5, -30, 1e4].flatMap((size) => [
      usual[0].map((value) => value + size),
      usual[1].map((value) => value * size),
      usual[2].with(3, size)
    ])
    const traces = [...usual, ...strays]
    const values = Float64Array.from(traces.flatMap((trace) => [...trace]))
    const shape = `values.reshape(-1, ${channels}, ${length})${channels === 2 ? '.transpose(0, 2, 1)' : '[:, 0]'}`
    const found = applied(calibration, values, shape, 'readout._signal(shots)')
    const packed = packedTraces(values, { length, channels, areCounts, sampleTime: null })
    const records = { width: 1, x: new Float64Array(traces.length), y: null, traces: packed }
    expectAsDecoded(found, recordsFor([calibration], records, ''), calibration)
    // The LLR levels off, which would hide a wrong output for the surest traces.
    const outputs = usual.map(reducerOf(calibration.traces.filter))
    expect(largestGap(found.extra.slice(0, usual.length), outputs)).toBeLessThan(0.005)
  }

  test.each([
    ['boxcar', 'photon counts', ion],
    ['peak', 'IQ traces', transmon],
    ['peak', 'a pulse in −', T.swapped(T.rescaled(spin, -1e-9, 2e-9))],
    ['optimal', 'photon counts', ion]
  ])('the %s filter on %s', (filter, _, readout) => {
    const calibration = T.calibrateOn(readout, 150, 1, { filter })
    expect(calibration.traces.filter.name).toBe(filter)
    expectFiltered(readout, calibration)
  })

  test.each([
    ['IQ traces', transmon],
    ['pulses', spin]
  ])('the optimal filter on %s, with and without memory, an offset and a ring-down', (_, readout) => {
    const calibration = T.calibrateOn(readout, 150, 1, { filter: 'optimal' })
    const { filter } = calibration.traces
    const { levels, chain } = filter.model
    const variants = [
      { levels: { ...levels, memory: [], offsetVariance: 0 } },
      { levels: { ...levels, memory: [0.2, -0.1], offsetVariance: 0 } },
      { levels: { ...levels, memory: [0.2, -0.1], offsetVariance: 0.3 } },
      ...(chain.kind === 'switching'
        ? [1, -1].map((order) => ({
            ringDown: [0.7, 0.3],
            chain: { ...chain, rates: [0.01 - 0.009 * order, 0.01 + 0.009 * order, 1] }
          }))
        : [])
    ].map((changes) => ({ ...filter.model, ringDown: undefined, ...changes }))
    for (const model of [filter.model, ...variants])
      expectFiltered(readout, {
        ...calibration,
        traces: { ...calibration.traces, filter: { ...filter, model } }
      })
  })

  test('the matched filter, which also takes complex traces or a single one, and refuses other shapes', () => {
    const calibration = T.calibrateOn(transmon, 150, 1, { filter: 'matched' })
    expectFiltered(transmon, calibration)
    const outcome = run(
      calibration,
      `${ATTEMPT}
pairs = np.random.default_rng(1).normal(size=(3, 24, 2))
broken = pairs.copy()
broken[1, 23, 1] = np.nan
print(json.dumps([attempt(each) for each in [pairs, pairs @ [1, 1j], pairs[0], broken, pairs[:, :20], pairs[..., 0]]]))`
    )
    const [pairs, complex, one, broken, ...refusals] = outcome
    expect(complex).toEqual(pairs)
    expect(one[0]).toBeCloseTo(pairs[0][0], 9)
    expect([broken[0][1], broken[3]]).toEqual([0, ['1 of 3 shots are not finite, and give 0.']])
    for (const refusal of refusals)
      expect(refusal).toMatch(/shape \(n, 24, 2\), but got a real array of shape \(3, 2/)
  })
})

/** Gives the three results and the first one's warnings, or the ValueError's message. */
const ATTEMPT = `import warnings
def attempt(shots):
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            results = [f(shots).tolist() for f in (readout.llr, readout.posterior, readout.threshold)]
        return [*results, [str(each.message) for each in caught[:1]]]
    except ValueError as error:
        return str(error)`

describe('the module', () => {
  const [iq, single] = [fitted(leaky, 'gaussian'), fitted(S.counts(), 'poisson')]
  const attempts = (calibration, inputs) =>
    run(calibration, `${ATTEMPT}\nprint(json.dumps([attempt(each) for each in [${inputs}]]))`)

  test('takes IQ shots as complex numbers or pairs, of any type and number', () => {
    const [pairs, complex, small, one, none, many] = attempts(iq, [
      '[[4, 1], [0, 2]]',
      'np.array([4 + 1j, 2j], np.complex64)',
      'np.array([[4, 1], [0, 2]], np.uint8)',
      '4 + 1j',
      'np.zeros((0, 2))',
      '[4 + 1j, 2j] * 5000'
    ])
    expect(pairs[2]).toEqual([1, 0])
    expect([complex, small]).toEqual([pairs, pairs])
    expect(one[0]).toBeCloseTo(pairs[0][0], 9)
    expect(none).toEqual([[], [], [], []])
    expect(many[2]).toEqual(times(10_000, (i) => 1 - (i % 2)))
  })

  test('gives no information for a shot that is not finite, and says so', () => {
    const missing = [[0, 0], [0.5, 0.5], [0, 0], ['2 of 2 shots are not finite, and give 0.']]
    expect(attempts(iq, ['[[np.nan, 1], [4, np.inf]]'])).toEqual([missing])
    expect(attempts(single, ['[np.inf, np.nan]'])).toEqual([missing])
  })

  test('takes a masked shot as missing, and leaves the others as they are', () => {
    const [masked, unmasked, plain] = attempts(iq, [
      'np.ma.array([[4, 1], [4, 1]], mask=[[0, 1], [0, 0]])',
      'np.ma.array([[4, 1]])',
      '[[4, 1]]'
    ])
    const said = ['1 of 2 shots are masked or not finite, and give 0.']
    expect(masked).toEqual([
      [0, expect.closeTo(plain[0][0], 9)],
      [0.5, expect.closeTo(plain[1][0], 9)],
      [0, 1],
      said
    ])
    expect(unmasked).toEqual(plain)
  })

  test('refuses other shapes and types, and says what it takes', () => {
    for (const refusal of attempts(iq, ['[1, 2]', 'np.ones((2, 5))', 'np.ones((5, 2), complex)']))
      expect(refusal).toMatch(/takes IQ shots.*\(n, 2\), but got a \w+ array of shape/)
    for (const refusal of attempts(single, ['[1j]', 'np.ones((5, 2))']))
      expect(refusal).toMatch(/takes one real value a shot/)
    expect(attempts(single, ['["1"]'])[0]).toContain('must be numbers')
  })

  test("keeps users' names as text, and states the error and the warnings", () => {
    const names = ['I"""\nraise SystemExit(3)\n"""', "Q'''\\N{ \\x \r\0\u2028\u202e\ud800 $& 量子 😀\\"]
    const unit = 'µV" # coding: rot13\\'
    const warnings = [{ code: 'any', message: `Look at ${names[0]} and ${names[1]}` }]
    const [found, foundUnit, text] = run(
      { ...iq, signal: { names, unit }, warnings },
      'print(json.dumps([readout.SIGNAL_NAMES, readout.UNIT, " ".join(readout.__doc__.split())]))'
    )
    expect([found, foundUnit]).toEqual([names, unit])
    expect(text).toContain(`in ${unit}`)
    expect(text).toMatch(/Warnings: - Look at I""" raise SystemExit\(3\) """ and Q'''\\N\{.*量子 😀\\$/)
    expect(Number(/held-out shots is ([\d.]+)%/.exec(text)[1])).toBeCloseTo(100 * iq.error.mean.value, 0)
  })
})
