import { describe, expect, it } from 'vitest'
import { leadingModel } from '../../../src-core/calibration/calibration'
import { linearSpace } from '../../../src-core/numerics/arrays'
import { logLossOf } from '../../support/llr-scores'
import * as sim from '../../support/simulate'

const DECAY_TRUTH = {
  meanMinus: -1,
  meanPlus: 4,
  sigmaMinus: 1.1,
  sigmaPlus: 1.1,
  decayRate: 0.12,
  preparationMinus: 0.01,
  preparationPlus: 0.03,
  snr: (2.5 / 1.1) ** 2,
  // Φ(−2.5/1.1)
  overlapError: 0.011521
}
const UNEQUAL_EDGES = [-7, -4, -3, -2, -1.5, -1, -0.5, 0, 0.3, 0.6, 1, 1.3, 1.6, 2, 2.5, 3, 4, 5, 6, 7, 10]

const CASES = [
  { name: 'decay', model: 'decay', source: sim.decay(), truth: DECAY_TRUTH, edges: UNEQUAL_EDGES },
  { name: 'decay in IQ', model: 'decay', source: sim.inPlane(sim.decay(), 1.1), truth: DECAY_TRUTH },
  {
    name: 'counts',
    model: 'counts',
    source: sim.counts(),
    truth: {
      meanMinus: 0.6,
      meanPlus: 14,
      switchMinus: 0.02,
      switchPlus: 0.08,
      preparationMinus: 0.004,
      preparationPlus: 0.01
    },
    edges: linearSpace(-0.5, 39.5, 41)
  },
  {
    name: 'peak',
    model: 'peak',
    source: sim.peak({ snr: 30, pulseRatio: 2, binTime: 0.25, bins: 8 }, 3, 10),
    truth: { baseline: 10, gain: 3, snr: 30, pulseRatio: 2, binTime: 0.25, bins: 8 },
    edges: linearSpace(8, 22, 71)
  }
]

/** Of some sixty 95% intervals a few miss by chance, so each may miss by half its length: 3σ in all. */
function expectRecovered(calibration, model, truth) {
  for (const [key, value] of Object.entries(truth)) {
    const estimate = sim.estimateOf(calibration, model, key)
    expect(Math.abs(sim.missBy(estimate, value)), key).toBeLessThan(1.5)
    // Late pulses look like preparation errors, so the shots bound the pulse ratio mainly from below.
    if (key === 'pulseRatio') expect(estimate.low).toBeGreaterThan(value / 2)
    else expect(estimate.high - estimate.low, key).toBeLessThan(1.5 * Math.abs(value))
  }
}

describe.each(CASES)('simulated $name shots', ({ model, source, truth, edges }) => {
  const shots = sim.simulate(source, 20_000)
  const fresh = sim.simulate(source, 20_000, 2)
  const lossRatio = (calibration) => logLossOf(sim.fittedLlrs(calibration, fresh)) / bestLoss
  const bestLoss = logLossOf(sim.llrsOf(source.llr, fresh))

  it('give back the parameters, and auto is within 1% of the true log loss with no warning', () => {
    const calibration = sim.fit(shots)
    expect(calibration.merit.physicalModel).toBe(model)
    expectRecovered(calibration, model, truth)
    expect(lossRatio(calibration)).toBeLessThan(1.01)
    expect(calibration.warnings).toEqual([])
  })

  if (edges)
    it('do so from a histogram too', () => {
      const calibration = sim.fit(sim.histograms(shots, edges))
      expectRecovered(calibration, model, truth)
      expect(lossRatio(calibration)).toBeLessThan(1.01)
      expect(calibration.warnings).toEqual([])
      expect(calibration.drift).toBeNull()
    })

  it('stay sane at 200 a state, and are called few', () => {
    const calibration = sim.fit(sim.simulate(source, 200))
    expect(lossRatio(calibration)).toBeLessThan(1.15)
    expect(sim.warningCodes(calibration)).toContain('few-shots')
    // 200 shots cannot show odds much beyond a few thousand to one.
    expect(sim.fittedLlrs(calibration, fresh).plus.every((llr) => Math.abs(llr) < 9)).toBe(true)
  })
})

describe.each([
  ['shots', (shots) => shots],
  [
    'unequal bins',
    (shots) => sim.histograms(shots, [-8, -5, -4, -3, ...linearSpace(-2.5, 2.5, 16), 3, 4, 5, 8])
  ]
])('each continuous model, from Gaussian %s', (_, asData) => {
  const source = sim.gaussian()
  const data = asData(sim.simulate(source, 5000))
  const fresh = sim.simulate(source, 10_000, 2)

  it.each([
    ['gaussian', { meanMinus: -2, meanPlus: 2, sigmaMinus: 1, sigmaPlus: 1 }],
    ['mixture', { medianMinus: -2, medianPlus: 2, halfWidthPlus: 1 }],
    ['decay', { meanMinus: -2, sigmaPlus: 1, snr: 4 }],
    ['empirical', { medianMinus: -2, medianPlus: 2, halfWidthMinus: 1 }]
  ])('%s finds the peaks and nearly the true log loss', (model, truth) => {
    const calibration = sim.fit(data, model)
    expect(leadingModel(calibration)).toBe(model)
    expectRecovered(calibration, model, truth)
    const ratio = logLossOf(sim.fittedLlrs(calibration, fresh)) / logLossOf(sim.llrsOf(source.llr, fresh))
    expect(ratio).toBeLessThan(1.04)
  })
})

describe('choosing a model', () => {
  const shots = sim.simulate(sim.decay(), 3000)

  it('ranks by held-out log loss, and gives the baseline no weight', () => {
    const { ranking, members } = sim.fit(shots)
    const losses = ranking.map(({ logLoss }) => logLoss.value)
    expect(losses).toEqual(losses.toSorted((a, b) => a - b))
    expect(ranking.at(-1)).toMatchObject({ model: 'gaussian', weight: 0 })
    expect(members.reduce((total, { weight }) => total + weight, 0)).toBeCloseTo(1, 12)
  })

  it('takes the figures of merit from the physical model that was asked for', () => {
    expect(sim.fit(shots, 'peak').merit.physicalModel).toBe('peak')
  })

  it('finds the decay when − is the state that decays', () => {
    const swapped = sim.fit({ minus: shots.plus, plus: shots.minus }, 'decay')
    expectRecovered(swapped, 'decay', { meanMinus: 4, excitationRate: 0.12 })
    const { value } = sim.estimateOf(swapped, 'decay', 'excitationRate')
    expect(sim.estimateOf(swapped, 'decay', 'decayRate')).toMatchObject({ value, low: 0 })
  })

  it('refuses an unknown model, and counts for analog data', () => {
    expect(() => sim.fit(shots, 'spline')).toThrow(/no model "spline".*auto, gaussian/)
    expect(() => sim.fit(shots, 'counts')).toThrow(/needs photon counts/)
  })
})
