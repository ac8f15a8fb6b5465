import { existsSync, mkdirSync, renameSync } from 'node:fs'
import { resolve } from 'node:path'
import { Random } from '../../src-core/numerics/random'
import { simulateDecayShot } from '../../src-core/readout/simulators'
import { writeChunks } from '../../src-main/export/write-file'

export const FOLDER = resolve('.cache/bench')
const PHYSICS = {
  mean: { minus: -2, plus: 2 },
  sigma: 1,
  decayRate: 0.05,
  preparationError: { minus: 0.005, plus: 0.01 }
}

function* rows(shots, qubits) {
  const random = new Random(1)
  yield qubits > 1 ? 'qubit,I,Q,state\n' : 'I,Q,state\n'
  for (let start = 0; start < shots; start += 10_000) {
    let text = ''
    for (let i = start; i < start + 10_000; i++) {
      const [u, v] = [simulateDecayShot(PHYSICS, i % 2 ? 'plus' : 'minus', random), random.normal()]
      text += `${qubits > 1 ? `${Math.floor((i * qubits) / shots)},` : ''}${(0.8 * u - 0.6 * v).toFixed(11)},${(0.6 * u + 0.8 * v).toFixed(11)},${i % 2}\n`
    }
    yield text
  }
}

/** A CSV of simulated IQ shots with decay and preparation errors, at 31 bytes a shot. It is kept between runs. */
export function shotsFile(shots, qubits = 1) {
  const path = `${FOLDER}/simulated-${shots}-${qubits}.csv`
  if (existsSync(path)) return path
  mkdirSync(FOLDER, { recursive: true })
  writeChunks(`${path}.part`, rows(shots, qubits))
  renameSync(`${path}.part`, path)
  return path
}
