import { PADDING, type Circuit } from './circuit'

/** The Pauli operator i^turns · X^x · Z^z, with a bit of x and z for each qubit. */
interface Pauli {
  turns: number
  x: Int32Array
  z: Int32Array
}

function parity(word: number): number {
  for (let shift = 16; shift > 0; shift >>= 1) word ^= word >>> shift
  return word & 1
}

function single(qubits: number, axis: 'x' | 'z', qubit: number): Pauli {
  const words = Math.ceil(qubits / 32)
  const pauli = { turns: 0, x: new Int32Array(words), z: new Int32Array(words) }
  pauli[axis][qubit >> 5] = 1 << qubit
  return pauli
}

function turn(pauli: Pauli, turns: number): void {
  pauli.turns = (pauli.turns + turns) & 3
}

/** Replaces `left` by the product. */
function multiply(left: Pauli, right: Pauli): void {
  let crossings = 0
  for (let i = 0; i < left.x.length; i++) {
    crossings ^= left.z[i] & right.x[i]
    left.x[i] ^= right.x[i]
    left.z[i] ^= right.z[i]
  }
  turn(left, right.turns + 2 * parity(crossings))
}

function anticommute(a: Pauli, b: Pauli): boolean {
  let crossings = 0
  for (let i = 0; i < a.x.length; i++) crossings ^= (a.x[i] & b.z[i]) ^ (a.z[i] & b.x[i])
  return parity(crossings) === 1
}

/**
 * A stabiliser state U|0…0⟩, held as U†XU and U†ZU for each qubit. In this inverse tableau (Gidney, Quantum 5, 497, 2021)
 * a measurement with a certain outcome is read off one row.
 */
class StabiliserState {
  readonly xs: Pauli[]
  readonly zs: Pauli[]

  constructor(qubits: number) {
    this.xs = Array.from({ length: qubits }, (_, qubit) => single(qubits, 'x', qubit))
    this.zs = Array.from({ length: qubits }, (_, qubit) => single(qubits, 'z', qubit))
  }

  /** Measures Z, and takes 0 where the outcome is random. */
  measure(qubit: number): number {
    const measured = this.zs[qubit]
    const word = measured.x.findIndex((bits) => bits !== 0)
    if (word < 0) return measured.turns >> 1
    // With P the measured row and Z on a qubit that P flips, the outcome 0 leaves U(Z + P)/√2 |0…0⟩.
    // Conjugating by (Z + P)/√2 multiplies a row by ZP if it anticommutes with one of the two, and negates it if with Z.
    const pivot = 31 - Math.clz32(measured.x[word])
    const z = single(this.zs.length, 'z', 32 * word + pivot)
    const p = { turns: measured.turns, x: measured.x.slice(), z: measured.z.slice() }
    multiply(z, p)
    for (const rows of [this.xs, this.zs])
      for (const row of rows) {
        const isFlipping = ((row.x[word] >>> pivot) & 1) === 1
        if (isFlipping !== anticommute(row, p)) multiply(row, z)
        if (isFlipping) turn(row, 2)
      }
    return 0
  }
}

/** One record that the circuit can give without noise, with all sweep bits 0. */
export function referenceRecord(circuit: Circuit): Uint8Array {
  const state = new StabiliserState(circuit.qubits)
  const { xs, zs } = state
  const record = new Uint8Array(circuit.measurements)
  let count = 0
  for (const step of circuit.steps) {
    if (!('qubit' in step)) continue
    const { qubit } = step
    switch (step.kind) {
      case 'H':
        ;[xs[qubit], zs[qubit]] = [zs[qubit], xs[qubit]]
        break
      case 'S':
        multiply(xs[qubit], zs[qubit])
        turn(xs[qubit], 3)
        break
      case 'X':
        turn(zs[qubit], 2)
        break
      case 'Z':
        turn(xs[qubit], 2)
        break
      case 'CX':
        multiply(xs[step.control], xs[qubit])
        multiply(zs[qubit], zs[step.control])
        break
      case 'reset':
        turn(zs[qubit], 2 * state.measure(qubit))
        break
      case 'feedback':
        turn(zs[qubit], 2 * record[count - step.lookback])
        break
      case 'measure':
        record[count++] = (qubit === PADDING ? 0 : state.measure(qubit)) ^ Number(step.isInverted)
    }
  }
  return record
}
