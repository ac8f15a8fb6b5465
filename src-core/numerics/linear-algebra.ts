import { dot, times } from './arrays'

/** A small dense matrix, as its rows. */
export type Matrix = number[][]

export function diagonal(entries: number[]): Matrix {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)))
}

/** A·x */
export function product(matrix: Matrix, vector: ArrayLike<number>): number[] {
  return matrix.map((row) => dot(row, vector))
}

/** xᵀ·A·x. For a covariance A and a quantity's gradient x, that is the quantity's variance. */
export function quadraticForm(matrix: Matrix, vector: ArrayLike<number>): number {
  return dot(vector, product(matrix, vector))
}

/** A symmetric matrix as L·D·Lᵀ, which is Cholesky's decomposition without the square roots. */
export interface Cholesky {
  /** The entries of L to the left of its diagonal, which holds ones. */
  lower: Matrix
  /** The diagonal of D. Its product is the determinant. */
  pivots: number[]
  isPositiveDefinite: boolean
}

export function cholesky(matrix: Matrix): Cholesky {
  const pivots: number[] = []
  const lower = matrix.map((row, i) => row.slice(0, i))
  lower.forEach((row, i) => {
    let pivot = matrix[i][i]
    for (let j = 0; j < i; j++) {
      for (let k = 0; k < j; k++) row[j] -= row[k] * lower[j][k] * pivots[k]
      row[j] /= pivots[j]
      pivot -= row[j] * row[j] * pivots[j]
    }
    pivots.push(pivot)
  })
  return { lower, pivots, isPositiveDefinite: pivots.every((pivot) => pivot > 0 && pivot < Infinity) }
}

/** Solves A·x = b for a symmetric positive definite A, or for its decomposition. */
export function solve(matrix: Matrix | Cholesky, right: number[]): number[] {
  const { lower, pivots } = Array.isArray(matrix) ? cholesky(matrix) : matrix
  const x = [...right]
  for (let i = 0; i < x.length; i++) x[i] -= dot(lower[i], x)
  for (let i = x.length - 1; i >= 0; i--) {
    x[i] /= pivots[i]
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k]
  }
  return x
}

/** The inverse of a symmetric matrix, or null if the matrix is not positive definite. */
export function inverse(matrix: Matrix): Matrix | null {
  const factors = cholesky(matrix)
  const identity = diagonal(times(matrix.length, () => 1))
  return factors.isPositiveDefinite ? identity.map((column) => solve(factors, column)) : null
}

/** Stores the products of `own` with up to four rows from `first` on. Four sums at once keep the processor busy. */
function fourProducts(own: Float64Array, rows: Float64Array[], first: number, into: number[]): void {
  const last = rows.length - 1
  const a = rows[first]
  const b = rows[Math.min(first + 1, last)]
  const c = rows[Math.min(first + 2, last)]
  const d = rows[Math.min(first + 3, last)]
  let withA = 0
  let withB = 0
  let withC = 0
  let withD = 0
  for (let i = 0; i < own.length; i++) {
    const value = own[i]
    withA += value * a[i]
    withB += value * b[i]
    withC += value * c[i]
    withD += value * d[i]
  }
  into.push(withA, withB, withC, withD)
}

/** The scalar product of every two rows. */
export function gramMatrix(rows: Float64Array[]): Matrix {
  const lower = rows.map((own, row) => {
    const products: number[] = []
    for (let first = 0; first <= row; first += 4) fourProducts(own, rows, first, products)
    return products
  })
  return lower.map((own, a) => lower.map((other, b) => (b <= a ? own[b] : other[a])))
}
