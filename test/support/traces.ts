// Simulated traces, and the exact likelihood ratio of each, written apart from the product's filters.
import { shotLlr } from '../../src-core/calibration/calibrated-readout'
import { calibrateTraces } from '../../src-core/calibration/from-traces'
import { times } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { packedTraces } from '../../src-core/shots/traces'
import { filtered } from '../../src-core/traces/apply'
import { drawBatch } from '../../src-core/traces/drawing'
import { FILTERS } from '../../src-core/traces/filters'
import { withCut } from '../../src-core/traces/folds'
import { cavityField, spin, transmon } from '../../src-core/traces/simulate'

const logSum = (logs) => {
  const top = Math.max(...logs)
  return top + Math.log(logs.reduce((total, each) => total + Math.exp(each - top), 0))
}

/** The defaults are those of the reference simulations, in samples. */
export function transmonCase(changes = {}) {
  const settings = { length: 60, linewidth: 1.0053, shift: 0.5027, lifetime: 750, noise: 0.85, ...changes }
  const { length, lifetime, noise } = settings
  const fields = times(length + 1, (excited) => cavityField(settings, excited))
  const survives = (samples) =>
    samples < 0 ? 1 : samples >= length ? 0 : Math.exp(-(samples + 0.5) / lifetime)
  const exact = (trace) => {
    const logs = fields.map((field) => {
      let squares = 0
      for (let i = 0; i < field.length; i++) squares += (trace[i] - field[i]) ** 2
      return -squares / (2 * noise ** 2)
    })
    return logSum(logs.map((each, k) => each + Math.log(survives(k - 1) - survives(k)))) - logs[0]
  }
  return { ...transmon(settings), exact, settings }
}

export function spinCase(changes = {}) {
  const settings = { length: 160, timeOut: 20, timeIn: 40, noise: 0.35, lowPass: 0, offsets: 0, ...changes }
  const { length, timeOut, timeIn, noise, lowPass, offsets } = settings
  const [stillWaiting, stillEmpty] = [Math.exp(-1 / timeOut), Math.exp(-1 / timeIn)]
  const emptied = ((stillEmpty - stillWaiting) * timeIn) / (timeIn - timeOut)
  const keep = Math.exp(-1 / lowPass)
  const given = (raw, offset) => {
    let [waiting, empty, done, logs] = [1, 0, 0, 0]
    for (let t = 0; t < length; t++) {
      empty *= Math.exp((raw[t] - offset - 0.5) / noise ** 2)
      const total = waiting + empty + done
      logs += Math.log(total)
      done = (done + empty * (1 - stillEmpty) + waiting * (1 - stillWaiting - emptied)) / total
      empty = (empty * stillEmpty + waiting * emptied) / total
      waiting *= stillWaiting / total
    }
    return logs
  }
  const exact = (trace) => {
    const raw = trace.map((value, t) => (value - keep * (trace[t - 1] ?? 0)) / (1 - keep))
    if (!offsets) return given(raw, 0)
    const total = raw.reduce((a, b) => a + b)
    const grid = times(25, (i) => ((i - 12) / 3) * offsets)
    const flat = grid.map((b) => (b * total - (length * b * b) / 2) / noise ** 2 - (b / offsets) ** 2 / 2)
    return logSum(grid.map((b, i) => flat[i] + given(raw, b))) - logSum(flat)
  }
  return { ...spin(settings), exact, settings }
}

export function ionCase(changes = {}) {
  const settings = { length: 60, bright: 0.6, dark: 0.02, brightLife: 10_000, darkLife: 1000, ...changes }
  const { length, bright, dark, brightLife, darkLife } = settings
  const leaves = [1 / darkLife, 1 / brightLife]
  const draw = (state, random) =>
    new Float64Array(length).map(() => {
      const count = random.poisson(state ? bright : dark)
      if (random.uniform() < leaves[state]) state = 1 - state
      return count
    })
  const exact = (trace) => {
    let [asDark, asBright] = [1, 1]
    for (let t = length - 1; t >= 0; t--) {
      const fromBright = (1 - leaves[1]) * asBright + leaves[1] * asDark
      asBright =
        (fromBright / ((1 - leaves[0]) * asDark + leaves[0] * asBright)) *
        (bright / dark) ** trace[t] *
        Math.exp(dark - bright)
      asDark = 1
    }
    return Math.log(asBright)
  }
  return { length, channels: 1, areCounts: true, draw, exact, settings }
}

/** The same readout with something done to each trace, for which no exact ratio is known. */
export function spoiled(readout, spoil) {
  return {
    ...readout,
    exact: undefined,
    areCounts: false,
    draw: (state, random) => spoil(readout.draw(state, random), random, state)
  }
}

/** In another unit, with another sign and an offset. */
export function rescaled(readout, scale, offset) {
  return {
    ...spoiled(readout, (trace) => trace.map((value) => scale * value + offset)),
    exact: (trace) => readout.exact(trace.map((value) => (value - offset) / scale))
  }
}

export function swapped(readout) {
  return {
    ...readout,
    draw: (state, random) => readout.draw(1 - state, random),
    exact: (trace) => -readout.exact(trace)
  }
}

/** Noise whose power falls as 1/f: slow parts of equal strength, one for each factor of 3 in time. */
export const withFlicker = (size) => (trace, random) => {
  for (const time of [1, 3, 9, 27, 81, 243]) {
    const keep = Math.exp(-1 / time)
    let value = random.normal()
    trace.forEach(
      (_, i) => (trace[i] += size * (value = keep * value + Math.sqrt(1 - keep ** 2) * random.normal()))
    )
  }
  return trace
}

export const withTone = (size, period) => (trace, random) => {
  const phase = 2 * Math.PI * random.uniform()
  return trace.map((value, t) => value + size * Math.sin(phase + (2 * Math.PI * t) / period))
}

export const withNoise = (size) => (trace, random) => trace.map((value) => value + size * random.normal())

/** `plusShare` of the traces are of +. Their states come with them. */
export function drawTraces(readout, count, plusShare, seed, sampleTime = null) {
  const { length, channels, areCounts } = readout
  const random = new Random(seed, 77)
  const states = Int8Array.from({ length: count }, () => Number(random.uniform() < plusShare))
  const values = new Float32Array(count * length * channels)
  states.forEach((state, shot) => values.set(readout.draw(state, random), shot * length * channels))
  return { traces: packedTraces(values, { length, channels, areCounts, sampleTime }), states, values }
}

const sampleOf = ({ traces }) => ({
  x: new Float64Array(traces.count),
  y: null,
  weight: null,
  width: null,
  traces
})
const dataOf = (samples, { channels }) => ({
  signal: { names: channels === 2 ? ['I', 'Q'] : ['O'], unit: '' },
  samples,
  skipped: 0
})

export function calibrateOn(readout, shots, seed, settings = {}) {
  const [minus, plus] = [0, 1].map((state) => sampleOf(drawTraces(readout, shots, state, 2 * seed + state)))
  return calibrateTraces(dataOf({ minus, plus }, readout), { model: 'auto', seed: 1, ...settings })
}

export function calibrateOnMix(readout, shots, plusShare, seed, plusPeak = 'high') {
  const unlabelled = sampleOf(drawTraces(readout, shots, plusShare, seed))
  return calibrateTraces(dataOf({ unlabelled }, readout), { model: 'auto', seed: 1, plusPeak })
}

/** On fresh shots: the errors that a calibration's posteriors make and claim, and those of the exact ratio. */
export function onFreshShots(calibration, readout, shots, seed) {
  const { traces, states, values } = drawTraces(readout, shots, 0.5, seed + 1e6)
  const llr = shotLlr(calibration, shots)
  const llrs = filtered(traces, calibration.traces.filter).map((output) => llr(output, 0))
  const size = values.length / shots
  const errorOf = (ratioOf) =>
    states.filter((state, shot) => ratioOf(shot) > 0 !== (state === 1)).length / shots
  const traceAt = (shot) => Float64Array.from(values.subarray(shot * size, (shot + 1) * size))
  return {
    made: errorOf((shot) => llrs[shot]),
    claimed: llrs.reduce((total, each) => total + 1 / (1 + Math.exp(Math.abs(each))), 0) / shots,
    exact: readout.exact && errorOf((shot) => readout.exact(traceAt(shot))),
    /** That of any filter with its cut. */
    errorWith: ({ filter, cut }) => {
      const outputs = filtered(traces, filter)
      return errorOf((shot) => outputs[shot] - cut.value)
    }
  }
}

/** Each simple filter, tuned on other shots. */
export function simpleFilters(readout, shots, seed) {
  const sources = [0, 1].map((state) => drawTraces(readout, shots, state, 2 * seed + state).traces)
  const batch = drawBatch(sources, new Random(seed))
  return ['boxcar', 'matched', 'peak'].map((name) => withCut(FILTERS[name].fit(batch), batch))
}
