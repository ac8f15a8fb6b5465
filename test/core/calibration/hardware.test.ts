import { describe, expect, test } from 'vitest'
import { hardwareFile } from '../../../src-core/analyses/calibrate/hardware'
import { calibrate } from '../../../src-core/calibration/calibrate'
import { dot, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { calibrateOn, calibrateOnMix, spoiled, swapped, transmonCase } from '../../support/traces'

// Each system's formula is written out here from the sources that docs/hardware.md cites, and applied to simulated shots.

const { cos, sin, PI } = Math
const fileFor = (system, ...calibrations) => JSON.parse(hardwareFile(system, calibrations).body as string)
const degrees = (angle) => (angle * PI) / 180
const qbloxRotated = (rotation, path0, path1) =>
  cos(degrees(360 - rotation)) * path0 + sin(degrees(360 - rotation)) * path1

const READS_ONE = {
  qm: (file, i, q) => i * cos(file.rotation_angle) - q * sin(file.rotation_angle) > file.ge_threshold,
  qibolab: (file, i, q) => i * cos(file.iq_angle) - q * sin(file.iq_angle) > file.threshold,
  qblox: (file, i, q) => qbloxRotated(file.acq_rotation, 800 * i, 800 * q) >= 800 * file.acq_threshold,
  zurich: ({ weights_factor: { real, imag }, threshold }, i, q) => real * i - imag * q > threshold,
  qick: (file, i, q) => dot([i, q], [cos(file.angle), sin(file.angle)]) - file.threshold > 0
}

/** Two clouds 4σ apart, away from the origin, so that the best cut misreads 2.275%. */
function clouds(angle, side, seed) {
  const random = new Random(seed)
  return [-side, side].map((sign) =>
    times(2000, () => [
      7 + 2 * sign * cos(angle) + random.normal(),
      -11 + 2 * sign * sin(angle) + random.normal()
    ])
  )
}

function calibrationOf(states, names = ['I', 'Q'], unit = '') {
  const [minus, plus] = states.map((shots) => ({
    x: Float64Array.from(shots, ([i]) => i),
    y: names.length === 2 ? Float64Array.from(shots, ([, q]) => q) : null,
    weight: null,
    width: null
  }))
  return calibrate(
    { signal: { names, unit }, samples: { minus, plus }, skipped: 0 },
    { model: 'gaussian', seed: 1 }
  )
}

const errorOf = (states, readsOne) =>
  sum(states.map((shots, state) => shots.filter((shot) => readsOne(shot) !== (state === 1)).length)) /
  states.flat().length

describe.each([1, -1])('a cut, with + on side %i', (side) => {
  test.each([
    ...[0, 0.6, PI / 2, 2.5, -1].map((angle) => [angle, ['I', 'Q'], '', 1]),
    [0.6, ['I', 'Q'], 'mV', 1e-3],
    [0, ['O'], '', 1]
  ])('at %f rad, of %j in "%s", reads fresh shots in every system', (angle, names, unit, toVolts) => {
    const calibration = calibrationOf(clouds(angle, side, 1), names, unit)
    const fresh = clouds(angle, side, 2)
    for (const [system, readsOne] of Object.entries(READS_ONE)) {
      const file = fileFor(system, calibration)
      expect(
        errorOf(fresh, ([i, q]) => readsOne(file, i * toVolts, q * toVolts)),
        system
      ).toBeLessThan(0.03)
    }
    const { acq_rotation: rotation } = fileFor('qblox', calibration)
    expect(rotation >= 0 && rotation <= 360).toBe(true)
  })
})

const [LENGTH, SAMPLE_NS] = [12, 20]
const transmon = transmonCase({ length: LENGTH, lifetime: 200, linewidth: 2, shift: 1, noise: 1.2 })
const turned = (angle) =>
  spoiled(transmon, (trace) =>
    trace.map((_, at) => {
      const [i, q] = [trace[at % LENGTH], trace[LENGTH + (at % LENGTH)]]
      return at < LENGTH ? 3 + i * cos(angle) - q * sin(angle) : -5 + i * sin(angle) + q * cos(angle)
    })
  )
const withTraces = (calibration, changes = {}) => ({
  ...calibration,
  traces: { ...calibration.traces, sampleTime: SAMPLE_NS * 1e-9, ...changes }
})

/** I and Q at each of an instrument's samples. */
const sampled = (trace, perNs) =>
  [0, LENGTH].map((from) =>
    times(LENGTH * SAMPLE_NS * perNs, (t) => trace[from + Math.floor(t / SAMPLE_NS / perNs)])
  )

/** An OPX's two inputs at an intermediate frequency of 50 MHz, and its dual demodulation of them. */
function opx(trace) {
  const [i, q] = sampled(trace, 1)
  const phase = (t) => 2 * PI * 0.05 * t
  const out1 = i.map((_, t) => i[t] * cos(phase(t)) - q[t] * sin(phase(t)))
  const out2 = i.map((_, t) => i[t] * sin(phase(t)) + q[t] * cos(phase(t)))
  const spread = (tuples) => tuples.flatMap(([weight, ns]) => times(ns, () => weight))
  const demod = (weights, signal) => {
    const [c, s] = [spread(weights.cosine), spread(weights.sine)]
    return 2 ** -12 * sum(c.map((_, t) => (c[t] * cos(phase(t)) + s[t] * sin(phase(t))) * signal[t]))
  }
  return (first, second) => demod(first, out1) + demod(second, out2)
}

/** The volts at an OPX whose slices have these values. */
const voltsOf = (trace, unit) => (unit === 'V' ? trace : trace.map((value) => (4096 * value) / SAMPLE_NS))

/** How far above its threshold each system finds a trace. */
const MARGIN = {
  qm({ integration_weights: weights, ge_threshold: threshold }, trace, unit) {
    return opx(voltsOf(trace, unit))(weights.opt_cosine_weights, weights.opt_sine_weights) - threshold
  },
  qibolab(file, trace, unit) {
    const kernel = [
      ...new Float64Array(Uint8Array.from(Buffer.from(file.kernel, 'base64').subarray(128)).buffer)
    ]
    const part = (at, sign) => kernel.filter((_, i) => i % 8 === at).map((weight) => [sign * weight, 4])
    const cosine = { cosine: part(0, 1), sine: part(1, -1) }
    const sine = { cosine: part(1, 1), sine: part(0, 1) }
    const minusSine = { cosine: part(1, -1), sine: part(0, -1) }
    const dual = opx(voltsOf(trace, unit))
    return (
      dual(cosine, sine) * cos(file.iq_angle) - dual(minusSine, cosine) * sin(file.iq_angle) - file.threshold
    )
  },
  qblox({ weights, thresholded_acq_rotation: rotation, thresholded_acq_threshold: threshold }, trace) {
    const [i, q] = sampled(trace, 1)
    return qbloxRotated(rotation, dot(weights.path0.data, i), dot(weights.path1.data, q)) - threshold
  },
  zurich({ weights, threshold }, trace) {
    const [i, q] = sampled(trace, 2)
    return dot(weights.real, i) - dot(weights.imag, q) - threshold
  }
}

function freshTraces(readout) {
  const random = new Random(5)
  return [0, 1].map((state) => times(60, () => readout.draw(state, random)))
}

test.each([
  ['matched', 0.7, false, ''],
  ['matched', 2.6, true, 'V'],
  ['boxcar', -1.9, false, 'V'],
  ['optimal', 1.2, true, 'V']
])(
  'weights from the %s filter at %f rad, swapped %s, in "%s", decide as it does',
  (filter, angle, isSwapped, unit) => {
    const readout = isSwapped ? swapped(turned(angle)) : turned(angle)
    const fitted = calibrateOn(readout, 300, 1, { filter, model: 'gaussian' })
    const calibration = withTraces(fitted, { signal: { names: ['I', 'Q'], unit } })
    const { linear } = calibration.traces
    const fresh = freshTraces(readout)
    const own = fresh.flat().map((trace) => dot(linear.filter.weights, trace) - linear.threshold)
    for (const [system, margin] of Object.entries(MARGIN)) {
      const file = fileFor(system, calibration)
      const margins = new Map(fresh.flat().map((trace) => [trace, margin(file, trace, unit)]))
      expect(
        errorOf(fresh, (trace) => margins.get(trace) > 0),
        system
      ).toBeLessThan(0.15)
      // The same up to a factor, and to the OPX's rounding.
      const values = [...margins.values()]
      expect(dot(values, own) / Math.hypot(...values) / Math.hypot(...own), system).toBeCloseTo(1, 6)
      expect(/is not linear/.test(file.notes.join())).toBe(filter === 'optimal')
    }
    const { real, imag } = fileFor('zurich', calibration).weights
    expect(Math.max(...real.map((part, t) => Math.hypot(part, imag[t])))).toBeCloseTo(1, 12)
  }
)

test.each(['high', 'low'])('weights from unlabelled traces keep + as the %s peak', (plusPeak) => {
  const calibration = withTraces(calibrateOnMix(turned(0.7), 600, 0.5, 1, plusPeak))
  const { threshold, traces } = calibration
  const file = fileFor('zurich', calibration)
  const fresh = freshTraces(turned(0.7)).flat()
  expect(fresh.map((trace) => MARGIN.zurich(file, trace) > 0)).toEqual(
    fresh.map((trace) => dot(traces.filter.weights, trace) >= threshold.value === threshold.plusAbove)
  )
})

describe('what cannot be written', () => {
  const fitted = calibrateOn(transmon, 300, 1, { filter: 'matched', model: 'gaussian' })

  test.each([
    ['qick', {}, /QICK .* could not be confirmed/],
    ['qm', { sampleTime: null }, /need the time between samples/],
    ['qm', { sampleTime: 1e-9 }, /steps of 4 ns, but the traces are sampled every 1 ns/],
    ['qibolab', { sampleTime: 10e-9 }, /whole multiple of 4 ns/],
    ['zurich', { sampleTime: 1e-6 }, /it holds 4096/],
    ['qblox', { channels: 1 }, /one channel/]
  ])('for %s with %j is refused', (system, changes, cause) => {
    expect(() => fileFor(system, withTraces(fitted, changes))).toThrow(cause)
  })

  test('counts are refused', () => {
    const random = new Random(1)
    const counts = [1, 9].map((mean) => times(500, () => [random.poisson(mean)]))
    expect(() => fileFor('qm', calibrationOf(counts, ['counts']))).toThrow(/are counts/)
  })

  test('a qubit without contrast is named and left out, and the rest are written', () => {
    const good = { ...calibrationOf(clouds(1, 1, 1)), qubit: 'q1' }
    const dead = { ...calibrationOf(clouds(1, 0, 1)), qubit: 'q2' }
    expect(fileFor('qick', good, dead)).toMatchObject({
      qubits: [{ qubit: 'q1', angle: expect.closeTo(1, 1) }],
      leftOut: [{ qubit: 'q2', reason: expect.stringContaining('cannot be told apart') }]
    })
    expect(hardwareFile('qick', [good, dead]).remark).toMatch(/^q2 is left out/)
  })
})
