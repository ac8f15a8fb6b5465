// Situations in which curve fits are known to go wrong, on simulated shots.
import { describe, expect, test } from 'vitest'
import { fitSweep } from '../../../src-core/curves/fit'
import { CURVE_MODELS } from '../../../src-core/curves/models'
import { linearSpace, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { decay, fit, gaussian, missBy, mixed, sampleOf, simulate, warningCodes } from '../../support/simulate'

const TURN = 2 * Math.PI
const grid = (from, to, count) => Array.from(linearSpace(from, to, count))

function calibrated(source, model = 'gaussian', shots = 10_000, calibrationSource = source) {
  let calibration
  return { source, calibration: () => (calibration ??= fit(simulate(calibrationSource, shots), model)) }
}
const ORDINARY = calibrated(gaussian(1.5))

function sweepFit(model, xs, excited, { readout = ORDINARY, shots = 500, seed = 1, unit = '' } = {}) {
  const random = new Random(seed, 31)
  const groups = xs.map((key) => {
    const source = mixed(readout.source, excited(key))
    return { key, sample: sampleOf(times(shots, () => source(null, random))) }
  })
  return fitSweep({
    groups,
    calibration: readout.calibration(),
    model: CURVE_MODELS[model] ?? model,
    sweep: { name: 'x', unit },
    seed
  })
}

const relaxing = (T1) => (x) => Math.exp(-x / T1)
const fringe = (T2, frequency) => (x) => (1 + Math.exp(-x / T2) * Math.cos(TURN * frequency * x)) / 2
const driven = (piPulse) => (x) => Math.sin((Math.PI * x) / (2 * piPulse)) ** 2

/** The truth is within three standard errors or so, and the interval no wider than this share of it. */
function expectFound({ soft }, truth, widest) {
  expect(soft).not.toBeNull()
  expect(Math.abs(missBy(soft, truth))).toBeLessThan(1.6)
  expect((soft.high - soft.low) / truth).toBeLessThan(widest)
}

describe('points at the ends of [0, 1]', () => {
  test.each([
    [
      'exactly 0 and 1',
      calibrated(gaussian(6)),
      (values) => Math.min(...values) < 1e-3 && Math.max(...values) > 0.999
    ],
    [
      'beyond them, since the calibration was prepared badly',
      calibrated(gaussian(1.5), 'gaussian', 10_000, gaussian(1.5, { minus: 0.05, plus: 0.08 })),
      (values) => Math.min(...values) < 0 && Math.max(...values) > 1
    ]
  ])('%s give an ordinary fit', (_, readout, isSituation) => {
    const result = sweepFit('t1', grid(0, 400, 41), relaxing(40), { readout })
    expect(isSituation(result.points.map(({ soft }) => soft.value))).toBe(true)
    expectFound(result.parameters.T1, 40, 0.25)
    expect(result.goodness.pValue).toBeGreaterThan(0.01)
    expect(result.goodness.chiSquare / result.goodness.degreesOfFreedom).toBeLessThan(1.7)
    expect(warningCodes(result).filter((code) => code.startsWith('curve'))).toEqual([])
  })
})

test('a Ramsey sweep with almost no detuning gives the decay, and no frequency', () => {
  const { parameters } = sweepFit('ramsey', grid(0, 100, 51), fringe(25, 1e-4))
  expectFound(parameters.T2, 25, 0.6)
  expect(parameters.frequency.soft).toBeNull()
})

describe('a fringe beyond the Nyquist frequency', () => {
  const beyond = (frequency) => sweepFit('ramsey', grid(0, 50, 51), fringe(25, frequency))

  test('is among the aliases that the fit lists', () => {
    const { parameters, aliasing } = beyond(0.8)
    expectFound(parameters.frequency, 0.2, 0.05)
    expect(aliasing.nyquist).toBeCloseTo(0.5)
    expect(aliasing.aliases).toContainEqual(expect.closeTo(0.8, 2))
  })

  test('gets a warning if it is just beyond', () => {
    expect(warningCodes(beyond(0.6))).toContain('curve-ambiguous')
  })
})

describe('two beating tones', () => {
  const xs = grid(0, 60, 81)

  test('are found when present', () => {
    const result = sweepFit('auto', xs, (x) => (fringe(40, 0.15)(x) + fringe(40, 0.2)(x)) / 2, { unit: 'µs' })
    expect(result.model).toBe('ramsey-two-tones')
    expectFound(result.parameters.frequency, 0.15, 0.05)
    expectFound(result.parameters.frequency2, 0.2, 0.05)
  })

  test.each([1, 2, 3])('are not invented, even on request (seed %i)', (seed) => {
    expect(sweepFit('auto', xs, fringe(40, 0.15), { seed, unit: 'µs' }).model).toBe('ramsey')
    const { parameters } = sweepFit('ramsey-two-tones', xs, fringe(40, 0.15), { seed })
    expectFound(parameters.frequency, 0.15, 0.05)
    expect(parameters.frequency2.soft).toBeNull()
  })
})

test.each([
  ['under one period', grid(0, 1.1, 31), driven(0.8), 0.3],
  ['a large offset', grid(0, 3, 41), (x) => 0.7 + 0.25 * driven(0.8)(x), 0.2],
  ['amplitudes from negative to positive', grid(-2, 2, 41), driven(0.8), 0.05]
])('a Rabi sweep with %s gives the π pulse', (_, xs, excited, widest) => {
  expectFound(sweepFit('rabi', xs, excited).parameters.piPulse, 0.8, widest)
})

test('a sweep far shorter than T₁ gives a lower bound', () => {
  const { soft, bound } = sweepFit('t1', grid(0, 10, 31), relaxing(100)).parameters.T1
  expect(soft).toBeNull()
  expect(bound.atLeast).toBeGreaterThan(1)
  expect(bound.atLeast).toBeLessThan(100)
})

test.each(['t1', 'ramsey', 'rabi', 'lorentzian', 'auto'])('a flat sweep has no signal for %s', (model) => {
  const result = sweepFit(model, grid(0, 100, 41), () => 0.3)
  expect(warningCodes(result)).toContain('curve-no-signal')
  expect(Object.values(result.parameters).filter(({ isMain, soft }) => isMain && soft)).toEqual([])
})

describe('benchmarking points all below the asymptote of ½', () => {
  const depths = [1, 2, 5, 10, 20, 35, 50, 75, 100, 150, 200, 300]

  test('give the error if they still decay', () => {
    const result = sweepFit('rb', depths, (depth) => 0.1 + 0.35 * 0.98 ** depth, { shots: 2000 })
    expectFound(result.parameters.errorPerClifford, 0.01, 0.6)
  })

  test('give no number, and say so, if the decay was over before the first', () => {
    const result = sweepFit('rb', depths.slice(4), (depth) => 0.45 + 0.5 * 0.7 ** depth, { shots: 2000 })
    expect(result.parameters.errorPerClifford.soft).toBeNull()
    expect(warningCodes(result).join()).toMatch(/curve-(no-signal|undetermined)/)
  })
})

describe('the global optimum is found without a guess', () => {
  const random = new Random(2)
  const uneven = times(61, () => 60 * random.uniform()).sort((a, b) => a - b)

  test.each([
    ['thirty periods', grid(0, 60, 101), 0.5],
    ['uneven spacing', uneven, 0.31]
  ])('with %s', (_, xs, frequency) => {
    const { parameters } = sweepFit('ramsey', xs, fringe(40, frequency))
    expectFound(parameters.frequency, frequency, 0.02)
    expectFound(parameters.T2, 40, 0.5)
  })

  test('with logarithmic spacing from nanoseconds to seconds', () => {
    const xs = grid(-9, 0, 46).map((power) => 10 ** power)
    expectFound(sweepFit('t1', xs, relaxing(4e-5)).parameters.T1, 4e-5, 0.4)
  })

  test('alike in nanoseconds and in seconds', () => {
    const [inNanoseconds, inSeconds] = [1, 1e-9].map(
      (unit) => sweepFit('ramsey', grid(0, 6e4 * unit, 61), fringe(3e4 * unit, 2e-4 / unit)).parameters
    )
    expectFound(inSeconds.frequency, 2e5, 0.02)
    for (const end of ['value', 'low', 'high'])
      expect((1e9 * inSeconds.T2.soft[end]) / inNanoseconds.T2.soft[end]).toBeCloseTo(1, 2)
  })
})

// The shots that thresholded bits need for the soft fit's precision, from the Fisher information of each readout.
// They hold for curves that stop 1 or 2% short of 0 and 1. One that reaches them saves more.
describe.each([
  { separation: 2, lifetime: 50, t1: 1.93, ramsey: 1.44, rabi: 1.42 },
  { separation: 2.83, lifetime: Infinity, t1: 1.69, ramsey: 1.32, rabi: 1.29 },
  { separation: 4, lifetime: 20, t1: 1.3, ramsey: 1.12, rabi: 1.13 },
  { separation: 5.5, lifetime: 50, t1: 1.06, ramsey: 1.04, rabi: 1.03 }
])(
  'the shots saved at $separation σ and a T₁ of $lifetime windows',
  ({ separation, lifetime, ...needed }) => {
    const source = decay({
      mean: { minus: 0, plus: separation },
      sigma: 1,
      decayRate: 1 / lifetime,
      preparationError: { minus: 0, plus: 0 }
    })
    const readout = calibrated(source, 'decay', 100_000)

    test.each([
      ['t1', grid(0, 4, 41), relaxing(1), 0.01],
      ['ramsey', grid(0, 3, 61), fringe(1, 2), 0.02],
      ['rabi', grid(0, 4, 41), driven(1), 0.02]
    ])('agree with theory for %s', (model, xs, curve, margin) => {
      const excited = (x) => margin + (1 - 2 * margin) * curve(x)
      const { shotSaving } = sweepFit(model, xs, excited, { readout, shots: 4000 })
      expect(Math.abs(1 / (1 - shotSaving.value) / needed[model] - 1)).toBeLessThan(0.05)
    })
  }
)
