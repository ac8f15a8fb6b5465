import { sum } from './arrays'

/**
 * Walker's alias method on one 32-bit word: its top bits pick a column, and its other bits pick
 * the column's own outcome or its alias. Every probability is kept to 2⁻³², tails included.
 */
export interface AliasTable {
  shift: number
  mask: number
  /** The column's own outcome is taken when `word & mask` is below this. */
  cut: Int32Array
  /** Two entries a column: the alias, then its own outcome. */
  outcome: Int32Array
}

export function aliasTable(weights: ArrayLike<number>): AliasTable {
  const bits = Math.max(2, Math.ceil(Math.log2(weights.length)))
  const columns = 2 ** bits
  const capacity = 2 ** (32 - bits)
  const scale = columns / sum(weights)
  const height = new Float64Array(columns)
  for (let i = 0; i < weights.length; i++) height[i] = weights[i] * scale

  const cut = new Int32Array(columns).fill(capacity)
  const outcome = new Int32Array(2 * columns)
  const short: number[] = []
  const tall: number[] = []
  for (let column = 0; column < columns; column++) {
    outcome.fill(Math.min(column, weights.length - 1), 2 * column, 2 * column + 2)
    ;(height[column] < 1 ? short : tall).push(column)
  }
  while (short.length > 0 && tall.length > 0) {
    const receiver = short.pop() as number
    const donor = tall[tall.length - 1]
    cut[receiver] = Math.round(height[receiver] * capacity)
    outcome[2 * receiver] = donor
    height[donor] -= 1 - height[receiver]
    if (height[donor] < 1) short.push(tall.pop() as number)
  }
  return { shift: 32 - bits, mask: capacity - 1, cut, outcome }
}

export function drawOutcome(table: AliasTable, word: number): number {
  const column = word >>> table.shift
  return table.outcome[2 * column + (((word & table.mask) - table.cut[column]) >>> 31)]
}
