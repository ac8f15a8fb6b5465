import { describe, expect, it } from 'vitest'
import { shotLlr } from '../../../src-core/calibration/calibrated-readout'
import { physicalEstimate } from '../../../src-core/calibration/calibration'
import { joined, shotsSample } from '../../../src-core/shots/sample'
import { InputError } from '../../../src-core/errors'
import * as sim from '../../support/simulate'

// Means ±2 and σ = 1, so the error is Φ(−2).
const TRUE_ERROR = 0.02275
const shots = sim.simulate(sim.gaussian(), 20_000)
const base = sim.fit(shots)

const expectNear = (interval, truth) => expect(Math.abs(sim.missBy(interval, truth))).toBeLessThan(1.5)

describe('the Gaussian base case', () => {
  it('has the true error, fidelity, visibility and SNR, and no warning', () => {
    expectNear(base.error.mean, TRUE_ERROR)
    expectNear(base.merit.assignmentFidelity, 1 - TRUE_ERROR)
    expectNear(base.merit.visibility, 1 - 2 * TRUE_ERROR)
    expectNear(physicalEstimate(base, 'snr'), 4)
    expect(base.error.mean.high - base.error.mean.low).toBeCloseTo(2 * 1.96 * 0.000746, 3)
    expect(base.warnings).toEqual([])
  })

  it('gives a shot at 0.5 an LLR of 2 and a posterior of 0.881', () => {
    const llr = shotLlr(base)(0.5, 0)
    expect(llr).toBeCloseTo(2, 1)
    expect(1 / (1 + Math.exp(-llr))).toBeCloseTo(0.881, 2)
  })

  it('is the same when Q is all zero', () => {
    const flat = sim.fit(sim.transformed(shots, (x) => [x, 0]))
    expect(flat.error).toEqual(base.error)
    expect(shotLlr(flat)(0.5, 0)).toBeCloseTo(shotLlr(base)(0.5, 0), 9)
  })

  it('barely moves for one shot at 1000σ, whose LLR is modest', () => {
    const stray = sim.fit({ ...shots, minus: joined([shots.minus, shotsSample([1000])]) })
    expect(stray.error.mean.value).toBeCloseTo(base.error.mean.value, 3)
    expect(shotLlr(stray)(0.5, 0)).toBeCloseTo(shotLlr(base)(0.5, 0), 1)
    expect(stray.histogram.edges.at(-1)).toBeLessThan(8)
    expect(Math.abs(shotLlr(stray)(1000, 0))).toBeLessThan(3)
    expect(stray.warnings).toEqual([])
  })
})

it('exports an angle and a threshold that read rotated IQ shots as well as the scores say', () => {
  const [cos, sin] = [Math.cos(0.455), Math.sin(0.455)]
  const turn = ([x, y]) => [7 + x * cos - y * sin, -3 + x * sin + y * cos]
  const turned = sim.simulate(sim.mapped(sim.inPlane(sim.gaussian()), turn), 20_000)
  const { threshold, error } = sim.fit(turned)
  expect(threshold.angle).toBeCloseTo(0.455, 1)
  for (const state of ['minus', 'plus'])
    expect(sim.misreadShare(threshold, turned, state)).toBeCloseTo(error[state].value, 3)
})

it.each([
  ['off the axis', sim.leaking(sim.inPlane(sim.gaussian()), 0.05, [0, 5]), [0, 5]],
  ['beyond +', sim.leaking(sim.gaussian(), 0.05, 7), [7, 0]]
])('models a twentieth of + shots in a third blob %s, and reports possible leakage', (_, source, blob) => {
  const calibration = sim.fit(sim.simulate(source, 20_000))
  expect(sim.warningCodes(calibration)).toContain('leakage')
  expect(sim.warningCodes(calibration)).not.toContain('misfit')
  expectNear(calibration.merit.leakage.plus, 0.05)
  expect(calibration.merit.leakage.minus.value).toBeLessThan(0.001)
  expect(shotLlr(calibration)(...blob)).toBeGreaterThan(4)
})

it('tells a 5% preparation error from overlap', () => {
  const calibration = sim.fit(sim.simulate(sim.gaussian(2, { minus: 0, plus: 0.05 }), 20_000))
  expectNear(calibration.error.mean, 0.0466)
  expectNear(physicalEstimate(calibration, 'sigmaPlus'), 1)
  expectNear(physicalEstimate(calibration, 'overlapError'), TRUE_ERROR)
  expectNear(physicalEstimate(calibration, 'preparationPlus'), 0.05)
  expect(calibration.warnings).toEqual([])
})

describe('photon counts', () => {
  it('read bright from 4 counts, with an error of 0.604%, for means 0.5 and 10', () => {
    const calibration = sim.fit(sim.simulate(sim.poisson(0.5, 10), 20_000))
    expect(calibration.threshold).toEqual({ angle: 0, value: 4, plusAbove: true })
    expectNear(calibration.error.mean, 0.00604)
    expect(calibration.histogram.edges.slice(0, 2)).toEqual([-0.5, 0.5])
    expect(calibration.warnings).toEqual([])
  })

  it('stay finite at a mean of 1000', () => {
    const calibration = sim.fit(sim.simulate(sim.poisson(900, 1000), 5000), 'counts')
    expectNear(physicalEstimate(calibration, 'meanPlus'), 1000)
    expect(shotLlr(calibration)(960, 0)).toBeCloseTo(960 * Math.log(1000 / 900) - 100, 0)
  })

  it('fail plain Poisson, and pass the model with switching, when 2% of dark shots turn bright', () => {
    const switching = sim.simulate(sim.poisson(0.5, 10, { minus: 0.02, plus: 0 }), 20_000)
    expect(sim.warningCodes(sim.fit(switching, 'poisson'))).toContain('misfit')
    const calibration = sim.fit(switching, 'counts')
    expect(calibration.warnings).toEqual([])
    expectNear(physicalEstimate(calibration, 'switchMinus'), 0.02)
  })
})

it.each([
  ['one state only', { minus: shots.minus, plus: shotsSample([]) }, /only one state.*\+ state/],
  ['5 shots a state', sim.simulate(sim.gaussian(), 5), /Too few shots: 5/],
  ['a constant signal', sim.simulate(() => 3, 100), /same value/]
])('names the cause for %s', (_, samples, message) => {
  expect(() => sim.fit(samples)).toThrow(InputError)
  expect(() => sim.fit(samples)).toThrow(message)
})
