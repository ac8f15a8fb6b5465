import { describe, expect, it } from 'vitest'
import { aliasesOf } from '../../../src-core/curves/aliases'
import { withFixed } from '../../../src-core/curves/fixed'
import { formulaModel } from '../../../src-core/curves/formula'
import { CURVE_MODELS } from '../../../src-core/curves/models'
import { bestStarts, optimumNear } from '../../../src-core/curves/starts'
import { hasSignal, suggestModel, supportedModel } from '../../../src-core/curves/suggest'
import { linearSpace, logSpace, times } from '../../../src-core/numerics/arrays'
import { noisy, randomCurve } from './random-curves'

const {
  t1,
  ramsey,
  rabi,
  rb,
  lorentzian,
  'ramsey-two-tones': twoTones,
  'rb-interleaved': interleaved
} = CURVE_MODELS
const { exp, cos, sin, PI } = Math
const X = linearSpace(0, 100, 61)
const decay = (x) => 0.9 * exp(-x / 40) + 0.05
const fringe = (x) => 0.5 + 0.4 * exp(-x / 40) * cos(2 * PI * 0.08 * x + 0.3)
const beat = (x) => 0.5 + exp(-x / 70) * (0.2 * cos(2 * PI * 0.1 * x) + 0.25 * cos(2 * PI * 0.12 * x))
const dip = (x) => 0.9 - (0.7 * 4) / (4 + (x - 37) ** 2)

function expectFit(model, points, truth) {
  const [{ parameters }] = bestStarts(model, points)
  for (const [key, value] of Object.entries<number>(truth))
    expect(model.quantities.find((each) => each.key === key).of(parameters) / value, key).toBeCloseTo(1, 2)
}

describe('the models', () => {
  it.each([
    ['T₁', t1, X, decay, { T1: 40, amplitude: 0.9, offset: 0.05 }],
    ['T₁ from ns to seconds', t1, logSpace(1e-9, 1, 41), (x) => exp(-x / 3e-5), { T1: 3e-5 }],
    ['Ramsey', ramsey, X, fringe, { T2: 40, frequency: 0.08, amplitude: 0.4, phase: 0.3 }],
    [
      'thirty periods',
      ramsey,
      linearSpace(0, 1e-5, 81),
      (x) => exp(-x / 1e-5) * cos(6e6 * PI * x),
      { frequency: 3e6 }
    ],
    ['two tones', twoTones, X, beat, { T2: 70, frequency: 0.1, frequency2: 0.12, amplitude2: 0.25 }],
    [
      'part of a Rabi period',
      rabi,
      X,
      (x) => 1e4 + sin((PI * x) / 160) ** 2,
      { piPulse: 80, frequency: 1 / 160 }
    ],
    ['Rabi through zero', rabi, linearSpace(-1, 1, 41), (x) => cos((PI * x) / 0.3), { piPulse: 0.3 }],
    [
      'late, damped Rabi',
      rabi,
      X,
      (x) => -exp(-x / 500) * cos((PI * (x - 2)) / 12),
      { piPulse: 14, decay: 500 }
    ],
    ['benchmarking from below', rb, X, (m) => 0.5 - 0.45 * 0.98 ** m, { errorPerClifford: 0.01 }],
    ['a narrow dip', lorentzian, X.map((x) => x + 5e6), (x) => dip(x - 5e6), { width: 4, amplitude: -0.7 }]
  ])('recover %s', (_, model, x, curve, truth) => expectFit(model, noisy(x, curve, 1e-5), truth))

  it('recover the error of an interleaved gate', () => {
    const [plain, withGate] = [0.98, 0.98 * 0.99].map((p) => X.map((m) => 0.5 + 0.45 * p ** m))
    const x = [...X, ...X]
    const points = {
      x,
      y: [...plain, ...withGate],
      sigma: x.map(() => 1e-4),
      isInterleaved: x.map((_, i) => i >= X.length)
    }
    expectFit(interleaved, points, { errorPerClifford: 0.01, gateError: 0.005 })
    expect(suggestModel(points).model).toBe(interleaved)
  })

  it('reach a rate of zero, where a decay is a line', () => {
    const [{ parameters }] = bestStarts(
      t1,
      noisy(X, (x) => 1 - 1e-3 * x - 1e-7 * x * x, 1e-5)
    )
    expect(t1.quantities[0].of(parameters)).toBe(Infinity)
    expect(t1.value(50, parameters)).toBeCloseTo(0.95, 3)
  })

  it.each(Object.values(CURVE_MODELS))('find the optimum of random $name curves with no guess', (model) => {
    for (let seed = 1; seed <= 30; seed++) {
      const { points, truth } = randomCurve(model, seed)
      expect(bestStarts(model, points)[0].chiSquare).toBeLessThan(
        optimumNear(model, points, truth).chiSquare + 0.1
      )
    }
  })

  it('name aliases that fit an even sweep equally well, and none for an uneven one', () => {
    const x = [0, 2, 4, 8, 10, 16]
    expect(aliasesOf({ x }, 0.1)).toEqual({ nyquist: 0.25, aliases: [0.4, 0.6] })
    expect(aliasesOf({ x: logSpace(1, 100, 20) }, 0.1)).toBeNull()
    expectFit(
      ramsey,
      noisy(linearSpace(0, 80, 41), (at) => cos(2 * PI * 0.4 * at), 1e-4),
      { frequency: 0.1 }
    )
  })
})

describe('fixed quantities', () => {
  it('leave the others to the fit', () => {
    const points = noisy(X, decay, 1e-5)
    expectFit(withFixed(t1, { T1: 40 }), points, { T1: 40, amplitude: 0.9 })
    expectFit(withFixed(t1, { offset: 0.05 }), points, { T1: 40 })
    expectFit(withFixed(ramsey, { frequency: 0.08 }), noisy(X, fringe, 1e-5), { T2: 40 })
    expectFit(withFixed(formulaModel('a*exp(-x*g/T)+c'), { g: 1e6 }), points, { T: 4e7 })
    expect(bestStarts(withFixed(t1, { T1: 41 }), points)[0].chiSquare).toBeGreaterThan(1e4)
  })

  it('are refused when unknown, impossible or all there is', () => {
    expect(() => withFixed(t1, { T2: 1 })).toThrow(/T2 cannot be fixed.*T1, amplitude, offset/)
    expect(() => withFixed(t1, { T1: -1 })).toThrow('T1 cannot be -1')
    expect(() => withFixed(t1, { T1: 1, amplitude: 1, offset: 0 })).toThrow('nothing to fit')
  })
})

describe('the suggested model', () => {
  it.each([
    ['t1', decay, { name: 'delay', unit: 'µs' }],
    ['echo', decay, { name: 'echo time' }],
    ['rb', decay, { name: 'cliffords' }],
    ['ramsey', fringe, { name: 'cliffords' }],
    ['rabi', fringe, { name: 'pulse length' }],
    ['rabi', (x) => sin(x / 45) ** 2, { name: 'amplitude' }],
    ['ramsey-two-tones', beat, {}],
    ['lorentzian', dip, { name: 'delay' }]
  ])('is %s', (name, curve, sweep) => {
    const { model, hasSignal } = suggestModel(noisy(times(101, Number), curve, 0.02), sweep)
    expect([model.name, hasSignal]).toEqual([name, true])
  })

  it('invents no signal and no tone, even where the points scatter beyond their errors', () => {
    for (let seed = 1; seed <= 10; seed++) {
      const [flat, one, none] = [() => 0.5, fringe, decay].map((curve) => ({
        ...noisy(X, curve, 0.02, seed),
        sigma: X.map(() => (seed % 2 ? 0.02 : 0.007))
      }))
      expect([suggestModel(flat).hasSignal, hasSignal(ramsey, flat), hasSignal(ramsey, one)]).toEqual([
        false,
        false,
        true
      ])
      expect(supportedModel(twoTones, one)).toBe(ramsey)
      expect(supportedModel(ramsey, none)).toBe(ramsey.simpler)
    }
  })
})

describe('a typed formula', () => {
  it.each([
    ['-x^2+a', -7],
    ['a^x^2', 512],
    ['12/x/a - 1 - 1', 0],
    ['a**-1 * 2e1 + .5*x', 11.5],
    ['a·cos(π*x) + ln(exp(x))', 1]
  ])('reads %s', (text, value) => expect(formulaModel(text).value(3, [2])).toBeCloseTo(value, 12))

  it.each([
    ['2x+a', /character 2.*Write \*/],
    ['a*exp(-x', /its end.*Close it/],
    ['a*x)', /closes nothing/],
    ['y=a*x', /right-hand side/],
    ['a*constructor(x)', /no such function/],
    ['a*x;b', /character 4/],
    ['a*e^(-x/T)', /Write exp/],
    ['', /its end/],
    ['a*t', /does not hold x/],
    ['2*x', /nothing to fit/],
    ['a+b+c+d+f+g+h+i+j*x', /9 parameters/],
    ['a*x' + '+1'.repeat(200), /Shorten/]
  ])('refuses %s', (text, message) => expect(() => formulaModel(text)).toThrow(message))

  it.each([1e-8, 1, 1e5])('finds its parameters with no start, in units of %d', (unit) => {
    const x = X.map((at) => at * unit)
    const curve = (at) => 0.5 + 0.4 * exp(-((at / unit / 60) ** 2)) * cos((2 * PI * 0.07 * at) / unit + 1)
    const model = formulaModel('a*exp(-(x/T)^2)*cos(2*pi*f*x+phi)+c')
    const points = noisy(x, curve, 1e-4)
    expectFit(model, points, { a: 0.4, T: 60 * unit, f: 0.07 / unit, phi: 1, c: 0.5 })
    const plain = model.canonical([0.4, -60 * unit, -0.07 / unit, -1 - 4 * PI, 0.5], x)
    plain.forEach((value, i) => expect(value / [0.4, 60 * unit, 0.07 / unit, 1, 0.5][i]).toBeCloseTo(1, 9))
  })

  it.each([-500, 500])('keeps the centre of a narrow line at %d', (centre) => {
    const x = linearSpace(centre - 1, centre + 2, 61)
    const points = noisy(x, (at) => 1 + exp(-(((at - centre) / 0.1) ** 2)), 1e-4)
    expectFit(formulaModel('a*exp(-((x-m)/s)^2)+c'), points, { m: centre, s: 0.1 })
  })

  it('has no optimum where it has no value', () => {
    expect(bestStarts(formulaModel('a*log(x)+b'), noisy(X, decay, 0.01))).toEqual([])
  })
})
