/** Deals the values to 2^bits slots. Equal ones share a slot, so the fullest slot and the number filled bound their repeats without sorting. */
export function hashedCounts(values: Float64Array, bits: number): { fullest: number; filled: number } {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length)
  const counts = new Int32Array(2 ** bits)
  let [fullest, filled] = [0, 0]
  for (let i = 0; i < words.length; i += 2) {
    // Without the sign, since −0 is 0.
    const slot = Math.imul(words[i] ^ Math.imul(words[i + 1] << 1, 0x85ebca6b), 0x9e3779b1) >>> (32 - bits)
    filled += Number(counts[slot] === 0)
    fullest = Math.max(fullest, ++counts[slot])
  }
  return { fullest, filled }
}
