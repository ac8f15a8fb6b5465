import { dot, sum } from '../../numerics/arrays'
import { levenbergMarquardt, sumOfSquares } from '../../numerics/levenberg-marquardt'
import { perState, type Pair, type ShotFunction } from '../../values'
import type { Frame } from '../frame'
import { outlierDensity } from '../models/background'
import type { Values } from '../models/likelihood'
import { inCells } from '../models/nodes'
import { excessChiSquare } from '../physics/allowances'
import type { Grid } from './grid'
import type { Bounds, Search, Variant } from './search'

/** One way to explain the shots as two states. */
export interface Solution {
  mixture: Mixture
  variant: Variant
  values: Values
  /** −2 ln L, up to a constant that all solutions share. */
  deviance: number
}

/** A further residual, which holds a quantity away from its best value. */
export type Penalty = (values: Values) => number

/** The user says that both states are there, so each keeps at least this many shots. */
const FEWEST_SHOTS = 10
const MOST_STRAYS = 0.05
/** χ² holds for cells that expect this many shots. */
const WELL_FILLED = 5

function devianceResidual(count: number, mean: number): number {
  const deviance = 2 * (mean - count + (count && count * Math.log(count / mean)))
  return Math.sign(mean - count) * Math.sqrt(Math.max(0, deviance))
}

/** The likelihood of the histogram of all shots, as a mix of a family's two states and stray shots. */
export class Mixture {
  private readonly shots: number
  private readonly strays: Float64Array
  private readonly shapeKeys: string[]
  /** The densities are the costly part, and steps in the shares leave them alone. */
  private last?: { values: Values; masses: Float64Array }

  constructor(
    readonly search: Search,
    readonly grid: Grid,
    private readonly frame: Frame
  ) {
    this.shots = sum(grid.counts) + (grid.elsewhere ?? 0)
    const stray = outlierDensity(frame)
    this.strays = inCells(grid, (u, out, v) => out.fill(stray(u, v))).filter((_, i) => i % 2 === 0)
    this.shapeKeys = Object.keys(search.variants[search.variants.length - 1].bounds)
  }

  /** Each state's probability of each cell. */
  masses(values: Values): Pair<Float64Array> {
    const own = this.massesWithoutStrays(values)
    return perState((_, row) =>
      this.strays.map((stray, cell) => own[2 * cell + row] + values.strays * (stray - own[2 * cell + row]))
    )
  }

  private massesWithoutStrays(values: Values): Float64Array {
    const { last, grid } = this
    if (last && this.shapeKeys.every((key) => last.values[key] === values[key])) return last.masses
    this.last = { values, masses: inCells(grid, this.search.densitiesAt(values, grid.blur), last?.masses) }
    return this.last.masses
  }

  fit(variant: Variant, start: Values, iterations: number, penalty?: Penalty): Solution {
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
      return this.residuals(values, penalty?.(values))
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
    let [chiSquare, bins] = [0, 1]
    this.expected(values).forEach((expected, cell) => {
      const observed = this.grid.counts[cell]
      if (expected < WELL_FILLED) {
        sparse.observed += observed
        sparse.expected += expected
      } else [chiSquare, bins] = [chiSquare + (observed - expected) ** 2 / expected, bins + 1]
    })
    chiSquare += (sparse.observed - sparse.expected) ** 2 / (sparse.expected + WELL_FILLED)
    return excessChiSquare({ chiSquare, bins })
  }

  /** The probability that a shot at (u, v) is +. Strays belong to the states in proportion. */
  plusChance(values: Values): ShotFunction {
    const { plusShare, strays } = values
    const { resolution } = this.grid
    const shifts = resolution ? [-resolution, resolution] : [0]
    const [densities, strayDensity] = [this.search.densitiesAt(values, 0), outlierDensity(this.frame)]
    const out = new Float64Array(2)
    return (u, v) => {
      let minus = 0
      let plus = 0
      for (const shift of shifts) {
        densities(u + shift, out, v)
        const stray = (strays + 1e-12) * strayDensity(u + shift, v)
        minus += (1 - plusShare) * (Math.max(0, out[0]) + stray)
        plus += plusShare * (Math.max(0, out[1]) + stray)
      }
      return plus / (plus + minus)
    }
  }

  private expected(values: Values): Float64Array {
    const masses = this.massesWithoutStrays(values)
    const { plusShare, strays } = values
    const expected = new Float64Array(this.grid.size)
    // Half a stray shot keeps a lone one from ruling the fit.
    const stray = strays + 0.5 / this.shots
    for (let cell = 0; cell < expected.length; cell++) {
      const own = Math.max(0, masses[2 * cell] + plusShare * (masses[2 * cell + 1] - masses[2 * cell]))
      expected[cell] = this.shots * ((1 - stray) * own + stray * this.strays[cell])
    }
    return expected
  }

  private residuals(values: Values, penalty = 0): Float64Array {
    const { counts, elsewhere } = this.grid
    const expected = this.expected(values)
    const onGrid = sum(expected)
    const total = elsewhere === undefined ? onGrid : Math.max(this.shots, onGrid + 0.05)
    // On a line the scale is free, but the states must lie mostly on the grid.
    const beyond =
      elsewhere === undefined
        ? 100 * Math.log(total / this.shots)
        : devianceResidual(elsewhere, total - onGrid)
    const others = [...this.search.restraints(values), beyond, penalty]
    const misses = new Float64Array(counts.length + others.length)
    for (let cell = 0; cell < counts.length; cell++)
      misses[cell] = devianceResidual(counts[cell], (expected[cell] * this.shots) / total)
    misses.set(others, counts.length)
    return misses
  }
}
