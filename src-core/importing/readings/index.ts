import { withAxesSettled } from '../axes'
import { type Finding, isObjection } from '../checks/check'
import { complete } from '../guess'
import { Files } from '../guess/files'
import { type ImportRequest, type MappingChoices, type Purpose, qubitGroups, isAxisName } from '../mapping'
import { mayBeTaken } from '../proposal'
import { qubitInName } from '../names'
import { reusable } from '../reuse'
import { looksLopsided, looksTwoPeaked } from '../shape'
import type { Source } from '../source'
import { FEWEST_SAMPLES } from '../traces/layout'
import { fingerprintOf, type Attempt } from './attempt'
import { conventionsOf, isPlainlyStatesAndPair, type Convention } from './conventions'
import { search, variantOf, type Candidate } from './search'
import { unnamedRoles } from './unnamed-roles'
import { inLikeliestView, MARKS } from './views'
import { mostlyHasContrast } from './weigh'

const CLEARLY_AHEAD = 1.5
const MOST_READINGS = 5
const MOST_RIVALS = 3
/** More entries than this are likelier to be the samples of a trace. */
const MOST_READOUTS = 32
/** Readings further behind the best are not worth a look. */
const OUT_OF_THE_RUNNING = 4
/** A reading that rests on a convention has rivals further behind. */
const BEHIND_A_CONVENTION = 6

/** Choices that say which shots are meant, and leave open how they are laid out. */
const ONLY_SELECTING = ['arrays', 'where', 'fileStates', 'totalShots', 'sampleTime']

function saysHowToRead(choices: MappingChoices): boolean {
  return Object.entries(choices).some(([key, value]) => value !== undefined && !ONLY_SELECTING.includes(key))
}

export interface Readings {
  sources: Source[]
  /** What names and conventions alone make of the choices. It may not work. */
  usual: Attempt
  /** The reading to use, if one is clearly ahead. */
  taken: Candidate | null
  /** Best first, beginning with the one that is taken. */
  offered: Candidate[]
  /** Choices that give an offered reading with no further question. */
  choicesFor(reading: Candidate): MappingChoices
}

function chosen(candidates: Candidate[], choices: MappingChoices): Candidate | null {
  const usual = candidates.find(({ rank }) => rank === 'usual')
  // States that the file names and that do not differ are a finding, and no reason to look for other labels.
  const isFinding = usual && !usual.hasContrast && usual.notes.length === 0 && candidates[0].rank !== 'named'
  if (usual && (saysHowToRead(choices) || isFinding)) return usual
  const [best, second] = candidates.filter(({ rank }) => rank !== 'aside')
  if (!best || !mayBeTaken(best.rank)) return null
  return !second || best.points - second.points >= CLEARLY_AHEAD - 1e-9 ? best : null
}

function pinned(files: Files, { request, mapping, rank }: Candidate, isTaken: boolean): MappingChoices {
  const { choices, purpose } = request
  // Without its calibration, data to decode or estimate from might be read with other columns.
  const needsColumns = purpose !== 'calibration' && mapping.labels !== 'columns' && mapping.signal.length <= 4
  const isSettled = saysHowToRead(choices) || (rank === 'usual' && isTaken)
  const brief = {
    ...choices,
    ...(!isSettled && { content: mapping.content }),
    ...(needsColumns && mapping.columnAxis !== null && { columnAxis: mapping.columnAxis }),
    ...(needsColumns && rank !== 'usual' && { signal: mapping.signal })
  }
  if (JSON.stringify(brief) === JSON.stringify(choices)) return brief
  const again = complete(files, { ...request, choices: brief }).mapping
  return JSON.stringify(again) === JSON.stringify(mapping) ? brief : reusable(mapping)
}

/** A convention is in doubt where another reading, with other shots, tells the states apart too. */
function weighConvention(
  files: Files,
  taken: Candidate,
  { note, rivals: changes }: Convention
): { assumptions: Finding[]; rivals: Candidate[] } {
  const own = fingerprintOf(taken, taken.outcome)
  const rivals = changes
    .flatMap((each) => variantOf(files, taken, each) ?? [])
    .filter((rival) => fingerprintOf(rival, rival.outcome) !== own)
  if (!note) return { assumptions: [], rivals }
  const isOpen = rivals.some(({ outcome }) => mostlyHasContrast(outcome))
  // A check may have put the same axis in doubt.
  const isSaid = taken.outcome.findings.some(({ hint }) => hint?.columnAxis !== undefined)
  return { assumptions: [{ ...note, isLikelyRight: true, isMild: !isOpen || isSaid }], rivals }
}

/** The other side of a convention comes first, whatever its points, unless a doubt calls for its remedy. */
function withRivals(taken: Candidate, rivals: Candidate[], others: Candidate[]): Candidate[] {
  if (rivals.length === 0) return others
  const isDoubted = taken.outcome.findings.some(({ isMild }) => !isMild)
  const all = isDoubted ? [...others.slice(0, 2), ...rivals, ...others.slice(2)] : [...rivals, ...others]
  const keys = all.map((each) => fingerprintOf(each, each.outcome))
  return all.filter((_, i) => keys.indexOf(keys[i]) === i)
}

function reachBehind(usual: Attempt): number {
  const restsOnConvention = usual.outcome && usual.notes.length > 0 && !isPlainlyStatesAndPair(usual)
  return restsOnConvention ? BEHIND_A_CONVENTION : OUT_OF_THE_RUNNING
}

function readingsInView(files: Files, request: ImportRequest, onlyToImport: boolean): Readings {
  const { usual, candidates } = search(files, request, (plain) => {
    if (!onlyToImport || !plain.outcome) return { reach: reachBehind(plain), isWanted: () => true }
    return {
      reach: CLEARLY_AHEAD,
      isWanted: ({ rank }) => rank !== 'aside' && !saysHowToRead(request.choices)
    }
  })
  const best = chosen(candidates, request.choices)
  // A question lists the same readings however it was reached.
  if (onlyToImport && !best && usual.outcome) return readingsInView(files, request, false)
  const conventions = best
    ? conventionsOf(best, request.choices)
        .filter(({ note }) => note || !onlyToImport)
        .map((convention) => weighConvention(files, best, convention))
    : []
  const assumptions = conventions.flatMap((convention) => convention.assumptions)
  const taken = best && { ...best, assumptions: [...assumptions, ...unnamedRoles(best, request.choices)] }
  const rivals = conventions.flatMap((convention) => convention.rivals).slice(0, MOST_RIVALS)
  const rest = candidates.filter((each) => each !== best).slice(0, MOST_READINGS)
  const others = taken && !onlyToImport ? withRivals(taken, rivals, rest) : rest
  return {
    sources: files.sources,
    usual,
    taken,
    offered: [...(taken ? [taken] : []), ...others].slice(0, MOST_READINGS),
    choicesFor: (reading) => pinned(files, reading, reading === taken)
  }
}

/** Shots without labels may be an experiment, and several signals or a further axis may be readouts of one qubit. */
function otherViews({ usual, taken }: Readings): Purpose[] {
  const { mapping, tables, request } = taken ?? usual
  if (request.purpose !== 'calibration' || mapping.content !== 'shots' || tables.length === 0) return []
  const isUnlabelled =
    !taken || (mapping.labels === 'columns' && mapping.by !== null && taken.notes.length > 0)
  const [{ axes }] = tables
  const hasSeveral =
    qubitGroups(mapping).filter(([name]) => !qubitInName(name)).length > 1 ||
    isAxisName(mapping.qubit) ||
    (!taken && axes.length + Number(mapping.columnAxis !== null) === 2)
  const views: Purpose[] = isUnlabelled ? ['estimation'] : []
  return hasSeveral && !request.choices.groupsAre && !request.choices.qubit ? [...views, 'records'] : views
}

/**
 * What the numbers show explains a file better than labels or traces that are only possible: calibration points,
 * or a few entries a record of which each already tells two states apart.
 */
function showsItself({ mapping, outcome: { payload } }: Candidate): boolean {
  if (payload.purpose !== 'records') return Boolean(mapping.calibrationPoints)
  const { width, x, y } = payload.records
  const areOutcomes = (values: Float64Array): boolean => looksTwoPeaked(values) || looksLopsided(values)
  return width >= FEWEST_SAMPLES && width <= MOST_READOUTS && (y ? [x, y] : [x]).some(areOutcomes)
}

/** Weighs the ways to read some files. With `onlyToImport`, those that could not be taken or raise a question are skipped. */
export function weighReadings(read: Source[], asked: ImportRequest, onlyToImport = false): Readings {
  const { sources, request } = withAxesSettled(read, asked)
  const files = new Files(sources)
  const own = readingsInView(files, inLikeliestView(files, request), onlyToImport)
  if (request.purpose || request.isOneView || (onlyToImport && own.taken)) return own
  const others = otherViews(own).flatMap((view) => {
    const choices = { ...request.choices, ...MARKS[view] }
    const [best] = readingsInView(files, { ...request, purpose: view, choices }, false).offered.toSorted(
      (a, b) => b.points - a.points
    )
    const isUseful =
      best && (view === 'records' ? best.outcome.parts.length > 1 : !best.outcome.findings.some(isObjection))
    return isUseful ? [best] : []
  })
  // Files that are one for each state make a calibration, which the other views would need first.
  const areStates = own.offered[0]?.mapping.labels === 'files'
  const [first, later] = [true, false].map((wanted) =>
    others.filter((reading) => (!areStates && showsItself(reading)) === wanted)
  )
  return {
    ...own,
    offered: [
      ...(own.taken ? [] : first),
      ...own.offered.slice(0, MOST_READINGS - others.length),
      ...(own.taken ? others : later)
    ],
    choicesFor(reading) {
      const choices = own.choicesFor(reading)
      const isClear = inLikeliestView(files, { ...request, choices }).purpose === reading.request.purpose
      return isClear ? choices : { ...choices, labels: reading.mapping.labels }
    }
  }
}
