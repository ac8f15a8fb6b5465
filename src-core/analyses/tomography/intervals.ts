import { clamp, dot, quantiles, sum, times } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { cholesky, quadraticForm, type Matrix } from '../../numerics/linear-algebra'
import { findRoot } from '../../numerics/optimise'
import { Random } from '../../numerics/random'
import type { Interval } from '../../values'
import type { LinearEstimate } from './linear'
import {
  depolarised,
  nearestPhysical,
  overlap,
  paulisOfMixture,
  signedConcurrence,
  type Paulis
} from './states'

// The likeliest state of a nearly pure one lies on the boundary, where it is biased. So each interval rests on the
// linear estimate, and is then widened to hold the likeliest state's value.

export interface Fit {
  linear: LinearEstimate
  state: Paulis
  /** The linear estimate's covariance where the likeliest state is depolarised by 0, ½ and 1. */
  covariances: Matrix[]
}

const SHARES = [0, 0.5, 1]

export function fitOf(linear: LinearEstimate, state: Paulis): Fit {
  return { linear, state, covariances: SHARES.map((share) => linear.covarianceAt(depolarised(state, share))) }
}

/** Anything linear in the covariance is a parabola in the depolarised share. */
function alongShares({ covariances }: Fit, of: (covariance: Matrix) => number): (share: number) => number {
  const [none, half, whole] = covariances.map(of)
  return (t) => none * (1 - t) * (1 - 2 * t) + 4 * half * t * (1 - t) + whole * t * (2 * t - 1)
}

/** As in Wilson's interval, the variance is that at the value which is tested. An estimate beyond a limit counts as on it. */
function scoreInterval(
  value: number,
  estimate: number,
  limits: [number, number],
  varianceAt: (tested: number) => number
): Interval {
  const centre = clamp(estimate, ...limits)
  const isOutside = (tested: number): number => (tested - centre) ** 2 - Z95 ** 2 * varianceAt(tested)
  const [low, high] = limits.map((limit) =>
    isOutside(limit) > 0 ? findRoot(isOutside, limit, centre) : limit
  )
  const within = clamp(value, ...limits)
  return { value: within, low: Math.min(low, within), high: Math.max(high, within) }
}

function linearInterval(
  [value, estimate, whenMixed]: number[],
  limits: [number, number],
  variance: (share: number) => number
): Interval {
  return scoreInterval(value, estimate, limits, (tested) =>
    Math.max(variance(0), variance(clamp((value - tested) / (value - whenMixed) || 0, 0, 1)))
  )
}

export function expectationInterval(fit: Fit, pauli: number): Interval {
  const variance = alongShares(fit, (covariance) => covariance[pauli][pauli])
  return linearInterval([fit.state[pauli], fit.linear.paulis[pauli], 0], [-1, 1], variance)
}

export function fidelityInterval(fit: Fit, target: Paulis): Interval {
  const states = [fit.state, fit.linear.paulis, depolarised(fit.state, 1)]
  return linearInterval(
    states.map((state) => overlap(state, target)),
    [0, 1],
    alongShares(fit, (covariance) => quadraticForm(covariance, target) / target.length)
  )
}

function traceOf(matrix: Matrix): number {
  return sum(matrix.map((row, i) => row[i]))
}

/** The purity is linear in the squared length of the Pauli expectations, from which the noise's part is taken off. */
export function purityInterval(fit: Fit): Interval {
  const { state, linear, covariances } = fit
  const size = Math.sqrt(state.length)
  const length = Math.max(dot(state, state) - 1, 1e-12)
  const along = alongShares(fit, (covariance) => quadraticForm(covariance, state) / length)
  const ofNoise = 2 * sum(covariances[0].map((row) => dot(row, row)))
  const estimate = overlap(linear.paulis, linear.paulis) - traceOf(covariances[0]) / size
  return scoreInterval(overlap(state, state), estimate, [1 / size, 1], (tested) => {
    const own = size * tested - 1
    const share = clamp(1 - Math.sqrt(own / length), 0, 1)
    return (4 * own * Math.max(along(0), along(share)) + ofNoise) / size ** 2
  })
}

const REPLICATES = 300
/** A rank is ruled out if fewer of its replicates than this have as much weight beyond it as the data. */
const RULED_OUT = 0.01

/** Linear estimates as they would scatter about a state. */
function replicatesOf({ covarianceAt }: LinearEstimate, state: Paulis, random: Random): Paulis[] {
  const { lower, pivots } = cholesky(
    covarianceAt(state)
      .slice(1)
      .map((row) => row.slice(1))
  )
  return times(REPLICATES, () => {
    const draws = pivots.map((pivot) => Math.sqrt(Math.max(0, pivot)) * random.normal())
    return [1, ...draws.map((draw, i) => state[i + 1] + draw + dot(lower[i], draws))]
  })
}

/**
 * The concurrence has no unbiased estimate, and its bias depends on how many eigenvalues are zero. So its error is
 * simulated at every rank that the data allow, and at a state well inside the boundary. The interval spans them all.
 */
export function concurrenceInterval({ linear, state, covariances }: Fit, seed: number): Interval {
  const observed = nearestPhysical(linear.paulis)
  const estimate = signedConcurrence(observed)
  const rank = observed.values.filter((value) => value > 0).length
  const candidates = times(rank, (i) => paulisOfMixture(nearestPhysical(linear.paulis, i + 1)))
  const inside = depolarised(candidates[rank - 1], Math.min(1, Math.sqrt(traceOf(covariances[0]))))
  const ends = [...candidates, inside].flatMap((candidate, i) => {
    const replicates = replicatesOf(linear, candidate, new Random(seed)).map((each) => nearestPhysical(each))
    const beyond = ({ values }: typeof observed): number => sum(values.slice(i + 1))
    if (replicates.filter((each) => beyond(each) >= beyond(observed)).length < RULED_OUT * REPLICATES)
      return []
    const truth = signedConcurrence(nearestPhysical(candidate))
    const errors = replicates.map((each) => signedConcurrence(each) - truth)
    return quantiles(errors, null, [0.025, 0.975]).map((error) => estimate - error)
  })
  const value = signedConcurrence(nearestPhysical(state))
  const within = (each: number): number => clamp(each, 0, 1)
  return {
    value: within(value),
    low: within(Math.min(value, ...ends)),
    high: within(Math.max(value, ...ends))
  }
}
