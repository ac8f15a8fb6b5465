import { describe, expect, test } from 'vitest'
import { times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { denoised } from '../../../src-core/traces/denoise'
import { drawBatch } from '../../../src-core/traces/drawing'
import { FILTER_NAMES } from '../../../src-core/traces/filter'
import { FILTERS, reducerOf } from '../../../src-core/traces/filters'
import { withCut } from '../../../src-core/traces/folds'
import { followerOf, likelihoodRatio } from '../../../src-core/traces/model/ratio'
import { Passages, stoppingOf } from '../../../src-core/traces/stopping'
import * as T from '../../support/traces'

const batchOf = (readout, shots, seed) =>
  drawBatch(
    [0, 1].map((state) => T.drawTraces(readout, shots, state, 2 * seed + state).traces),
    new Random(seed)
  )

const errorOn = ({ traces, labels }, { filter, cut }) => {
  const reduce = reducerOf(filter)
  return (
    traces.filter((trace, shot) => reduce(trace) > cut.value !== (labels[shot] === 1)).length / traces.length
  )
}

/** The true model of a simulated spin, with a low-pass that the memory undoes. */
function spinModel({ length, timeOut, timeIn, noise, lowPass, offsets }) {
  const keep = Math.exp(-1 / lowPass)
  const constant = (value) => times(length, () => value)
  return {
    chain: { kind: 'tunnelling', rates: [1e-30, 1 / timeIn, 1 / timeOut] },
    starts: { minus: 0, plus: 2 },
    levels: {
      ...{ noise: 'gaussian', centre: constant(0), mix: [1], memory: [keep], base: constant(0) },
      ...{
        gap: constant(1 - keep),
        precision: constant(1 / noise / (1 - keep)),
        offsetVariance: offsets ** 2
      }
    }
  }
}

describe('the likelihood ratio of a known model', () => {
  const pairs = (readout) => {
    const [random, ratio] = [new Random(3), likelihoodRatio(spinModel(readout.settings))]
    return times(300, (shot) => readout.draw(shot % 2, random))
      .map((trace) => [ratio(trace), readout.exact(trace)])
      .filter(([, exact]) => exact < 20)
  }

  test('is the exact one under a low-pass', () => {
    for (const [own, exact] of pairs(T.spinCase({ lowPass: 3 }))) expect(own).toBeCloseTo(exact, 2)
  })

  test('with an offset for each shot, is close to an integral over offsets', () => {
    const misses = pairs(T.spinCase({ offsets: 0.15 })).map(([own, exact]) => Math.abs(own - exact))
    expect(misses.toSorted((a, b) => a - b)[Math.floor(0.9 * misses.length)]).toBeLessThan(0.25)
  })

  test('ends at the same value when it is followed forwards', () => {
    const readout = T.spinCase({ noise: 1, lowPass: 2 })
    const [model, random, running] = [spinModel(readout.settings), new Random(4), new Float64Array(160)]
    for (let shot = 0; shot < 20; shot++) {
      const trace = readout.draw(shot % 2, random)
      followerOf(model)(trace, running)
      expect(running[159]).toBeCloseTo(likelihoodRatio(model)(trace), 6)
    }
  })
})

test('the matched filter reaches the closed form under correlated noise', () => {
  // A step of 1 under noise with a memory k has d² = [1 − k² + (n − 1)(1 − k)²] / σ², with σ the fresh part.
  const [length, keep, fresh] = [12, 0.8, 0.3]
  const draw = (state, random) => {
    let noise = (fresh * random.normal()) / Math.sqrt(1 - keep ** 2)
    return new Float64Array(length).map(
      (_, t) => state + (t ? (noise = keep * noise + fresh * random.normal()) : noise)
    )
  }
  const { filter } = FILTERS.matched.fit(batchOf({ length, channels: 1, areCounts: false, draw }, 3000, 1))
  const { weights } = filter
  const variance = weights.reduce(
    (total, a, i) => total + weights.reduce((row, b, j) => row + a * b * keep ** Math.abs(i - j), 0),
    0
  )
  const reached = weights.reduce((a, b) => a + b) ** 2 / ((variance * fresh ** 2) / (1 - keep ** 2))
  const best = (1 - keep ** 2 + (length - 1) * (1 - keep) ** 2) / fresh ** 2
  expect(reached / best).toBeGreaterThan(0.95)
})

test.each(FILTER_NAMES)(
  'the %s filter reads as well in any unit, sign and offset, and with the states swapped',
  (name) => {
    const readout = T.spinCase({ length: 48, timeOut: 5, timeIn: 12 })
    const [plain, other] = [readout, T.swapped(T.rescaled(readout, -3e-4, 0.02))].map((own) => {
      const training = batchOf(own, 800, 1)
      return errorOn(batchOf(own, 4000, 2), withCut(FILTERS[name].fit(training), training))
    })
    expect(plain).toBeLessThan(0.2)
    expect(Math.abs(other - plain)).toBeLessThan(0.015)
  }
)

test('denoising keeps a ring-up and an oscillation, and takes most noise off a flat trace', () => {
  const random = new Random(5)
  const left = (shape) => {
    const truth = Float64Array.from({ length: 256 }, (_, t) => shape(t))
    const smooth = denoised(
      truth.map((value) => value + 0.1 * random.normal()),
      new Float64Array(256).fill(0.01)
    )
    return truth.reduce((total, value, t) => total + (smooth[t] - value) ** 2, 0) / (256 * 0.01)
  }
  expect(left(() => 1)).toBeLessThan(0.1)
  expect(left((t) => 1 - Math.exp(-t / 6))).toBeLessThan(0.3)
  expect(left((t) => Math.sin(t))).toBeLessThan(2)
})

test('a stopping rule has the mean time and the error that it gives when it is played out', () => {
  const [random, length] = [new Random(6), 40]
  const walk = (state) => {
    let total = 0
    return new Float64Array(length).map(() => (total += (state - 0.5) * 0.64 + 0.8 * random.normal()))
  }
  const passages = new Passages(times(10, (i) => 4 * i + 4))
  for (let shot = 0; shot < 8000; shot++) passages.add(walk(shot % 2), shot % 2)
  const { lower, upper, deadline, meanTime, error } = stoppingOf(passages, 0.03).rule
  const played = times(20_000, (shot) => {
    const running = walk(shot % 2)
    const last = running.findIndex((value, t) => value > upper || value < lower || t + 1 === deadline)
    return { time: last + 1, isWrong: running[last] > 0 !== (shot % 2 === 1) }
  })
  expect(played.reduce((total, { time }) => total + time, 0) / 20_000 / meanTime).toBeCloseTo(1, 1)
  const made = played.filter(({ isWrong }) => isWrong).length / 20_000
  expect(made).toBeGreaterThan(error.low - 0.003)
  expect(made).toBeLessThan(error.high + 0.003)
  // A fixed time needs (2 · 1.88 / 0.8)² = 22 samples for 3%.
  expect(meanTime).toBeLessThan(12)
})

test.each([
  ['+', (readout) => readout],
  ['−', T.swapped]
])(
  "when %s decays, the optimal filter finds the cavity's pole, and comes nearer the exact ratio with it",
  (_, arranged) => {
    const readout = arranged(
      T.transmonCase({ length: 50, linewidth: 0.6, shift: 0.4, lifetime: 130, noise: 0.6 })
    )
    const { model } = FILTERS.optimal.fit(batchOf(readout, 1500, 1)).filter
    expect(Math.hypot(...model.ringDown)).toBeCloseTo(Math.exp(-0.3), 1)
    expect(Math.abs(Math.atan2(model.ringDown[1], model.ringDown[0]) - 0.4)).toBeLessThan(0.1)
    const doubtful = batchOf(readout, 1500, 2).traces.filter((trace) => Math.abs(readout.exact(trace)) < 3)
    const [slow, sudden] = [model, { ...model, ringDown: undefined }]
      .map(likelihoodRatio)
      .map((ratio) =>
        doubtful.reduce((total, trace) => total + (ratio(trace) - readout.exact(trace)) ** 2, 0)
      )
    expect(slow).toBeLessThan(sudden / 3)
  }
)
