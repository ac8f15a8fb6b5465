/**
 * Records of symbols, held as pairs of pairs. Each distinct block is kept once, so a pass over faint or clear-cut
 * records, which repeat themselves, costs far less than a step for each readout.
 */
export class RecordBlocks {
  /** The symbols are the first blocks. */
  size: number
  private readonly left: Int32Array
  private readonly right: Int32Array
  private readonly slots: Int32Array
  private readonly uses: Float64Array
  private readonly records = new Map<number, number>()
  private readonly products: Float64Array
  private readonly scales: Float64Array
  private readonly slopes: Float64Array

  constructor(
    private readonly symbols: number,
    capacity: number
  ) {
    const most = symbols + capacity
    this.size = symbols
    this.left = new Int32Array(most)
    this.right = new Int32Array(most)
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * most)))
    this.uses = new Float64Array(most)
    this.products = new Float64Array(4 * most)
    this.scales = new Float64Array(most)
    this.slopes = new Float64Array(4 * most)
  }

  private join(first: number, second: number): number {
    const { slots, left, right } = this
    const mask = slots.length - 1
    let slot = (Math.imul(Math.imul(first, 0x9e3779b1) + second, 0x85ebca6b) >>> 8) & mask
    while (slots[slot] && (left[slots[slot]] !== first || right[slots[slot]] !== second))
      slot = (slot + 1) & mask
    if (!slots[slot]) {
      left[this.size] = first
      right[this.size] = second
      slots[slot] = this.size++
    }
    this.uses[slots[slot]]++
    return slots[slot]
  }

  /** Overwrites `record`. */
  add(record: Int32Array): void {
    for (let length = record.length; length > 1; length = (length + 1) >> 1) {
      for (let i = 0; i < length; i += 2)
        record[i >> 1] = i + 1 < length ? this.join(record[i], record[i + 1]) : record[i]
    }
    this.records.set(record[0], (this.records.get(record[0]) ?? 0) + 1)
  }

  /** `steps` has four chances for each symbol: that of it and the next state, for −→−, −→+, +→− and +→+. */
  logLikelihood(steps: number[], plusShare: number): number {
    const { products: p, left, right, scales, uses, size } = this
    p.set(steps)
    let total = 0
    for (let block = this.symbols; block < size; block++) {
      const l = 4 * left[block]
      const r = 4 * right[block]
      const a = p[l] * p[r] + p[l + 1] * p[r + 2]
      const b = p[l] * p[r + 1] + p[l + 1] * p[r + 3]
      const c = p[l + 2] * p[r] + p[l + 3] * p[r + 2]
      const d = p[l + 2] * p[r + 1] + p[l + 3] * p[r + 3]
      // Logarithms would dominate the cost, so one is taken only when a product nears the end of its range.
      const scale = a + b + c + d < 1e-60 ? 1 / (a + b + c + d) : 1
      if (scale !== 1) total -= uses[block] * Math.log(scale)
      scales[block] = scale
      p[4 * block] = a * scale
      p[4 * block + 1] = b * scale
      p[4 * block + 2] = c * scale
      p[4 * block + 3] = d * scale
    }
    this.records.forEach((count, block) => {
      const at = 4 * block
      total += count * Math.log((1 - plusShare) * (p[at] + p[at + 1]) + plusShare * (p[at + 2] + p[at + 3]))
    })
    return total
  }

  /** The derivatives of the last `logLikelihood` by its arguments. */
  derivatives(plusShare: number): { bySteps: Float64Array; byShare: number } {
    const { products: p, slopes: s, left, right, scales, size } = this
    s.fill(0, 0, 4 * size)
    let byShare = 0
    this.records.forEach((count, block) => {
      const at = 4 * block
      const givenMinus = p[at] + p[at + 1]
      const givenPlus = p[at + 2] + p[at + 3]
      const weight = count / ((1 - plusShare) * givenMinus + plusShare * givenPlus)
      byShare += weight * (givenPlus - givenMinus)
      s[at] = s[at + 1] = weight * (1 - plusShare)
      s[at + 2] = s[at + 3] = weight * plusShare
    })
    for (let block = size - 1; block >= this.symbols; block--) {
      const l = 4 * left[block]
      const r = 4 * right[block]
      const a = s[4 * block] * scales[block]
      const b = s[4 * block + 1] * scales[block]
      const c = s[4 * block + 2] * scales[block]
      const d = s[4 * block + 3] * scales[block]
      s[l] += a * p[r] + b * p[r + 1]
      s[l + 1] += a * p[r + 2] + b * p[r + 3]
      s[l + 2] += c * p[r] + d * p[r + 1]
      s[l + 3] += c * p[r + 2] + d * p[r + 3]
      s[r] += a * p[l] + c * p[l + 2]
      s[r + 1] += b * p[l] + d * p[l + 2]
      s[r + 2] += a * p[l + 1] + c * p[l + 3]
      s[r + 3] += b * p[l + 1] + d * p[l + 3]
    }
    return { bySteps: s.subarray(0, 4 * this.symbols), byShare }
  }
}
