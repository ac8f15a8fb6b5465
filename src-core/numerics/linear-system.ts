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
