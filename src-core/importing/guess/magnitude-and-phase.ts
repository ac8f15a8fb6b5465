import { compareKeys, tallyValues, type Column } from '../column'
import { stateColumnsOf } from '../mapping'
import { isNamed, NAMES, quadraturePairs, stateVariants } from '../names'
import { named } from '../proposal'
import { head } from '../shape'
import { isHerald, signalCandidates } from './candidates'
import { namesOf } from './draft'
import type { Rule } from './lead'

function isInDegrees({ name, unit, values }: Column): boolean {
  const said = `${name} ${unit}`
  if (/rad/i.test(said) || /deg|°/i.test(said)) return !/rad/i.test(said)
  return head(values).some((value) => Math.abs(value) > 2 * Math.PI + 0.01)
}

/** The signal is a magnitude and a phase, which make I and Q. */
export const magnitudeAndPhase: Rule = (lead) => {
  const { tables, expectation, mapping } = lead
  const expected = expectation?.signalNames.join() ?? 'I,Q'
  if (!tables[0]?.columns.some((column) => isNamed(column, NAMES.phase))) return []
  if (mapping.content !== 'shots' || expected !== 'I,Q') return []
  // A swept amplitude or phase takes only a few values.
  const measured = signalCandidates(lead)
    .filter(({ values }) => !tallyValues(head(values), Math.min(200, values.length / 4)))
    .filter((column) => !isHerald(lead, column))
  const phases = measured.filter((column) => isNamed(column, NAMES.phase))
  const others = measured.filter((column) => !phases.includes(column))
  const magnitudes =
    others.length === phases.length ? others : others.filter((column) => isNamed(column, NAMES.magnitude))
  const isMagnitude = ({ unit, values }: Column): boolean =>
    /^dB/i.test(unit) || head(values).every((value) => value >= 0)
  if (phases.length === 0 || magnitudes.length !== phases.length || !magnitudes.every(isMagnitude)) return []
  if (quadraturePairs(namesOf(others)).length > 0) return []

  const polar = phases.some(isInDegrees) ? 'deg' : 'rad'
  const groups = magnitudes.map(({ name }, i) => [name, phases[i].name])
  // A container may list round10 before round2.
  if (mapping.groupsAre === 'readout') groups.sort(([a], [b]) => compareKeys(a, b))
  const { stateColumn } = mapping
  const states =
    stateColumn === null ? stateVariants(namesOf(magnitudes), mapping.groupsAre !== 'readout') : []
  if (states.length === 0) return [named({ polar, signal: groups, ...(stateColumn && { stateColumn }) })]
  const stateColumns = stateColumnsOf(
    states,
    (names, role) => groups.find(([name]) => name === names[role]) ?? [undefined]
  )
  return [named({ polar, stateColumns })]
}
