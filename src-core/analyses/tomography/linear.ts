import { dot, sum, times } from '../../numerics/arrays'
import { cholesky, product, solve, type Matrix } from '../../numerics/linear-algebra'
import { chiSquarePValue } from '../../numerics/significance'
import { calibrationShifts, paritiesIn, shotCovariance, type Measurement } from './measurement'
import { depolarised, type Paulis } from './states'

/** The Pauli expectations as plain means. They need not be physical, and so no boundary biases them. */
export interface LinearEstimate {
  paulis: Paulis
  /** From the shots and the calibrations, were this the state. */
  covarianceAt(state: Paulis): Matrix
}

export function linearEstimate(measurements: Measurement[]): LinearEstimate {
  const zeros = (): number[] => times(measurements[0].paulis.length ** 2, () => 0)
  const totals = zeros()
  for (const { paulis, shots } of measurements) for (const pauli of paulis) totals[pauli] += shots
  const weights = measurements.map(({ paulis, signs, shots }) =>
    paulis.map((pauli, subset) => (signs[subset] * shots) / totals[pauli])
  )
  const pooled = (parities: ArrayLike<number>[]): Paulis => {
    const means = zeros()
    measurements.forEach(({ paulis }, m) =>
      paulis.forEach((pauli, subset) => (means[pauli] += weights[m][subset] * parities[m][subset]))
    )
    return means
  }
  return {
    paulis: pooled(measurements.map(({ parities }) => parities)),
    covarianceAt(state) {
      const each = measurements.map((measurement) => calibrationShifts(state, measurement))
      const shifts = each[0].map((_, error) => pooled(each.map((own) => own[error])))
      const ofPaulis = totals.map((_, pauli) => shifts.map((shift) => shift[pauli]))
      const covariance = ofPaulis.map((own) => product(ofPaulis, own))
      measurements.forEach((measurement, m) => {
        const { paulis } = measurement
        shotCovariance(state, measurement).forEach((row, a) =>
          row.forEach(
            (entry, b) => (covariance[paulis[a]][paulis[b]] += weights[m][a] * weights[m][b] * entry)
          )
        )
      })
      return covariance
    }
  }
}

/** So many shots of each outcome are added to what the state predicts, since χ² fails for rarer ones. */
const ADDED_SHOTS = 2

/**
 * The chance that the parities of all bases lie this far from the state's, given the calibrations' uncertainty.
 * A state on the boundary has few free parameters, so none is taken off the degrees of freedom, and the test errs towards silence.
 */
export function misfitPValue(measurements: Measurement[], state: Paulis): number {
  const products = measurements.map((measurement) => {
    const { parities, shots } = measurement
    const added = ADDED_SHOTS * parities.length
    const covariance = shotCovariance(depolarised(state, added / (shots + added)), measurement)
    const factors = cholesky(covariance.slice(1).map((row) => row.slice(1)))
    const residuals = paritiesIn(state, measurement).map((parity, subset) => parities[subset] - parity)
    const vectors = [residuals, ...calibrationShifts(state, measurement)].map((vector) => vector.slice(1))
    return vectors.map((vector) => product(vectors, solve(factors, vector)))
  })
  const [[squares, ...along], ...rest] = products[0].map((row, a) =>
    row.map((_, b) => sum(products.map((own) => own[a][b])))
  )
  const curvature = rest.map((row, a) => row.slice(1).map((entry, b) => entry + Number(a === b)))
  const chiSquare = squares - dot(along, solve(curvature, along))
  return chiSquarePValue(Math.max(0, chiSquare), measurements.length * (measurements[0].paulis.length - 1))
}
