import { dot, sum } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import { product, quadraticForm, type Matrix } from '../numerics/linear-algebra'
import { chiSquarePValue, studentQuantile95 } from '../numerics/significance'
import type { Pull } from './evidence'
import type { Sweep } from './sweep'

// Scatter beyond shot noise enters as a sandwich estimate: each random sequence, or else each group, moves a quantity by
// some amount, and the squares of those add up to its variance. That needs no model of how the scatter varies along
// the sweep, and allows for a sequence that is high at every depth.

export interface Scatter {
  /** The variance of the groups about the curve, over that of shot noise; 1 unless it is significantly more. */
  dispersion: number
  /**
   * What the scatter adds to the variance of a quantity with this gradient. It includes the step from the normal
   * quantile to Student's, so 1.96 standard errors still give a 95% interval.
   */
  addedVariance(gradient: number[]): number
}

/** Without sequences, scatter counts from this p-value on. It is lenient, since missing it costs more than imagining it. */
const SUSPICIOUS = 0.1
/** A group that fixes a parameter nearly alone leaves no residual to learn from. */
const MOST_LEVERAGE = 0.9

interface Cluster {
  score: number[]
  information: Matrix
}

/** `slopes` are those of the curve at each point by each coordinate, and `covariance` is that of shot noise. */
export function scatterOf(
  { groups, points }: Sweep,
  pulls: Pull[][],
  slopes: Matrix,
  covariance: Matrix
): Scatter {
  const freedom = groups.length - slopes.length
  const chiSquare = sum(pulls.flat().map(({ score, information }) => score ** 2 / information))
  const isScattered = freedom > 0 && chiSquarePValue(chiSquare, freedom) < SUSPICIOUS
  const dispersion = isScattered ? Math.max(1, chiSquare / freedom) : 1
  const hasSequences = new Set(groups.map(({ sequence }) => sequence)).size > 1
  if (!isScattered && !hasSequences) return { dispersion, addedVariance: () => 0 }

  const named = new Map<string | number | undefined, Cluster>()
  points.forEach((point, i) => {
    const own = slopes.map((slope) => slope[i])
    point.groups.forEach((group, j) => {
      const name = hasSequences ? groups[group].sequence : group
      const cluster = named.get(name) ?? {
        score: own.map(() => 0),
        information: own.map(() => own.map(() => 0))
      }
      own.forEach((slope, a) => {
        cluster.score[a] += slope * pulls[i][j].score
        own.forEach((other, b) => (cluster.information[a][b] += slope * other * pulls[i][j].information))
      })
      named.set(name, cluster)
    })
  })
  const clusters = [...named.values()]
  return {
    dispersion,
    addedVariance(gradient) {
      const response = product(covariance, gradient)
      const ofShots = dot(gradient, response)
      let [observed, squares, left] = [0, 0, 0]
      for (const { score, information } of clusters) {
        const pushed = product(information, response)
        const share = dot(response, pushed)
        if (!(share > 0)) continue
        // The fit follows each cluster a little, which hides this part of its variance.
        const leverage = Math.min(MOST_LEVERAGE, quadraticForm(covariance, pushed) / share)
        observed += dot(response, score) ** 2 / (1 - leverage)
        squares += (share / ofShots) ** 2
        left += (share / ofShots) * (1 - leverage)
      }
      // Satterthwaite's degrees of freedom, which are one less than the number of sequences if all count alike.
      const widening = (studentQuantile95(Math.max(1, left / squares)) / Z95) ** 2
      const even = hasSequences ? 1 : dispersion * (studentQuantile95(freedom) / Z95) ** 2
      return Math.max(even * ofShots, widening * observed) - ofShots || 0
    }
  }
}
