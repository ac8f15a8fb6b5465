import { sum } from '../../numerics/arrays'
import type { Finding } from '../checks/check'
import type { Files } from '../guess/files'
import type { ImportRequest, MappingChoices } from '../mapping'
import { stateVariants } from '../names'
import { mayBeTaken, RANKS, type Proposal, type Rank } from '../proposal'
import { alternativesTo } from '../guess/alternatives'
import { sizeOf } from '../source'
import { attempt, fingerprintOf, type Attempt, type Outcome } from './attempt'
import { mostFor, weighDoubts, weighShots } from './weigh'

const MOST_STEPS = 3
/** For each further step, and for each earlier proposal of the same rule and rank. */
const FOR_A_STEP = -0.2

/** An attempt that works, with its points. */
export interface Candidate extends Attempt {
  outcome: Outcome
  rank: Rank | 'usual'
  points: number
  hasContrast: boolean
  /** The conventions that it rests on, once it is taken. */
  assumptions: Finding[]
}

interface Path extends Proposal {
  /** Before the shots are looked at. */
  points: number
  steps: number
}

function lacksLabels({ request, mapping, problem }: Attempt, hasContrast: boolean): boolean {
  const { labels, stateColumns, plusPeak } = mapping
  const { choices, purpose } = request
  const isChosen =
    plusPeak || choices.labels || choices.stateColumn || choices.stateColumns || choices.fileStates
  if (purpose !== 'calibration' || isChosen || (labels === 'column' && (choices.period || choices.runs)))
    return false
  if (problem?.answers.length) return false
  const areNameless =
    stateColumns.minus.length > 0 && stateVariants(Object.values(stateColumns).flat(2), true).length === 0
  return labels === 'none' || areNameless || !hasContrast
}

/** A proposal may add to the choices made so far, but not undo them. Filters add up. */
function agrees(choices: MappingChoices, proposed: MappingChoices): boolean {
  const made = choices as Record<string, unknown>
  return Object.entries(proposed).every(
    ([key, value]) =>
      key === 'where' || made[key] === undefined || JSON.stringify(made[key]) === JSON.stringify(value)
  )
}

/** A path keeps the rank of its first step, unless it needs a further guess that no name backs. */
function continued(path: Path, { choices, rank }: Proposal, place: number): Path {
  const next = { choices: { ...path.choices, ...choices }, steps: path.steps + 1 }
  const own = RANKS[rank] + FOR_A_STEP * place
  if (path.steps === 0) return { ...next, rank, points: own }
  if (mayBeTaken(path.rank) && rank === 'aside') return { ...next, rank, points: path.points + own }
  const from =
    mayBeTaken(path.rank) && !mayBeTaken(rank) ? { rank: 'likely' as const, points: RANKS.likely } : path
  return { ...next, rank: from.rank, points: from.points + FOR_A_STEP + Math.min(0, own - RANKS.likely) / 2 }
}

function pathsFrom(path: Path, proposals: Proposal[]): Path[] {
  return proposals
    .filter(({ choices }) => agrees(path.choices, choices))
    .map((proposal, i, all) =>
      continued(path, proposal, all.slice(0, i).filter(({ rank }) => rank === proposal.rank).length)
    )
}

/** Each attempt sorts the values at least once, so the largest files get fewer. */
function attemptsFor({ sources }: Files): number {
  const values = sum(
    sources.flatMap(({ arrays }) =>
      arrays.map((array) => (array.compact ? sizeOf(array.shape) : array.values.length))
    )
  )
  return values > 2e7 ? 6 : values > 2e6 ? 16 : 60
}

export interface Search {
  usual: Attempt
  /** Best first, without repeats. The usual reading is among them if it works. */
  candidates: Candidate[]
}

export interface Scope {
  /** Readings further behind the best than this are of no use to the caller. */
  reach: number
  isWanted(proposal: Proposal): boolean
}

function candidateOf(tried: Attempt, path: Path, cutoff: number): Candidate | null {
  const { outcome, mapping } = tried
  if (!outcome) return null
  const isUsual = path.steps === 0
  const { points, hasContrast } = weighShots(mapping, outcome)
  const undoubted = points + path.points
  if (!isUsual && undoubted < cutoff) return null
  const rank = isUsual ? 'usual' : path.rank
  const weights = { points: undoubted + weighDoubts(outcome), hasContrast }
  return { ...tried, ...weights, outcome, rank, assumptions: [] }
}

/** A reading with some of its choices changed, if that works and tells the states apart. */
export function variantOf(files: Files, { request }: Candidate, changes: MappingChoices): Candidate | null {
  const choices = { ...request.choices, ...changes }
  const path: Path = { choices, rank: 'aside', points: RANKS.possible, steps: 1 }
  const variant = candidateOf(attempt(files, { ...request, choices }), path, -Infinity)
  return variant?.hasContrast ? variant : null
}

/**
 * Tries the usual reading, then what the rules and the checks propose, the likeliest first. An attempt that
 * leaves a question goes back to the rules.
 */
export function search(files: Files, request: ImportRequest, scopeFor: (usual: Attempt) => Scope): Search {
  const found = new Map<string, Candidate>()
  const usual = attempt(files, request)
  const { reach, isWanted } = scopeFor(usual)
  let queue: Path[] = []
  let cutoff = -Infinity

  const follow = (path: Path, tried: Attempt): void => {
    const candidate = candidateOf(tried, path, cutoff)
    if (candidate && (candidate.hasContrast || path.steps === 0 || !usual.outcome)) {
      const key = fingerprintOf(tried, candidate.outcome)
      const earlier = found.get(key)
      if (!earlier || (earlier.rank !== 'usual' && earlier.points < candidate.points))
        found.set(key, candidate)
      if (candidate.rank !== 'aside') cutoff = Math.max(cutoff, candidate.points - reach)
    }
    if (path.steps === MOST_STEPS) return
    const lead = {
      ...tried.request,
      ...tried,
      files,
      lacksLabels: lacksLabels(tried, candidate?.hasContrast ?? true)
    }
    const proposed = path.steps === 0 || tried.problem ? alternativesTo(lead) : []
    const remedies = candidate?.outcome.findings.map(({ remedies = [] }) => remedies) ?? []
    queue = [...queue, ...[...proposed, ...remedies].flatMap((own) => pathsFrom(path, own)).filter(isWanted)]
    queue.sort((a, b) => b.points - a.points)
  }

  follow({ choices: request.choices, rank: 'named', points: 0, steps: 0 }, usual)
  const seen = new Set<string>()
  for (let left = attemptsFor(files), path; left > 0 && (path = queue.shift());) {
    const key = JSON.stringify(Object.entries(path.choices).sort())
    if (seen.has(key) || path.points + mostFor(path.choices) < cutoff) continue
    seen.add(key)
    follow(path, attempt(files, { ...request, choices: path.choices }))
    left--
  }
  const candidates = [...found.values()].filter(({ points, rank }) => points >= cutoff || rank === 'usual')
  return { usual, candidates: candidates.sort((a, b) => b.points - a.points) }
}
