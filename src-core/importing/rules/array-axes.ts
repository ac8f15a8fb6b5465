import { sum } from '../../numerics/arrays'
import { FEWEST_SHOTS } from '../../shots/calibration-data'
import { studyAxes, type Axes } from '../complete/axis-facts'
import type { MappingChoices } from '../mapping'
import { named, possible, type Proposal } from '../proposal'
import { sizeOf } from '../source'
import { rolesOfAxis, type AxisRole } from './axis-roles'
import type { Lead, Rule } from './rule'

const MOST_AXES = 6
const MOST_PROPOSALS = 14

function castings(options: AxisRole[][]): AxisRole[][] {
  return options.reduce<AxisRole[][]>(
    (partial, roles) =>
      partial.flatMap((cast) =>
        roles
          .filter(({ part }) => part === 'shots' || !cast.some((other) => other.part === part))
          .map((role) => [...cast, role])
      ),
    [[]]
  )
}

function proposalOf(
  { mapping, purpose, lacksLabels, tables }: Lead,
  axes: Axes,
  cast: AxisRole[]
): Proposal[] {
  const has = (part: AxisRole['part']): boolean => cast.some((role) => role.part === part)
  const shotAxes = axes.all.filter((axis) =>
    axes.free.includes(axis)
      ? cast[axes.free.indexOf(axis)].part === 'shots'
      : axis === axes.state?.axis && axes.shape[axis] > 8
  )
  // The two axes of a table are its rows and its columns, which other rules see to.
  const isTable =
    axes.all.length === 2 &&
    !axes.hasQuadratures &&
    Math.min(...axes.all.map((axis) => axes.shape[axis])) <= 3
  if (isTable || sizeOf(shotAxes.map((axis) => axes.shape[axis])) < FEWEST_SHOTS) return []

  const choices: MappingChoices = Object.assign({}, ...cast.map((role) => role.choices))
  if (axes.columnAxis === undefined && axes.all.length > 1 + Number(has('time'))) choices.columnAxis ??= null
  const isPooled = shotAxes.length > 1
  if (isPooled && purpose === 'calibration' && /^(axis\d+)?$/.test(mapping.qubit ?? '') && !axes.qubit)
    choices.qubit ??= null
  const staysUnlabelled = lacksLabels && !axes.hasStates && !has('state') && tables.length < 2
  const weight = sum(cast.map((role) => role.weight)) - (isPooled ? 0.5 : 0) - (staysUnlabelled ? 0.5 : 0)
  const splitsPair =
    !axes.hasQuadratures &&
    !has('quadrature') &&
    cast.some(({ part }, i) => part !== 'state' && axes.shape[axes.free[i]] === 2)
  if (splitsPair) return [possible(choices, weight - 1)]
  if (isPooled || has('first')) return [possible(choices, weight)]
  if (cast.some(({ isNamed }) => isNamed)) return [named(choices, weight + 0.5)]
  // Shots along two axes of an experiment are a sweep, if the signal changes along one.
  const isSweep = purpose === 'estimation' && has('setting') && !has('time') && weight > -0.5
  return [isSweep ? named(choices, -3.5) : possible(choices, weight)]
}

/** Every way in which the axes of the arrays could share out the parts of shot, state, I and Q, qubit, setting and time. */
export const arrayAxes: Rule = (lead) => {
  const { files, mapping, choices, purpose, problem } = lead
  if (problem?.hint?.by || purpose === 'records' || files.sources[0].lineMap || mapping.content !== 'shots')
    return []
  if (choices.joint || choices.calibrationPoints) return []
  if (choices.columnAxis !== undefined || choices.signal || choices.stateColumns || choices.period) return []
  const prepared = files.prepared(0, mapping)
  const axes = studyAxes(prepared, choices, files.sources)
  if (!axes || axes.main.columns || axes.free.length > MOST_AXES) return []
  return castings(axes.free.map((axis) => rolesOfAxis(lead, prepared.source, axes, axis)))
    .flatMap((cast) => proposalOf(lead, axes, cast))
    .sort((a, b) => Number(b.standing === 'named') - Number(a.standing === 'named') || b.weight - a.weight)
    .slice(0, MOST_PROPOSALS)
}
