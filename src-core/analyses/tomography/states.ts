import { dot, sum, times } from '../../numerics/arrays'
import {
  orthogonalise,
  scaled,
  spectrumOf,
  sumOfProjectors,
  zeroMatrix,
  type ComplexMatrix,
  type ComplexVector,
  type Spectrum
} from '../../numerics/hermitian'

/** A state as the expectations of all products of I, X, Y and Z. They are numbered in base 4, with the first qubit as the highest digit. */
export type Paulis = number[]

export const PAULI_LETTERS = 'IXYZ'

export function pauliName(index: number, qubits: number): string {
  return times(qubits, (i) => PAULI_LETTERS[(index >> (2 * (qubits - 1 - i))) & 3]).join('')
}

/** Visits the one entry in each column of every Pauli product that is not zero. */
function forEachEntry(
  size: number,
  visit: (pauli: number, row: number, column: number, real: number, imaginary: number) => void
): void {
  for (let pauli = 0; pauli < size * size; pauli++)
    for (let column = 0; column < size; column++) {
      let row = column
      let quarterTurns = 0
      for (let bit = 1, digits = pauli; bit < size; bit *= 2, digits >>= 2) {
        const letter = digits & 3
        if (letter === 1 || letter === 2) row ^= bit
        if (letter === 2) quarterTurns++
        if (letter >= 2 && column & bit) quarterTurns += 2
      }
      const sign = quarterTurns & 2 ? -1 : 1
      visit(pauli, row, column, quarterTurns & 1 ? 0 : sign, quarterTurns & 1 ? sign : 0)
    }
}

export function paulisOf({ real, imaginary }: ComplexMatrix): Paulis {
  const paulis = times(real.length ** 2, () => 0)
  forEachEntry(real.length, (pauli, row, column, re, im) => {
    paulis[pauli] += re * real[row][column] + im * imaginary[row][column]
  })
  return paulis
}

export function densityOf(paulis: Paulis): ComplexMatrix {
  const size = Math.sqrt(paulis.length)
  const density = zeroMatrix(size)
  forEachEntry(size, (pauli, row, column, re, im) => {
    density.real[row][column] += (re * paulis[pauli]) / size
    density.imaginary[row][column] += (im * paulis[pauli]) / size
  })
  return density
}

export function paulisOfMixture({ vectors, values }: Spectrum): Paulis {
  return paulisOf(sumOfProjectors(vectors, values))
}

/** The state with this share of it replaced by the fully mixed one. */
export function depolarised(state: Paulis, share: number): Paulis {
  return state.map((value, pauli) => (pauli === 0 ? 1 : (1 - share) * value))
}

/** tr(AB). It is the fidelity if one of them is pure, and the purity if they are the same. */
export function overlap(first: Paulis, second: Paulis): number {
  return dot(first, second) / Math.sqrt(first.length)
}

/** The nearest physical state of at most this rank (Smolin, Gambetta and Smith, 2012). */
export function nearestPhysical(paulis: Paulis, rank = Infinity): Spectrum {
  const { values, vectors } = spectrumOf(densityOf(paulis))
  const excess = Math.max(...values.slice(0, rank).map((_, i) => (sum(values.slice(0, i + 1)) - 1) / (i + 1)))
  return { values: values.map((value, i) => (i < rank ? Math.max(0, value - excess) : 0)), vectors }
}

/** Vectors whose projectors add up to the state. */
export function factorsOf({ values, vectors }: Spectrum): ComplexVector[] {
  return vectors.map((vector, i) => scaled(vector, Math.sqrt(Math.max(0, values[i]))))
}

/** Wootters' λ₁ − λ₂ − λ₃ − λ₄ for two qubits. The concurrence is this, or 0 where it is negative. */
export function signedConcurrence(state: Spectrum): number {
  const factors = factorsOf(state)
  const flip = (u: number[], v: number[]): number => u[1] * v[2] + u[2] * v[1] - u[0] * v[3] - u[3] * v[0]
  const roots = orthogonalise(
    factors.map((u) => ({
      real: factors.map((v) => flip(u.real, v.real) - flip(u.imaginary, v.imaginary)),
      imaginary: factors.map((v) => flip(u.real, v.imaginary) + flip(u.imaginary, v.real))
    }))
  )
  return 2 * Math.max(...roots) - sum(roots)
}
