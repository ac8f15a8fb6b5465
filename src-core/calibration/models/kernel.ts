import { quickExp } from '../../numerics/quick'
import { logGamma } from '../../numerics/special'
import type { Blob } from '../robust'

/** e^(−d²/2) at each sixteenth of d², up to the 120 beyond which a Gaussian counts as zero. */
const FALLS = new Float64Array(1921).map((_, step) => Math.exp(-step / 32))

/** A Gaussian or Student component, prepared for fast evaluation. */
export class Kernel {
  // Fields that start as numbers are stored unboxed.
  readonly u: number = NaN
  readonly v: number = NaN
  norm = NaN
  private readonly uu: number = NaN
  private readonly uv: number = NaN
  private readonly vv: number = NaN
  private readonly exponent: number = 0

  constructor(
    { centre, covariance }: Blob,
    readonly tail: number,
    dimensions: number
  ) {
    const uu = covariance[0]
    const uv = covariance[1]
    const vv = covariance[2]
    const determinant = dimensions === 2 ? uu * vv - uv * uv : uu
    this.u = centre[0]
    this.v = centre[1]
    this.uu = (dimensions === 2 ? vv : 1) / determinant
    this.uv = dimensions === 2 ? (-2 * uv) / determinant : 0
    this.vv = dimensions === 2 ? uu / determinant : 0
    this.exponent = tail + dimensions
    const shape = tail
      ? Math.exp(logGamma(this.exponent / 2) - logGamma(tail / 2)) / (tail * Math.PI) ** (dimensions / 2)
      : dimensions === 2
        ? 1 / (2 * Math.PI)
        : 1 / Math.sqrt(2 * Math.PI)
    this.norm = shape / Math.sqrt(determinant)
  }

  squaredDistance(u: number, v: number): number {
    const du = u - this.u
    const dv = v - this.v
    return du * (this.uu * du + this.uv * dv) + this.vv * dv * dv
  }

  density(squaredDistance: number): number {
    if (this.tail === 0) return squaredDistance > 120 ? 0 : this.norm * quickExp(-0.5 * squaredDistance)
    // ν is whole, and a few products cost far less than a general power.
    const base = this.tail / (this.tail + squaredDistance)
    let power = this.exponent & 1 ? Math.sqrt(base) : 1
    for (let left = this.exponent >> 1, square = base; left > 0; left >>= 1, square *= square) {
      if (left & 1) power *= square
    }
    return this.norm * power
  }

  /** As `density`, to the 10⁻⁸ that fitting needs. */
  densitiesAt(us: Float64Array, vs: Float64Array, densities: Float64Array): void {
    if (this.tail > 0) this.studentAt(us, vs, densities)
    else this.gaussianAt(us, vs, densities)
  }

  private studentAt(us: Float64Array, vs: Float64Array, densities: Float64Array): void {
    for (let i = 0; i < us.length; i++) densities[i] = this.density(this.squaredDistance(us[i], vs[i]))
  }

  private gaussianAt(us: Float64Array, vs: Float64Array, densities: Float64Array): void {
    const { u, v, norm } = this
    const uu = 16 * this.uu
    const uv = 16 * this.uv
    const vv = 16 * this.vv
    const falls = FALLS
    for (let i = 0; i < us.length; i++) {
      const du = us[i] - u
      const dv = vs[i] - v
      const place = du * (uu * du + uv * dv) + vv * dv * dv
      const step = (place + 0.5) | 0
      const rest = step - place
      densities[i] =
        place < 1920
          ? norm * falls[step] * (1 + rest * (1 / 32 + rest * (1 / 2048 + rest * (1 / 196_608))))
          : 0
    }
  }

  /** How much a shot at each place counts towards the centre and the covariance of a Student component. */
  pullsAt(us: Float64Array, vs: Float64Array, pulls: Float64Array): void {
    const { exponent, tail } = this
    for (let i = 0; i < us.length; i++) pulls[i] = exponent / (tail + this.squaredDistance(us[i], vs[i]))
  }
}
