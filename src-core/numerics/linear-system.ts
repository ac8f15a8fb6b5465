/** The rows of A and of any right-hand sides after Gauss–Jordan elimination, which leaves the pivots on the diagonal. */
function eliminated(matrix: number[][], rights: number[][]): number[][] {
  const rows = matrix.map((row, i) => [...row, ...rights.map((right) => right[i])])
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i]
      for (let j = i; j < row.length; j++) row[j] -= factor * pivot[j]
    }
  })
  return rows
}

/** Solves A·x = b for a small positive definite A, by elimination. */
export function solve(matrix: number[][], right: number[]): number[] {
  return eliminated(matrix, [right]).map((row, i) => row[right.length] / row[i])
}

/** The same for several b and any symmetric A; null if it is not positive definite. */
export function solveIfPositive(matrix: number[][], rights: number[][]): number[][] | null {
  const rows = eliminated(matrix, rights)
  if (!rows.every((row, i) => row[i] > 0 && row[i] < Infinity)) return null
  return rights.map((_, k) => rows.map((row, i) => row[rows.length + k] / row[i]))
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
export function gramMatrix(rows: Float64Array[]): number[][] {
  const lower = rows.map((own, row) => {
    const products: number[] = []
    for (let first = 0; first <= row; first += 4) fourProducts(own, rows, first, products)
    return products
  })
  return lower.map((own, a) => lower.map((other, b) => (b <= a ? own[b] : other[a])))
}
