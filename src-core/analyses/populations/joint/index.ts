import type { Calibration } from '../../../calibration/calibration'
import { mismatchWarnings } from '../../../calibration/diagnostics/mismatch'
import { InputError } from '../../../errors'
import { conventionOf, inheritedWarnings, requireUsable } from '../../../estimation/preconditions'
import type { EstimateSettings } from '../../../estimation/settings'
import { clamp, sum } from '../../../numerics/arrays'
import { joined, type Group, type QubitGroups } from '../../../shots/sample'
import {
  jointStates,
  mapInterval,
  perDecoder,
  type Decoders,
  type ReportProgress,
  type Warning
} from '../../../values'
import { CROSSTALK } from '../../crosstalk/warnings'
import { populationInterval, shotVariance } from '../levels/interval'
import { relativeJoint } from '../levels/relative'
import type { Correlator, GroupPopulations, Populations } from '../result'
import { MOST_FOR_POPULATIONS } from '../settings'
import { besideNeighbours, correctedEstimator } from './corrected'
import { correlatorOf, correlatorsFor, expectedSquare, marginalOf } from './correlators'
import { jointPopulations } from './populations'
import { qubitScorer, type QubitScores } from './scores'

type Scored = Decoders<QubitScores[]>

function correlatorsOf(scored: Scored, wanted: number[][], flipSign: boolean): Correlator[] {
  const marginals = scored.soft.map(marginalOf)
  return wanted.map((qubits) => {
    const own = <T>(all: T[]): T[] => qubits.map((n) => all[n - 1])
    const sign = flipSign && qubits.length % 2 === 1 ? -1 : 1
    const estimates = perDecoder((decoder) =>
      mapInterval(correlatorOf(own(scored[decoder]), own(marginals)), (value) => sign * value + 0)
    )
    const squared = clamp(estimates.soft.value, -1, 1) ** 2
    const variance = perDecoder((decoder) => expectedSquare(own(scored[decoder]), own(marginals)) - squared)
    return { qubits, ...estimates, shotSaving: 1 - variance.soft / variance.thresholded || 0 }
  })
}

function populationsOf(scored: Scored): Pick<GroupPopulations, 'populations' | 'shotSaving'> {
  if (scored.soft.length > MOST_FOR_POPULATIONS) return { populations: [], shotSaving: 0 }
  const fits = perDecoder((decoder) => jointPopulations(scored[decoder]))
  const best = fits.soft.values
  const scores = perDecoder((decoder) => fits[decoder].scoresAt(best))
  const variance = perDecoder((decoder) =>
    sum(scores[decoder].map((each, state) => shotVariance(each, best[state])))
  )
  return {
    populations: jointStates(scored.soft.length).map((state, i) => ({
      state,
      ...perDecoder((decoder) => populationInterval(scores[decoder][i], fits[decoder].values[i]))
    })),
    shotSaving: 1 - variance.soft / variance.thresholded || 0
  }
}

export function jointWarnings(qubits: QubitGroups[], calibrations: Calibration[]): Warning[] {
  const all = qubits.flatMap(({ qubit, groups }, i) => [
    ...mismatchWarnings(
      calibrations[i],
      groups.map(({ sample }) => sample),
      qubit ? `the shots of ${qubit}` : 'the shots'
    ).map((warning) =>
      qubits.length > 1
        ? {
            ...warning,
            message: `${warning.message} A neighbour's state can shift a signal too; calibrate with it in both.`
          }
        : warning
    ),
    ...calibrations[i].warnings.filter(({ code }) => code === CROSSTALK),
    ...inheritedWarnings(calibrations[i]).map((warning) =>
      new Set(calibrations).size > 1 ? { ...warning, message: `${qubit}: ${warning.message}` } : warning
    )
  ])
  return [...new Map(all.map((warning) => [warning.message, warning])).values()]
}

export function jointScorers(
  qubits: QubitGroups[],
  calibrations: Calibration[],
  mostTuned?: number
): ReturnType<typeof qubitScorer>[] {
  return qubits.map(({ qubit, groups }, i) => {
    try {
      requireUsable(groups, calibrations[i])
    } catch (error) {
      throw qubit && error instanceof InputError ? new InputError(`${qubit}: ${error.message}`) : error
    }
    return qubitScorer(calibrations[i], sum(groups.map(({ sample }) => sample.x.length)), mostTuned)
  })
}

/** The warnings of an estimate that is corrected for crosstalk. A neighbour's effect is no mismatch then. */
function correctedWarnings(
  qubits: QubitGroups[],
  calibrations: Calibration[],
  points: Group[][],
  results: GroupPopulations[]
): Warning[] {
  return jointWarnings(
    qubits.map(({ qubit, groups }) => ({
      qubit,
      groups: [{ key: null, sample: joined(groups.map(({ sample }) => sample)) }]
    })),
    calibrations.map((each, i) => besideNeighbours(each, i, points[i], results))
  ).filter(({ code }) => code !== CROSSTALK)
}

/**
 * Populations and correlators from simultaneous shots, with a calibration for each qubit. Their readouts must be
 * independent, unless `points` has each qubit's calibration shots in every joint state.
 */
export function estimateJointly(
  qubits: QubitGroups[],
  by: string | null,
  calibrations: Calibration[],
  settings: EstimateSettings,
  report: ReportProgress = () => {},
  points?: Group[][]
): Omit<Populations, 'unit'> {
  const wanted = correlatorsFor(qubits.length, settings.correlators)
  const scorers = jointScorers(qubits, calibrations, points && 0)
  const scoredAt = (shots: Group[][], point: number): Scored => {
    const each = shots.map((groups, i) => scorers[i](groups[point].sample))
    return perDecoder((decoder) => each.map((own) => own[decoder]))
  }
  const estimateOf = points
    ? correctedEstimator(
        points[0].map((_, state) => scoredAt(points, state)),
        wanted,
        settings.flipSign
      )
    : (scored: Scored): Omit<GroupPopulations, 'key' | 'shots'> => ({
        ...populationsOf(scored),
        correlators: correlatorsOf(scored, wanted, settings.flipSign)
      })
  const shots = qubits.map(({ groups }) => groups)
  const groups = qubits[0].groups.map(({ key, sample }, point, all): GroupPopulations => {
    report(point / all.length, 'Estimating')
    return { key, shots: sample.x.length, ...estimateOf(scoredAt(shots, point)) }
  })
  return {
    settings,
    by,
    qubits: qubits.map(({ qubit }) => qubit),
    convention: conventionOf(settings.flipSign),
    groups,
    warnings: [
      ...(points
        ? correctedWarnings(qubits, calibrations, points, groups)
        : jointWarnings(qubits, calibrations)),
      ...relativeJoint(groups, calibrations, settings.flipSign)
    ]
  }
}
