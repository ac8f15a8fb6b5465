import type { Random } from '../../numerics/random'
import { PADDING, PAULI, type CompiledCircuit, type NoiseStep } from './circuit'

/** The sampler gives each shot one bit of a 32-bit word. */
export const SHOTS_AT_ONCE = 32

/**
 * Takes the true states of a measurement's qubit, a bit for each shot, and gives the states that are read. It calls `flip`
 * with the shots in which the readout leaves the qubit in the other state.
 */
export type Read = (measurement: number, states: number, flip: (shots: number) => void) => number

const [H, S, CX, RESET, FEEDBACK, MEASURE, NOISE] = [0, 1, 2, 3, 4, 5, 6]

/** −ln(1 − p), kept finite for p = 1 by a bound that no draw of Random.exponential reaches. */
function hazardOf(probability: number): number {
  return Math.min(-Math.log1p(-Math.min(probability, 1)), 100)
}

/**
 * Samples records by following each shot's Pauli frame, its difference from the reference record's run. A random Z after
 * each reset and measurement changes no state, and makes the outcomes random that should be. Sweep bits are 0.
 */
export class Sampler {
  /** Three numbers for each operation: its kind and two operands. */
  private readonly program: Int32Array
  private readonly channels: NoiseStep[] = []
  private readonly totals: number[] = []
  private readonly hazards: Float64Array
  /** For each measurement, that of the circuit's own misreading. */
  private readonly readoutHazards: Float64Array
  private readonly reference: Int32Array
  private readonly inversions: Int32Array
  private readonly x: Int32Array
  private readonly z: Int32Array
  private readonly record: Int32Array
  /** The hazard that is left until the next fault, so that a rare fault costs no draw where it does not occur. */
  private untilFault = 0.5

  constructor(compiled: CompiledCircuit) {
    const program: number[] = []
    const readoutHazards: number[] = []
    let count = 0
    for (const step of compiled.steps) {
      if (step.kind === 'H') program.push(H, step.qubit, 0)
      else if (step.kind === 'S') program.push(S, step.qubit, 0)
      else if (step.kind === 'CX') program.push(CX, step.qubit, step.control)
      else if (step.kind === 'reset') program.push(RESET, step.qubit, 0)
      else if (step.kind === 'feedback') program.push(FEEDBACK, step.qubit, count - step.lookback)
      else if (step.kind === 'measure') {
        readoutHazards.push(hazardOf(step.misread ?? 0))
        program.push(MEASURE, step.qubit, count++)
      } else if (step.kind === 'noise') {
        program.push(NOISE, this.channels.push(step) - 1, 0)
        this.totals.push(step.faults.reduce((sum, { probability }) => sum + probability, 0))
      }
    }
    this.program = Int32Array.from(program)
    this.hazards = Float64Array.from(this.totals, hazardOf)
    this.readoutHazards = Float64Array.from(readoutHazards)
    this.reference = Int32Array.from(compiled.reference, (bit) => -bit)
    this.inversions = Int32Array.from(compiled.isInverted, (isInverted) => -Number(isInverted))
    this.x = new Int32Array(compiled.qubits)
    this.z = new Int32Array(compiled.qubits)
    this.record = new Int32Array(compiled.measurements)
  }

  /**
   * The records of SHOTS_AT_ONCE shots, as a word for each measurement, in an array that the next call overwrites.
   * They depend on nothing but `random` and `read`. Feedback acts on what was read.
   */
  sample(random: Random, read?: Read): Int32Array {
    const { program, x, z, record, reference, hazards } = this
    this.untilFault = random.exponential()
    x.fill(0)
    for (let qubit = 0; qubit < z.length; qubit++) z[qubit] = random.word()
    for (let i = 0; i < program.length; i += 3) {
      const a = program[i + 1]
      const b = program[i + 2]
      switch (program[i]) {
        case H: {
          const before = x[a]
          x[a] = z[a]
          z[a] = before
          break
        }
        case S:
          z[a] ^= x[a]
          break
        case CX:
          x[a] ^= x[b]
          z[b] ^= z[a]
          break
        case RESET:
          x[a] = 0
          z[a] = random.word()
          break
        case FEEDBACK:
          x[a] ^= record[b] ^ reference[b]
          break
        case MEASURE:
          this.measure(a, b, random, read)
          break
        case NOISE:
          for (let shots = this.struck(hazards[a], random); shots !== 0; shots &= shots - 1)
            this.applyFault(a, shots & -shots, random)
      }
    }
    return record
  }

  private measure(qubit: number, measurement: number, random: Random, read?: Read): void {
    const inversion = this.inversions[measurement]
    let states = 0
    if (qubit !== PADDING) {
      states = this.x[qubit] ^ this.reference[measurement] ^ inversion
      this.z[qubit] = random.word()
      if (read) states = read(measurement, states, (shots) => void (this.x[qubit] ^= shots))
    }
    this.record[measurement] = states ^ inversion ^ this.struck(this.readoutHazards[measurement], random)
  }

  /** The shots in which something of this hazard occurs. */
  private struck(hazard: number, random: Random): number {
    let shots = 0
    let left = SHOTS_AT_ONCE
    while (this.untilFault < left * hazard) {
      left = Math.max(0, left - 1 - Math.floor(this.untilFault / hazard))
      shots |= 1 << left
      this.untilFault = random.exponential()
    }
    this.untilFault -= left * hazard
    return shots
  }

  private applyFault(channel: number, shot: number, random: Random): void {
    const { qubits, faults } = this.channels[channel]
    let index = 0
    let draw = random.uniform() * this.totals[channel]
    while (index < faults.length - 1 && draw >= faults[index].probability) draw -= faults[index++].probability
    const { paulis } = faults[index]
    for (let i = 0; i < paulis.length; i++) {
      if (paulis[i] & PAULI.X) this.x[qubits[i]] ^= shot
      if (paulis[i] & PAULI.Z) this.z[qubits[i]] ^= shot
    }
  }
}
