import { sum } from '../../numerics/arrays'
import type { Finding } from '../checks/check'
import type { Files } from '../complete/files'
import type { ImportRequest, MappingChoices } from '../mapping'
import { stateVariants } from '../names'
import type { Proposal, Standing } from '../proposal'
import { proposalsOn } from '../rules'
import { sizeOf } from '../source'
import { attempt, fingerprintOf, type Attempt, type Outcome } from './attempt'
import { mostFor, weighDoubts, weighShots } from './weigh'

/** Points against the usual reading, which names and conventions alone give. */
const BY_STANDING: Record<Standing, number> = { named: 2, possible: -4, aside: -4 }
const MOST_STEPS = 3
const FOR_A_STEP = -0.1

/** An attempt that works, with its points. */
export interface Candidate extends Attempt {
  outcome: Outcome
  standing: Standing | 'usual'
  points: number
  hasContrast: boolean
  /** The conventions that it rests on, once it is taken. */
  assumptions: Finding[]
}

interface Path extends Proposal {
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

function weaker(standing: Standing): Standing {
  return standing === 'named' ? 'possible' : standing
}

function meritAfter(path: Path, { standing, weight }: Proposal): Omit<Proposal, 'choices'> {
  if (path.steps === 0) return { standing, weight }
  // A remedy stands to a named reading as it would to the usual one.
  if (path.standing === 'named' && standing === 'aside') return { standing, weight: priorOf(path) + weight }
  return {
    standing: standing === 'named' ? path.standing : weaker(path.standing),
    // What it takes to complete a reading says little more for it.
    weight: path.weight + FOR_A_STEP + (Math.min(weight, 1.5) - 1.5) / 2
  }
}

function continued(path: Path, proposals: Proposal[]): Path[] {
  return proposals
    .filter(({ choices }) => agrees(path.choices, choices))
    .map((proposal) => ({
      choices: { ...path.choices, ...proposal.choices },
      ...meritAfter(path, proposal),
      steps: path.steps + 1
    }))
}

function priorOf({ standing, weight }: Proposal): number {
  return BY_STANDING[standing] + weight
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
  const undoubted = points + (isUsual ? 0 : priorOf(path))
  if (!isUsual && undoubted < cutoff) return null
  const standing = isUsual ? 'usual' : path.standing
  const weights = { points: undoubted + weighDoubts(outcome), hasContrast }
  return { ...tried, ...weights, outcome, standing, assumptions: [] }
}

/** A reading with some of its choices changed, if that works and tells the states apart. */
export function variantOf(files: Files, { request }: Candidate, changes: MappingChoices): Candidate | null {
  const choices = { ...request.choices, ...changes }
  const path: Path = { choices, standing: 'aside', weight: 0, steps: 1 }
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
      if (!earlier || (earlier.standing !== 'usual' && earlier.points < candidate.points))
        found.set(key, candidate)
      if (candidate.standing !== 'aside') cutoff = Math.max(cutoff, candidate.points - reach)
    }
    if (path.steps === MOST_STEPS) return
    const lead = {
      ...tried.request,
      ...tried,
      files,
      lacksLabels: lacksLabels(tried, candidate?.hasContrast ?? true)
    }
    const proposed = path.steps === 0 || tried.problem ? proposalsOn(lead) : []
    const remedies = candidate?.outcome.findings.flatMap(({ remedies = [] }) => remedies) ?? []
    queue = [...queue, ...continued(path, [...proposed, ...remedies]).filter(isWanted)]
    queue.sort((a, b) => priorOf(b) - priorOf(a))
  }

  follow({ choices: request.choices, standing: 'named', weight: 0, steps: 0 }, usual)
  const seen = new Set<string>()
  for (let left = attemptsFor(files), path; left > 0 && (path = queue.shift());) {
    const key = JSON.stringify(Object.entries(path.choices).sort())
    if (seen.has(key) || priorOf(path) + mostFor(path.choices) < cutoff) continue
    seen.add(key)
    follow(path, attempt(files, { ...request, choices: path.choices }))
    left--
  }
  const candidates = [...found.values()].filter(
    ({ points, standing }) => points >= cutoff || standing === 'usual'
  )
  return { usual, candidates: candidates.sort((a, b) => b.points - a.points) }
}
