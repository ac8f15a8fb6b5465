import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { calibrationFromJson, calibrationToJson } from '../../../src-core/calibration/calibration-file'
import { compareHeldOut } from '../../../src-core/analyses/compare/held-out'
import { InputError } from '../../../src-core/errors'
import { estimateLevels } from '../../../src-core/analyses/populations/levels/levels'
import { DEFAULT_ESTIMATE } from '../../../src-core/estimation/settings'
import { linearSpace, sum } from '../../../src-core/numerics/arrays'
import * as sim from '../../support/simulate'

const fixture = (form) => readFileSync(`test/fixtures/calibration-v1-simulated-${form}.json`, 'utf8')
const open = (text) => calibrationFromJson(text, 'cal.json')

it.each([
  ['IQ shots', sim.simulate(sim.inPlane(sim.decay()), 300)],
  ['counts', sim.simulate(sim.counts(), 300)],
  ['a histogram', sim.histograms(sim.simulate(sim.peak(), 1000), linearSpace(-2, 3, 41))],
  ['unlabelled shots', { unlabelled: sim.simulate(sim.mixed(sim.gaussian(), 0.5), 1000).minus }]
])('a calibration on %s survives the round trip', (_, samples) => {
  const calibration = sim.fit(samples, 'auto', { plusPeak: 'high' })
  const text = calibrationToJson(calibration)
  expect(open(`\uFEFF${text}`)).toEqual(JSON.parse(JSON.stringify(calibration)))
  expect(compareHeldOut(open(text), DEFAULT_COMPARE)).toEqual(compareHeldOut(calibration, DEFAULT_COMPARE))
})

it('a warning keeps the settings that it points to', () => {
  const warnings = [
    { code: 'doubtful-mapping', message: 'Wrapped.', hint: { unwrap: 256, ignore: [0, 0], qubit: null } }
  ]
  const calibration = { ...sim.fit(sim.simulate(sim.gaussian(), 300), 'gaussian'), warnings }
  expect(open(calibrationToJson(calibration)).warnings).toEqual(warnings)
})

// The formulas of docs/calibration-file.md, written out again. Version 1 files must keep meaning this.
const bell = (x, sigma) => Math.exp(-0.5 * (x / sigma) ** 2) / (sigma * Math.sqrt(2 * Math.PI))
const studentThree = (x, scale) => 2 / (Math.PI * Math.sqrt(3) * scale * (1 + (x / scale) ** 2 / 3) ** 2)

const DENSITIES = {
  components({ components, outliers }, state, u, v, background) {
    const terms = components.map(({ centre, covariance: [uu, uv, vv], tail, weight }) => {
      const [du, dv, determinant] = [u - centre[0], v - centre[1], uu * vv - uv * uv]
      const square = (vv * du * du - 2 * uv * du * dv + uu * dv * dv) / determinant
      const shape = tail ? (1 + square / tail) ** (-tail / 2 - 1) : Math.exp(-square / 2)
      return (weight[state] * shape) / (2 * Math.PI * Math.sqrt(determinant))
    })
    return sum(terms) + outliers[state] * background
  },
  named({ values }, state, u, _, background) {
    const { meanMinus, meanPlus, sigmaMinus, sigmaPlus, decayRate } = values
    const sigma = Math.sqrt((sigmaMinus ** 2 + sigmaPlus ** 2) / 2)
    const decayed = linearSpace(0.0005, 0.9995, 1000).map(
      (t) => decayRate * Math.exp(-decayRate * t) * bell(u - meanMinus - t * (meanPlus - meanMinus), sigma)
    )
    const minus = bell(u - meanMinus, sigmaMinus)
    const plus = Math.exp(-decayRate) * bell(u - meanPlus, sigmaPlus) + sum(decayed) / 1000
    const [key, own, other] = state === 'plus' ? ['Plus', plus, minus] : ['Minus', minus, plus]
    const [wrong, stray] = [values[`preparation${key}`], values[`outliers${key}`]]
    return (1 - stray) * ((1 - wrong) * own + wrong * other) + stray * background
  },
  table({ start, step, density, outliers }, state, u, _, background) {
    return (
      (1 - outliers[state]) * density[state][Math.round((u - start) / step)] + outliers[state] * background
    )
  }
}

it.each([
  [
    'components',
    [
      [-1.5, 0],
      [0.5, 1],
      [2, -1],
      [30, 30]
    ]
  ],
  [
    'named',
    [
      [-1.5, 0],
      [0.5, 0],
      [2, 0],
      [30, 0]
    ]
  ],
  [
    'table',
    [
      [0, 0],
      [3, 0],
      [6, 0]
    ]
  ]
])('a version 1 file in the %s form gives the documented LLRs', (form, probes) => {
  const { frame, members } = JSON.parse(fixture(form))
  const llr = shotLlr(open(fixture(form)))
  const scale = frame.separation / 2 + 3 * Math.max(frame.spread.minus, frame.spread.plus)
  for (const [x, y] of probes) {
    const [u, v] = [frame.along, frame.across].map(
      ([a, b]) => a * (x - frame.origin[0]) + b * (y - frame.origin[1])
    )
    const background = studentThree(u, scale) * (frame.dimensions === 2 ? studentThree(v, 4) : 1)
    const density = (state) => DENSITIES[form](members[0].parameters, state, u, v, background)
    expect(llr(x, y)).toBeCloseTo(Math.log(density('plus') / density('minus')), 4)
  }
})

describe('a file is refused, by name and with the cause,', () => {
  function damaged(change) {
    const json = JSON.parse(fixture('named'))
    change(json, json.members[0].parameters.values)
    return JSON.stringify(json)
  }

  it.each([
    ['when empty', '', /not valid JSON/],
    ['when cut short', fixture('named').slice(0, 2000), /cut short/],
    ['when it is other JSON', '[1, 2]', /not a Softshot calibration/],
    ['when it is null', 'null', /not a Softshot calibration/],
    ['when newer', damaged((json) => (json.version = 3)), /version 3.*Update Softshot/],
    ['without a version', damaged((json) => delete json.version), /damaged: "version"/],
    ['without a threshold', damaged((json) => delete json.threshold), /damaged: "threshold"/],
    ['with an axis of no length', damaged((json) => (json.frame.along = [0, 0])), /"frame.along"/],
    ['with weights that do not sum to one', damaged((json) => (json.members[0].weight = 0)), /"members"/],
    ['with ragged scores', damaged((json) => json.scores.plus.bit.pop()), /"scores.plus"/],
    ['with an unknown model', damaged((json) => (json.members[0].model = 'spline')), /no model "spline"/],
    ['with a parameter missing', damaged((_, values) => delete values.decayRate), /cannot be evaluated/],
    ['without the direction of decay', damaged((_, values) => delete values.mirrored), /"mirrored"/]
  ])('%s', (_, text, message) => {
    expect(() => open(text)).toThrow(InputError)
    expect(() => open(text)).toThrow(/^cal\.json /)
    expect(() => open(text)).toThrow(message)
  })
})

it('a stored calibration with a herald and a third state opens whole, and estimates three levels', () => {
  const calibration = open(fixture('heralded-levels'))
  expect(calibration).toEqual({
    ...JSON.parse(fixture('heralded-levels')),
    format: undefined,
    version: undefined
  })
  const sample = sim.sampleOf(linearSpace(7.5, 8.5, 100))
  const [{ populations }] = estimateLevels(
    [{ key: null, sample }],
    null,
    calibration,
    DEFAULT_ESTIMATE
  ).groups
  expect(populations[2].soft.value).toBeGreaterThan(0.95)
})
