import { CIRCUIT_LIMITS } from '../limits'
import { checkLimit, errorAt, quoted, type Instruction } from '../stim-text'
import { PAULI } from './circuit'
import type { Factor } from './gates'

export interface Product {
  factors: Factor[]
  isInverted: boolean
}

/** Reads the targets of a circuit's instructions, and numbers the qubits as they appear. */
export class TargetReader {
  /** The file's own number of each qubit. */
  readonly labels: number[] = []
  private readonly qubits = new Map<number, number>()

  qubit(instruction: Instruction, target: string): number {
    const label = Number(matching(instruction, target, /^\d{1,9}$/, 'the numbers of qubits')[0])
    if (!this.qubits.has(label)) {
      this.qubits.set(label, this.labels.push(label) - 1)
      checkLimit(instruction, this.labels.length, CIRCUIT_LIMITS.qubits, 'qubits')
    }
    return this.qubits.get(label)!
  }

  /** A target such as X3 or !Z5. */
  factor(instruction: Instruction, target: string): Factor {
    const [, axis, label] = matching(instruction, target, /^!?([XYZ])(\d+)$/i, 'Pauli targets such as X3')
    return { qubit: this.qubit(instruction, label), pauli: PAULI[axis.toUpperCase() as 'X' | 'Y' | 'Z'] }
  }

  /** Targets such as X1*Z2 !Y3, with the operators on one qubit multiplied out. */
  products(instruction: Instruction): Product[] {
    const products = instruction.targets.join(' ').replaceAll(' * ', '*').match(/\S+/g) ?? []
    return products.map((product) => {
      const paulis = new Map<number, number>()
      let quarterTurns = 0
      for (const target of product.split('*')) {
        const { qubit, pauli } = this.factor(instruction, target || '*')
        const before = paulis.get(qubit) ?? PAULI.I
        if (before !== PAULI.I && before !== pauli) quarterTurns += pauli === NEXT_IN_CYCLE[before] ? 1 : 3
        if (target.startsWith('!')) quarterTurns += 2
        paulis.set(qubit, before ^ pauli)
      }
      if (quarterTurns % 2 === 1)
        throw errorAt(instruction, `the product ${quoted(product)} is not Hermitian.`)
      const factors = [...paulis].filter(([, pauli]) => pauli).map(([qubit, pauli]) => ({ qubit, pauli }))
      return { factors, isInverted: quarterTurns % 4 === 2 }
    })
  }

  /** The qubits of one application of an instruction. */
  distinct(instruction: Instruction, targets: string[]): number[] {
    const qubits = targets.map((target) => this.qubit(instruction, target))
    if (qubits[0] === qubits[1])
      throw errorAt(instruction, `${instruction.name} pairs qubit ${targets[0]} with itself.`)
    return qubits
  }
}

/** XY = iZ, YZ = iX and ZX = iY. */
const NEXT_IN_CYCLE: Record<number, number> = { [PAULI.X]: PAULI.Y, [PAULI.Y]: PAULI.Z, [PAULI.Z]: PAULI.X }

export function matching(instruction: Instruction, target: string, form: RegExp, wanted: string): string[] {
  const match = form.exec(target)
  if (!match) throw errorAt(instruction, `${instruction.name} takes ${wanted}, and not ${quoted(target)}.`)
  return match
}

export function lookbackOf(instruction: Instruction, target: string): number {
  return Number(
    matching(instruction, target, /^rec\[-(0*[1-9]\d*)\]$/, 'earlier measurements such as rec[-1]')[1]
  )
}

/** The targets one by one, or in pairs. */
export function groupsOf(instruction: Instruction, size: number): string[][] {
  const { name, targets } = instruction
  if (targets.length % size !== 0)
    throw errorAt(instruction, `${name} acts on pairs, and has an odd number of targets, ${targets.length}.`)
  return Array.from({ length: targets.length / size }, (_, i) => targets.slice(i * size, (i + 1) * size))
}
