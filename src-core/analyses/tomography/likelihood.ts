import { dot, sum, times } from '../../numerics/arrays'
import { applied, sumOfProjectors, type ComplexVector } from '../../numerics/hermitian'
import { diagonal } from '../../numerics/linear-algebra'
import { minimiseSmooth, type SmoothCost } from '../../numerics/quasi-newton'
import { expand } from '../populations/joint/products'
import { parityTransform, probabilitiesIn, type Measurement } from './measurement'
import { densityOf, factorsOf, nearestPhysical, paulisOf, type Paulis } from './states'

/** In ln L, where one standard error is 0.5. */
const TOLERANCE = 1e-4
/** The search cannot leave an eigenvalue of exactly zero, so each starts with this much more. */
const FIRST_EIGENVALUE = 0.003

/** Returns ln L, and adds to `slopes` the operator ∂ ln L/∂ρ, in the form that `densityOf` takes. */
function logLikelihood(state: Paulis, measurement: Measurement, slopes: Paulis): number {
  const { factors, weights } = measurement.outcomes
  const probabilities = probabilitiesIn(state, measurement)
  const size = probabilities.length
  const [likelihoods, ofOutcomes] = [new Float64Array(size), new Float64Array(size)]
  let total = 0
  for (let shot = 0; shot < weights.length; shot++) {
    expand(factors, shot, 0, factors.length, likelihoods)
    let likelihood = 1e-300
    for (let k = 0; k < size; k++) likelihood += likelihoods[k] * probabilities[k]
    total += weights[shot] * Math.log(likelihood)
    const weight = weights[shot] / likelihood
    for (let k = 0; k < size; k++) ofOutcomes[k] += weight * likelihoods[k]
  }
  parityTransform(ofOutcomes).forEach(
    (slope, subset) => (slopes[measurement.paulis[subset]] += measurement.signs[subset] * slope)
  )
  return total
}

function flattened(vectors: ComplexVector[]): number[] {
  return vectors.flatMap(({ real, imaginary }) => [...real, ...imaginary])
}

/** The physical state of greatest likelihood. It is written as ρ = TT†/tr TT†, which is physical for any matrix T. */
export function likeliestState(measurements: Measurement[], start: Paulis): Paulis {
  const size = measurements[0].paulis.length
  const shots = sum(measurements.map((each) => each.shots))
  const columnsOf = (point: number[]): ComplexVector[] => {
    const part = (i: number): number[] => point.slice(i * size, (i + 1) * size)
    return times(size, (k) => ({ real: part(2 * k), imaginary: part(2 * k + 1) }))
  }
  const stateAt = (point: number[]): Paulis =>
    paulisOf(sumOfProjectors(columnsOf(point), Array<number>(size).fill(1 / dot(point, point))))
  const cost: SmoothCost = (point) => {
    const state = stateAt(point)
    const slopes = state.map(() => 0)
    return {
      value: -sum(measurements.map((measurement) => logLikelihood(state, measurement, slopes))),
      gradient() {
        const [operator, trace] = [densityOf(slopes), dot(point, point)]
        const pulls = flattened(columnsOf(point).map((column) => applied(operator, column)))
        return pulls.map((pull, i) => (2 * (shots * point[i] - pull)) / trace)
      }
    }
  }
  const { values, vectors } = nearestPhysical(start)
  const first = flattened(factorsOf({ values: values.map((value) => value + FIRST_EIGENVALUE), vectors }))
  return stateAt(minimiseSmooth(cost, first, diagonal(first.map(() => size / shots)), TOLERANCE).point)
}
