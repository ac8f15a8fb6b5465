import { dot, sum } from '../../numerics/arrays'
import { levenbergMarquardt, sumOfSquares } from '../../numerics/levenberg-marquardt'
import { perState, type Pair } from '../../values'
import type { Frame } from '../frame'
import { outlierDensity } from '../models/background'
import type { Values } from '../models/likelihood'
import type { Grid, Points } from './grid'
import type { Bounds, Shape, Variant } from './shape'

/** One way to explain the shots as two states. */
export interface Solution {
  mixture: Mixture
  variant: Variant
  values: Values
  /** −2 ln L, up to a constant that all solutions share. */
  deviance: number
}

/** A further residual, which draws a fit away from its optimum. */
export type Pull = (values: Values) => number

/** The user says that both states are there. */
const FEWEST_SHOTS = 10
const MOST_STRAYS = 0.05
/** χ² holds for cells that expect this many shots. */
const WELL_FILLED = 5

function devianceResidual(count: number, mean: number): number {
  const deviance = 2 * (mean - count + (count && count * Math.log(count / mean)))
  return Math.sign(mean - count) * Math.sqrt(Math.max(0, deviance))
}

/** A shape's two states, in any shares and with stray shots, against the histogram of all shots. */
export class Mixture {
  private readonly shots: number
  private readonly strays: Float64Array
  private readonly shapeKeys: string[]
  /** The densities are the costly part, and steps in the shares leave them alone. */
  private last?: { values: Values; masses: Pair<Float64Array> }

  constructor(
    readonly shape: Shape,
    readonly grid: Grid,
    private readonly frame: Frame
  ) {
    this.shots = sum(grid.counts) + (grid.elsewhere ?? 0)
    this.strays = this.inCells(this.strayDensities(grid.points))
    this.shapeKeys = Object.keys(shape.variants[shape.variants.length - 1].bounds)
  }

  /** Each state's chance of each cell. */
  masses(values: Values): Pair<Float64Array> {
    const own = this.shapeMasses(values)
    return perState((state) =>
      own[state].map((mass, cell) => mass + values.strays * (this.strays[cell] - mass))
    )
  }

  private shapeMasses(values: Values): Pair<Float64Array> {
    const { last } = this
    if (last && this.shapeKeys.every((key) => last.values[key] === values[key])) return last.masses
    const densities = this.shape.densities(values, this.grid.points)
    this.last = { values, masses: perState((state) => this.inCells(densities[state])) }
    return this.last.masses
  }

  fit(variant: Variant, start: Values, iterations: number, pull?: Pull): Solution {
    const least = Math.min(0.25, FEWEST_SHOTS / this.shots)
    const shares: Bounds = { plusShare: [least, 1 - least], strays: [0, MOST_STRAYS] }
    const bounds = { ...shares, ...variant.bounds }
    const keys = Object.keys(bounds)
    const first: Values = { strays: 1e-4, ...start }
    const valuesAt = (point: number[]): Values => {
      const values = { ...first }
      keys.forEach((key, a) => (values[key] = point[a]))
      return values
    }
    const cost = sumOfSquares((point) => {
      const values = valuesAt(point)
      return this.residuals(values, pull?.(values))
    })
    const options = { bounds: Object.values(bounds), iterations, tolerance: 0.01, leastCurvature: 1000 }
    const values = valuesAt(
      levenbergMarquardt(
        cost,
        keys.map((key) => first[key]),
        options
      ).point
    )
    const misses = this.residuals(values)
    const deviance = dot(misses, misses)
    return { mixture: this, variant, values, deviance: Number.isNaN(deviance) ? Infinity : deviance }
  }

  /** Pearson's χ², beyond what chance would give. */
  misfit(values: Values): number {
    const sparse = { observed: 0, expected: 0 }
    let [chiSquare, cells] = [0, 1]
    this.expected(values).forEach((expected, cell) => {
      const observed = this.grid.counts[cell]
      if (expected < WELL_FILLED) {
        sparse.observed += observed
        sparse.expected += expected
      } else [chiSquare, cells] = [chiSquare + (observed - expected) ** 2 / expected, cells + 1]
    })
    chiSquare += (sparse.observed - sparse.expected) ** 2 / (sparse.expected + WELL_FILLED)
    return Math.max(0, chiSquare - cells - 2 * Math.sqrt(2 * cells))
  }

  /** The chance that a shot at each point is +. Strays belong to the states in proportion. */
  plusChances(values: Values, { u, v }: Pick<Points, 'u' | 'v'>): Float64Array {
    const { plusShare, strays } = values
    const { resolution } = this.grid
    const [minus, plus] = [new Float64Array(u.length), new Float64Array(u.length)]
    for (const shift of resolution ? [-resolution, resolution] : [0]) {
      const points = { u: u.map((each) => each + shift), v, blur: 0 }
      const densities = this.shape.densities(values, points)
      this.strayDensities(points).forEach((density, i) => {
        const stray = (strays + 1e-12) * density
        plus[i] += plusShare * (Math.max(0, densities.plus[i]) + stray)
        minus[i] += (1 - plusShare) * (Math.max(0, densities.minus[i]) + stray)
      })
    }
    return plus.map((own, i) => own / (own + minus[i]))
  }

  private strayDensities({ u, v }: Points): Float64Array {
    const density = outlierDensity(this.frame)
    return u.map((each, i) => density(each, v[i]))
  }

  private inCells(densities: Float64Array): Float64Array {
    const { sizes } = this.grid
    const each = densities.length / sizes.length
    const masses = new Float64Array(sizes.length)
    for (let cell = 0, i = 0; cell < sizes.length; cell++) {
      for (let k = 0; k < each; k++) masses[cell] += (densities[i++] * sizes[cell]) / each
    }
    return masses
  }

  private expected(values: Values): Float64Array {
    const { minus, plus } = this.shapeMasses(values)
    const { plusShare, strays } = values
    const expected = new Float64Array(minus.length)
    // Half a stray shot keeps a lone one from ruling the fit.
    const stray = strays + 0.5 / this.shots
    for (let cell = 0; cell < expected.length; cell++) {
      const own = Math.max(0, minus[cell] + plusShare * (plus[cell] - minus[cell]))
      expected[cell] = this.shots * ((1 - stray) * own + stray * this.strays[cell])
    }
    return expected
  }

  private residuals(values: Values, pull = 0): Float64Array {
    const { counts, elsewhere } = this.grid
    const expected = this.expected(values)
    const inCells = sum(expected)
    const total = elsewhere === undefined ? inCells : Math.max(this.shots, inCells + 0.05)
    // On a line the scale is free, but the states must lie mostly on the grid.
    const beyond =
      elsewhere === undefined
        ? 100 * Math.log(total / this.shots)
        : devianceResidual(elsewhere, total - inCells)
    const others = [...this.shape.restraints(values), beyond, pull]
    const misses = new Float64Array(counts.length + others.length)
    for (let cell = 0; cell < counts.length; cell++)
      misses[cell] = devianceResidual(counts[cell], (expected[cell] * this.shots) / total)
    misses.set(others, counts.length)
    return misses
  }
}
