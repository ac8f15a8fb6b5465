import { existsSync, mkdirSync, renameSync } from 'node:fs'
import { resolve } from 'node:path'
import { Random } from '../../src-core/numerics/random'
import { simulateDecayShot } from '../support/shot-physics'
import { npyHeader } from '../../src-core/presentation/npy'
import { writeChunks } from '../../src-main/export/write-file'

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

function* rows(physics, shots, qubits) {
  const random = new Random(1)
  yield qubits > 1 ? 'qubit,I,Q,state\n' : 'I,Q,state\n'
  for (let start = 0; start < shots; start += 10_000) {
    let text = ''
    for (let i = start; i < start + 10_000; i++) {
      const [u, v] = [simulateDecayShot(physics, i % 2 ? 'plus' : 'minus', random), random.normal()]
      text += `${qubits > 1 ? `${Math.floor((i * qubits) / shots)},` : ''}${(0.8 * u - 0.6 * v).toFixed(11)},${(0.6 * u + 0.8 * v).toFixed(11)},${i % 2}\n`
    }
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
  writeChunks(`${path}.part`, chunks())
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
