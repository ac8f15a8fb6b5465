import { appendFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { linearSpace, times } from '../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../src-core/numerics/random'
import { simulateDecayShot } from '../support/shot-physics'
import { npyHeader } from '../../src-core/presentation/npy'
import { zipChunks } from '../../src-main/export/zip'
import { basesOf, outcomeChances } from '../truth/quantum-states'

export const FOLDER = resolve('.cache/bench')
const DECAYING = {
  mean: { minus: -2, plus: 2 },
  sigma: 1,
  decayRate: 0.05,
  preparationError: { minus: 0.005, plus: 0.01 }
}

const blobs = (gap) => ({
  mean: { minus: -gap / 2, plus: gap / 2 },
  sigma: 1,
  decayRate: 0,
  preparationError: { minus: 0, plus: 0 }
})
/** `faint` is a readout near noise, which misreads 44% of its shots. */
const READOUTS = { decaying: DECAYING, plain: blobs(4), faint: blobs(0.3) }

function iqShot(physics, isExcited, random) {
  const [u, v] = [simulateDecayShot(physics, isExcited ? 'plus' : 'minus', random), random.normal()]
  return [0.8 * u - 0.6 * v, 0.6 * u + 0.8 * v]
}
const written = (values) => values.map((value) => value.toFixed(11)).join()

function* rows(physics, shots, qubits) {
  const random = new Random(1)
  yield qubits > 1 ? 'qubit,I,Q,state\n' : 'I,Q,state\n'
  for (let start = 0; start < shots; start += 10_000) {
    let text = ''
    for (let i = start; i < start + 10_000; i++)
      text += `${qubits > 1 ? `${Math.floor((i * qubits) / shots)},` : ''}${written(iqShot(physics, i % 2, random))},${i % 2}\n`
    yield text
  }
}

/** A CSV of simulated IQ shots, at 31 bytes a shot. It is kept between runs. */
export const shotsFile = (shots, qubits = 1, readout = 'decaying') =>
  kept(`simulated-${readout}-${shots}-${qubits}.csv`, () => rows(READOUTS[readout], shots, qubits))

function kept(name, chunks) {
  const path = `${FOLDER}/${name}`
  if (existsSync(path)) return path
  mkdirSync(FOLDER, { recursive: true })
  writeFileSync(`${path}.part`, '')
  for (const chunk of chunks()) appendFileSync(`${path}.part`, chunk)
  renameSync(`${path}.part`, path)
  return path
}

/** Traces of (state, shots, samples) in float32, or of (state, shots, IQ, samples) in int16. */
export function tracesFile(name, { length, channels, draw }, shots) {
  return kept(`simulated-${name}-${shots}-${length}.npy`, function* () {
    const random = new Random(1)
    yield channels === 2 ? npyHeader('<i2', [2, shots, 2, length]) : npyHeader('<f4', [2, shots, length])
    for (let start = 0; start < 2 * shots; start += 1000) {
      const chunk = new (channels === 2 ? Int16Array : Float32Array)(1000 * channels * length)
      for (let i = 0; i < 1000; i++) {
        const trace = draw(Number(start >= shots), random)
        chunk.set(channels === 2 ? trace.map((value) => Math.round(500 * value)) : trace, i * trace.length)
      }
      yield new Uint8Array(chunk.buffer)
    }
  })
}

/** T₁ sweeps of (qubit, delay, shot) in complex64, with T₁ = 40, 45, 50 and so on. */
export function sweepFile(qubits, points, shots) {
  const delays = Float64Array.from(linearSpace(0, 200, points))
  function* signal() {
    const random = new Random(2)
    yield npyHeader('<c8', [qubits, points, shots])
    for (let qubit = 0; qubit < qubits; qubit++)
      for (const delay of delays) {
        const excited = Math.exp(-delay / (40 + 5 * qubit))
        const values = times(shots, () => iqShot(DECAYING, random.uniform() < excited, random))
        yield new Uint8Array(Float32Array.from(values.flat()).buffer)
      }
  }
  return kept(`simulated-t1-${qubits}-${points}-${shots}.npz`, () =>
    zipChunks([
      { name: 'signal.npy', chunks: signal() },
      { name: 'delay.npy', chunks: [npyHeader('<f8', [points]), new Uint8Array(delays.buffer)] }
    ])
  )
}

/** The nine bases of 00 + 11, with 8% of white noise. */
export function bellFile(shots) {
  const ketOf = (amplitudes) => amplitudes.map((amplitude) => [amplitude, 0])
  const state = [
    { weight: 0.92, ket: ketOf([Math.SQRT1_2, 0, 0, Math.SQRT1_2]) },
    ...times(4, (level) => ({ weight: 0.02, ket: ketOf(times(4, (i) => Number(i === level))) }))
  ]
  return kept(`simulated-bell-${shots}.csv`, function* () {
    const random = new Random(3)
    yield 'basis,I_0,Q_0,I_1,Q_1\n'
    for (const basis of basesOf(2)) {
      const draw = indexSampler(outcomeChances(state, basis))
      for (const outcome of times(shots, () => draw(random)))
        yield `${basis},${written([outcome >> 1, outcome & 1].flatMap((bit) => iqShot(DECAYING, bit, random)))}\n`
    }
  })
}
