import type { Calibration } from '../../calibration/calibration'
import { dot, times } from '../../numerics/arrays'
import type { Matrix } from '../../numerics/linear-algebra'
import { STATES } from '../../values'
import { pooledOutcomes, productMoments, transformed, type Outcomes } from '../populations/joint/products'
import type { QubitScores } from '../populations/joint/scores'
import type { Basis } from './bases'
import { PAULI_LETTERS, type Paulis } from './states'

/**
 * The shots of one basis, by one decoder. An outcome and a subset of the qubits are both numbered by their bits,
 * with the first qubit as the highest. A subset's parity is the product of its qubits' ±1, with +1 for the outcome 0.
 */
export interface Measurement {
  shots: number
  /** For each subset: the Pauli product that its parity measures, and with which sign. */
  paulis: number[]
  signs: number[]
  /** For each subset: the unbiased estimate of its parity. */
  parities: Float64Array
  /** The shots' likelihoods. */
  outcomes: Outcomes
  readouts: Pick<QubitScores, 'noise' | 'meanVariance' | 'calibration'>[]
}

const PARITY = [
  [1, 1],
  [1, -1]
]

/** Turns the outcomes' probabilities into the subsets' parities. The way back is the same, over the number of outcomes. */
export function parityTransform(values: ArrayLike<number>): Float64Array {
  return transformed(
    values,
    times(Math.log2(values.length), () => PARITY)
  )
}

export function measurementOf(basis: Basis, qubits: QubitScores[]): Measurement {
  const shots = qubits[0].scores.length
  const factors = times(2 ** basis.length, (subset) =>
    basis.map((own, i) => ((subset >> (basis.length - 1 - i)) & 1 ? own : { letter: 'I', sign: 1 }))
  )
  const shares = pooledOutcomes(qubits.map(({ scores }) => scores.map((s) => (1 + s) / 2)))
  return {
    shots,
    paulis: factors.map((own) =>
      own.reduce((index, { letter }) => 4 * index + PAULI_LETTERS.indexOf(letter), 0)
    ),
    signs: factors.map((own) => own.reduce((product, { sign }) => product * sign, 1)),
    parities: parityTransform(productMoments(shares, shots).mean),
    outcomes: pooledOutcomes(qubits.map(({ plus }) => plus)),
    readouts: qubits.map(({ noise, meanVariance, calibration }) => ({ noise, meanVariance, calibration }))
  }
}

export function paritiesIn(state: Paulis, { paulis, signs }: Measurement): number[] {
  return paulis.map((pauli, subset) => signs[subset] * state[pauli])
}

export function probabilitiesIn(state: Paulis, measurement: Measurement): Float64Array {
  return parityTransform(paritiesIn(state, measurement)).map((p, _, { length }) => Math.max(0, p / length))
}

/** The covariance of the estimated parities that comes from the shots, were this the state. */
export function shotCovariance(state: Paulis, measurement: Measurement): Matrix {
  const { readouts, shots } = measurement
  const [parities, probabilities] = [paritiesIn(state, measurement), probabilitiesIn(state, measurement)]
  // For each subset that two others share: the mean product of its squared scores with the parity of any other.
  const moments = parities.map((_, shared) =>
    transformed(
      probabilities,
      readouts.map(({ noise }, i) =>
        (shared >> (readouts.length - 1 - i)) & 1 ? [[1 + noise.minus, 1 + noise.plus], PARITY[1]] : PARITY
      )
    )
  )
  return parities.map((first, a) =>
    parities.map((second, b) => (moments[a & b][a ^ b] - first * second) / shots)
  )
}

/** For each calibration and each of its states: how far one standard error of its mean score moves the parities. */
export function calibrationShifts(state: Paulis, measurement: Measurement): number[][] {
  const { readouts } = measurement
  const parities = paritiesIn(state, measurement)
  const calibrations = new Set<Calibration>(readouts.map(({ calibration }) => calibration))
  return [...calibrations].flatMap((own) =>
    STATES.map((level) => {
      const errors = readouts.map((each) =>
        each.calibration === own ? Math.sqrt(each.meanVariance[level]) : 0
      )
      return parities.map((whole, subset) => {
        const slopes = readouts.map((_, i) => {
          const bit = 1 << (readouts.length - 1 - i)
          return subset & bit ? (parities[subset ^ bit] + (level === 'minus' ? whole : -whole)) / 2 : 0
        })
        return dot(errors, slopes)
      })
    })
  )
}
