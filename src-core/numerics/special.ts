import erfc from '@stdlib/math-base-special-erfc'
import erfcinv from '@stdlib/math-base-special-erfcinv'
import gammaln from '@stdlib/math-base-special-gammaln'
import { normalDensity } from './elementary'

export const logGamma: (x: number) => number = gammaln

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z / Math.SQRT2)
}

/** Within 10⁻¹¹ of `normalCdf`, relatively. From −12 on it is a Taylor series about nodes that are filled in on first use. */
export const quickNormalCdf = ((): ((z: number) => number) => {
  const table = new Float64Array(2 * (21 * 128 + 1))
  return (z) => {
    if (!(z > -12 && z < 9)) return z >= 9 ? 1 : normalCdf(z)
    const step = (z * 128 + 1536.5) | 0
    const node = (step - 1536) * (1 / 128)
    if (table[2 * step] === 0) table.set([normalCdf(node), normalDensity(node)], 2 * step)
    const h = z - node
    const s = node * node
    const higher =
      node * (3 - s) * (1 / 24) +
      h * ((s * (s - 6) + 3) * (1 / 120) - h * node * (s * (s - 10) + 15) * (1 / 720))
    return (
      table[2 * step] +
      table[2 * step + 1] * h * (1 + h * (-0.5 * node + h * ((s - 1) * (1 / 6) + h * higher)))
    )
  }
})()

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability)
}

export function logChoose(n: number, k: number): number {
  return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
}
