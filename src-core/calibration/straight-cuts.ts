import { clamp, times } from '../numerics/arrays'
import { quickExp } from '../numerics/quick'
import type { BinnedShots } from './cells'
import { narrowestSpread, type Frame } from './frame'

/** In standard coordinates, + is where u cos(tilt) + v sin(tilt) exceeds the offset. */
export type Cut = [offset: number, tilt: number]

const MOST_STEPS = 600

/** Judges straight cuts on binned shots. Their edge is soft, since the bare count is jagged and its minimum generalises worse. */
export class CutJudge {
  /** The width of the soft edge. It shrinks as shots grow. */
  private readonly width: number
  private readonly reach: number

  constructor(
    private readonly shots: BinnedShots,
    frame: Frame
  ) {
    const fewest = Math.min(shots.totals[0], shots.totals[1])
    this.width = Math.max(fewest ** -0.2, frame.dimensions === 2 ? 0.2 : 0.05) * narrowestSpread(frame)
    this.reach = Math.max(...frame.range.map(Math.abs)) + (frame.dimensions === 2 ? 6 : 0)
  }

  /** How far each cell reads +, from 0 to 1. */
  private sides([offset, tilt]: Cut): Float64Array {
    const { u, v } = this.shots.space
    const [cos, sin, sharpness] = [Math.cos(tilt), Math.sin(tilt), 1.8 / this.width]
    const sides = new Float64Array(u.length)
    for (let i = 0; i < u.length; i++) {
      const z = (u[i] * cos + v[i] * sin - offset) * sharpness
      sides[i] = z > 30 ? 1 : z < -30 ? 0 : 1 / (1 + quickExp(-z))
    }
    return sides
  }

  /** ε₋ + ε₊ */
  error(cut: Cut): number {
    const { space, totals } = this.shots
    const sides = this.sides(cut)
    let [wrongMinus, wrongPlus] = [0, 0]
    for (let i = 0; i < sides.length; i++) {
      wrongMinus += space.counts[0][i] * sides[i]
      wrongPlus += space.counts[1][i] * (1 - sides[i])
    }
    return wrongMinus / totals[0] + wrongPlus / totals[1]
  }

  /**
   * What `better` gains on `other`, over the noise of that gain. Near an optimum the gain grows as the square of
   * the distance, so 1 here is two standard errors. One imaginary shot keeps a few real ones from deciding.
   */
  lead(better: Cut, other: Cut): number {
    const { space, totals } = this.shots
    const [first, second] = [this.sides(better), this.sides(other)]
    let [gain, variance] = [0, 1 / (totals[0] * totals[1])]
    for (let i = 0; i < first.length; i++) {
      const [minus, plus] = [space.counts[0][i] / totals[0], space.counts[1][i] / totals[1]]
      const change = first[i] - second[i]
      gain += change * (plus - minus)
      variance += change * change * (minus / totals[0] + plus / totals[1])
    }
    return gain / Math.sqrt(variance)
  }

  /** The best cut at this tilt, over the whole range of the shots. Where nothing overlaps, it is the one nearest the middle. */
  scan(tilt: number): { cut: Cut; error: number } {
    const { space, totals } = this.shots
    const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)]
    const step = Math.max(this.width / 2, (2 * this.reach) / MOST_STEPS)
    const half = Math.ceil(this.reach / step)
    const excess = new Float64Array(2 * half + 2)
    for (let i = 0; i < space.u.length; i++) {
      const place = clamp((space.u[i] * cos + space.v[i] * sin) / step + half, 0, 2 * half)
      const difference = space.counts[1][i] / totals[1] - space.counts[0][i] / totals[0]
      excess[Math.floor(place)] += difference * (1 - (place % 1))
      excess[Math.floor(place) + 1] += difference * (place % 1)
    }
    // Five steps beyond each end, every shot is on one side.
    const bare = new Float64Array(excess.length + 10).fill(1)
    for (let i = 0, below = 1; i < excess.length; i++) bare[i + 5] = (below += excess[i]) - excess[i] / 2
    const kernel = times(11, (i) => 1 / Math.cosh((0.9 * (i - 5) * step) / this.width) ** 2)
    const total = kernel.reduce((a, b) => a + b)
    const errors = new Float64Array(excess.length)
    let at = 0
    for (let each = 0; each < errors.length; each++) {
      for (let i = 0; i < kernel.length; i++) errors[each] += (kernel[i] * bare[each + i]) / total
      if (errors[each] + 1e-13 * Math.abs(each - half) < errors[at] + 1e-13 * Math.abs(at - half)) at = each
    }
    const [before, least, after] = [errors[at - 1] ?? 1, errors[at], errors[at + 1] ?? 1]
    const nudge = clamp((before - after) / (2 * (before + after - 2 * least) + 1e-12), -0.5, 0.5)
    return { cut: [(at - half + nudge) * step, tilt], error: least }
  }
}
