import type { Calibration } from '../../../calibration/calibration'
import { mismatchWarnings } from '../../../calibration/diagnostics/mismatch'
import { SHOTS_FOR_REGIONS } from '../../../calibration/diagnostics/profile'
import type { Levels } from '../../../calibration/levels'
import { LEVELS, levelDensities } from '../../../calibration/levels/densities'
import {
  assignedCounts,
  evidenceOf,
  levelOfCell,
  likelihoodsOfCell,
  type Evidence
} from '../../../calibration/levels/evidence'
import { InputError } from '../../../errors'
import { inheritedWarnings, requireUsable } from '../../../estimation/preconditions'
import type { EstimateSettings } from '../../../estimation/settings'
import { dot, normalised, sum } from '../../../numerics/arrays'
import { solve } from '../../../numerics/linear-algebra'
import { mixtureWeights } from '../../../numerics/mixture-weights'
import { momentsOf, type Moments } from '../../../numerics/moments'
import { joined, shotCount, thinned, type Group } from '../../../shots/sample'
import type { Warning } from '../../../values'
import type { GroupPopulations, Populations } from '../result'
import { impurityOf, withoutImpurity, type Impurity } from './impurity'
import { populationInterval, shotVariance, UNSEEN_ERRORS, type MeanScore } from './interval'
import { relativeLevels } from './relative'

/** Three numbers for a cell of evidence, whose means tell the levels apart. */
type Features = (cell: number) => number[]

/** Below this determinant of the assignment matrix, two of the levels cannot be told apart. */
const LEAST_DETERMINANT = 0.02

const assignment: Features = (cell) => LEVELS.map((level) => Number(level === levelOfCell(cell)))

/** At the true populations, these make the estimate as precise as maximum likelihood. */
function posteriorAt(populations: number[]): Features {
  const priors = populations.map((p) => p + 0.01)
  return (cell) => normalised(likelihoodsOfCell(cell).map((likelihood, level) => likelihood * priors[level]))
}

function momentsIn({ cells, counts }: Evidence, valueOf: (cell: number) => number): Moments {
  return momentsOf(cells.map(valueOf), normalised(counts))
}

/** For each level, the combination of the features that averages 1 on its held-out shots and 0 on the others'. */
function meanScores(
  data: Evidence,
  heldOut: Evidence[],
  features: Features,
  populations: number[]
): MeanScore[] {
  const known = new Map<number, number[]>()
  const at: Features = (cell) => known.get(cell) ?? (known.set(cell, features(cell)).get(cell) as number[])
  const response = heldOut.map((own) => LEVELS.map((j) => momentsIn(own, (cell) => at(cell)[j]).mean))
  const columns = LEVELS.map((j) => response.map((row) => row[j]))
  const gram = columns.map((a) => columns.map((b) => dot(a, b)))
  return LEVELS.map((level) => {
    const weights = solve(gram, response[level])
    const scoreOf = (cell: number): number => dot(weights, at(cell))
    const noise = heldOut.map((own) => momentsIn(own, scoreOf).variance)
    const shots = heldOut.map(({ counts }) => sum(counts))
    const others = normalised(populations.map((p, k) => (k === level ? 0 : p + 1e-3)))
    const { mean, variance } = momentsIn(data, scoreOf)
    return {
      mean,
      shots: sum(data.counts),
      observed: variance,
      noise: { within: noise[level], without: dot(others, noise) },
      calibration: sum(populations.map((p, k) => (p * p * (noise[k] + UNSEEN_ERRORS / shots[k])) / shots[k]))
    }
  })
}

function likeliest(likelihoods: number[][], counts: number[]): number[] {
  const shots = sum(counts)
  return mixtureWeights([1, 1, 1], shots, (populations, _, out) => {
    let logLikelihood = 0
    likelihoods.forEach((own, i) => {
      const total = dot(own, populations)
      logLikelihood += counts[i] * Math.log(total)
      for (const level of LEVELS) out[level] += (counts[i] * own[level]) / total / shots
    })
    return logLikelihood
  })
}

function groupOf(
  { key, sample }: Group,
  data: Evidence,
  { heldOut }: Levels,
  impurity: Impurity
): GroupPopulations {
  // Half a shot in each entry, so that no outcome is impossible.
  const matrix = heldOut.map((own) => normalised(assignedCounts(own).map((count) => count || 0.5)))
  const thresholded = likeliest(
    LEVELS.map((read) => matrix.map((row) => row[read])),
    assignedCounts(data)
  )
  const soft = likeliest(data.cells.map(likelihoodsOfCell), data.counts)
  const ofBits = meanScores(data, heldOut, assignment, soft)
  const ofPosteriors = meanScores(data, heldOut, posteriorAt(soft), soft)
  const variance = (scores: MeanScore[]): number => sum(scores.map((each, k) => shotVariance(each, soft[k])))
  const removed = impurity.flat().some(({ value }) => value > 0) && {
    thresholded: withoutImpurity(impurity, ofBits),
    soft: withoutImpurity(impurity, ofPosteriors)
  }
  return {
    key,
    shots: shotCount(sample),
    populations: LEVELS.map((level) => ({
      state: String(level),
      thresholded: populationInterval(ofBits[level], thresholded[level]),
      soft: populationInterval(ofPosteriors[level], soft[level]),
      ...(removed && {
        preparationRemoved: { thresholded: removed.thresholded[level], soft: removed.soft[level] }
      })
    })),
    shotSaving: 1 - variance(ofPosteriors) / variance(ofBits) || 0
  }
}

function requireLevels({ levels }: Calibration): Levels {
  if (!levels) {
    throw new InputError(
      'This calibration does not describe a third state, so it cannot give the population of level 2. Fit it anew from analog shots prepared in 0, 1 and 2, or estimate two levels.',
      { hint: { levels: null } }
    )
  }
  const [a, b, c] = levels.heldOut.map((own) => normalised(assignedCounts(own)))
  const determinant = sum(
    LEVELS.map((i) => a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
  )
  const fewest = Math.min(...levels.heldOut.map(({ counts }) => sum(counts)))
  if (determinant < Math.max(LEAST_DETERMINANT, 3 / Math.sqrt(fewest))) {
    throw new InputError(
      'The calibration cannot tell all three levels apart, so their populations cannot be estimated with it. Take more shots, choose a readout that separates level 2, or estimate two levels.',
      { hint: { levels: null } }
    )
  }
  return levels
}

/** Applies the two-state check for a mismatch, with + standing for levels 1 and 2 in the proportion that these shots have. */
function driftWarnings(
  calibration: Calibration,
  levels: Levels,
  groups: Group[],
  results: GroupPopulations[]
): Warning[] {
  const { profile } = calibration
  const [one, two] = [1, 2].map(
    (level) => sum(results.map((each) => each.shots * each.populations[level].soft.value)) + 1e-9
  )
  const scales = [one / sum(profile.counts.plus), two / sum(levels.profile)]
  const shots = (one + two) / (one * scales[0] + two * scales[1])
  const plus = profile.counts.plus.map(
    (count, i) => shots * (scales[0] * count + scales[1] * levels.profile[i])
  )
  const kept = SHOTS_FOR_REGIONS / sum(groups.map(({ sample }) => sample.x.length))
  return mismatchWarnings({ ...calibration, profile: { ...profile, counts: { ...profile.counts, plus } } }, [
    joined(groups.map(({ sample }) => thinned(sample, Math.ceil(kept * sample.x.length))))
  ])
}

/** The populations of 0, 1 and 2 in each group, relative to the calibration's states as they were prepared. */
export function estimateLevels(
  groups: Group[],
  by: string | null,
  calibration: Calibration,
  settings: EstimateSettings
): Omit<Populations, 'unit'> {
  requireUsable(groups, calibration)
  const levels = requireLevels(calibration)
  const densities = levelDensities(levels.mixture, calibration.frame)
  const impurity = impurityOf(calibration, levels)
  const results = groups.map((group) =>
    groupOf(
      group,
      evidenceOf(group.sample, () => densities),
      levels,
      impurity
    )
  )
  return {
    settings,
    by,
    qubits: null,
    convention: '0 is −, 1 is +, and 2 is the third state',
    groups: results,
    warnings: [
      ...driftWarnings(calibration, levels, groups, results),
      ...relativeLevels(results, impurity),
      ...inheritedWarnings(calibration)
    ]
  }
}
