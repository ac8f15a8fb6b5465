// Stand-ins for Math.exp and Math.log in the innermost loops, where a call out of compiled code costs most of the time.
// Their tables are held in closures, since the compiler treats only those as constants.

/** Within 2·10⁻¹³ of Math.exp, relatively. It is quick from −64 to 64. */
export const quickExp = ((): ((x: number) => number) => {
  const table = new Float64Array(4097)
  for (let i = 0; i < table.length; i++) table[i] = Math.exp(i / 32 - 64)
  return (x) => {
    if (!(x > -64 && x < 64)) return Math.exp(x)
    const step = (x * 32 + 2048.5) | 0
    const rest = x - (step - 2048) * 0.03125
    return table[step] * (1 + rest * (1 + rest * (0.5 + rest * (1 / 6 + rest * (1 / 24 + rest * (1 / 120))))))
  }
})()

/** ln(a/b) of positive numbers, within 10⁻¹⁰ of itself. It is quick where they are within 5% of each other. */
export function logRatio(a: number, b: number): number {
  const z = (a - b) / (a + b)
  const square = z * z
  return square < 6e-4 ? z * (2 + square * (2 / 3 + square * 0.4)) : Math.log(a / b)
}
