import { times } from './arrays'
import type { Matrix } from './linear-algebra'

export interface ComplexMatrix {
  real: Matrix
  imaginary: Matrix
}

export interface ComplexVector {
  real: number[]
  imaginary: number[]
}

/** The eigenvalues in falling order, each with its unit vector. */
export interface Spectrum {
  values: number[]
  vectors: ComplexVector[]
}

const MOST_SWEEPS = 30

export function zeroMatrix(size: number): ComplexMatrix {
  const zeros = (): Matrix => times(size, () => times(size, () => 0))
  return { real: zeros(), imaginary: zeros() }
}

/** Σ weight·|v⟩⟨v| */
export function sumOfProjectors(vectors: ComplexVector[], weights: number[]): ComplexMatrix {
  const total = zeroMatrix(vectors[0].real.length)
  vectors.forEach(({ real, imaginary }, k) => {
    for (let i = 0; i < real.length; i++)
      for (let j = 0; j < real.length; j++) {
        total.real[i][j] += weights[k] * (real[i] * real[j] + imaginary[i] * imaginary[j])
        total.imaginary[i][j] += weights[k] * (imaginary[i] * real[j] - real[i] * imaginary[j])
      }
  })
  return total
}

/** A·v */
export function applied(matrix: ComplexMatrix, vector: ComplexVector): ComplexVector {
  const [real, imaginary] = [vector.real.map(() => 0), vector.real.map(() => 0)]
  for (let i = 0; i < real.length; i++)
    for (let j = 0; j < real.length; j++) {
      real[i] += matrix.real[i][j] * vector.real[j] - matrix.imaginary[i][j] * vector.imaginary[j]
      imaginary[i] += matrix.real[i][j] * vector.imaginary[j] + matrix.imaginary[i][j] * vector.real[j]
    }
  return { real, imaginary }
}

/** Replaces u and v by c·u − s̄·v and s·u + c·v, where s = a + ib. */
function rotate(u: ComplexVector, v: ComplexVector, c: number, a: number, b: number): void {
  for (let k = 0; k < u.real.length; k++) {
    const ur = u.real[k]
    const ui = u.imaginary[k]
    const vr = v.real[k]
    const vi = v.imaginary[k]
    u.real[k] = c * ur - a * vr - b * vi
    u.imaginary[k] = c * ui - a * vi + b * vr
    v.real[k] = c * vr + a * ur - b * ui
    v.imaginary[k] = c * vi + a * ui + b * ur
  }
}

/**
 * Makes the columns of a matrix orthogonal by Jacobi's rotations, in place, and returns their lengths.
 * Those are its singular values.
 */
export function orthogonalise(columns: ComplexVector[]): number[] {
  for (let sweep = 0, isDone = false; sweep < MOST_SWEEPS && !isDone; sweep++) {
    isDone = true
    for (let p = 0; p < columns.length; p++)
      for (let q = p + 1; q < columns.length; q++) {
        const u = columns[p]
        const v = columns[q]
        let uu = 0
        let vv = 0
        let a = 0
        let b = 0
        for (let k = 0; k < u.real.length; k++) {
          uu += u.real[k] ** 2 + u.imaginary[k] ** 2
          vv += v.real[k] ** 2 + v.imaginary[k] ** 2
          a += u.real[k] * v.real[k] + u.imaginary[k] * v.imaginary[k]
          b += u.real[k] * v.imaginary[k] - u.imaginary[k] * v.real[k]
        }
        const overlap = Math.sqrt(a * a + b * b)
        if (!(overlap > 1e-13 * (uu + vv))) continue
        isDone = false
        const ratio = (vv - uu) / (2 * overlap)
        const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio))
        const c = 1 / Math.sqrt(1 + tangent * tangent)
        rotate(u, v, c, (c * tangent * a) / overlap, (c * tangent * b) / overlap)
      }
  }
  return columns.map(({ real, imaginary }) => Math.hypot(...real, ...imaginary))
}

export function scaled({ real, imaginary }: ComplexVector, factor: number): ComplexVector {
  return { real: real.map((x) => factor * x), imaginary: imaginary.map((x) => factor * x) }
}

/** Of a Hermitian matrix. A shift makes it positive definite, so that its singular values are its eigenvalues. */
export function spectrumOf({ real, imaginary }: ComplexMatrix): Spectrum {
  const shift = 2 * Math.max(...real.map((row, i) => Math.hypot(...row, ...imaginary[i]))) * real.length || 1
  const columns = real.map((row, j) => ({
    real: row.map((x, i) => (i === j ? x + shift : x)),
    imaginary: imaginary[j].map((x) => -x)
  }))
  const lengths = orthogonalise(columns)
  const order = times(lengths.length, Number).sort((a, b) => lengths[b] - lengths[a])
  return {
    values: order.map((k) => lengths[k] - shift),
    vectors: order.map((k) => scaled(columns[k], 1 / lengths[k]))
  }
}
