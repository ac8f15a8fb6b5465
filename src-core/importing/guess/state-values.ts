import { listNames } from '../column'
import { perRole, POSITION_COLUMN, ROLES, type StateValues } from '../mapping'
import { roleOfLabel } from '../names'
import { OpenQuestion, type Remark } from '../question'
import type { Draft } from './draft'
import { labelCounts, labelsLeft, MOST_LABELS, recognisedValues } from './labels'

interface Known {
  draft: Draft
  name: string
  counts: Map<string, number> | null
  chosen: StateValues
  left: string[]
}

type Convention = (known: Known) => StateValues | null

const forEachQubit: Convention = ({ draft }) => draft.choices.qubitValues?.[0] ?? null

const bothGiven: Convention = ({ draft, name, chosen, left }) => {
  if (chosen.minus.length === 0 || chosen.plus.length === 0) return null
  const isThird =
    left.length === 1 && name !== POSITION_COLUMN && left[0] !== '-1' && roleOfLabel(left[0]) !== null
  return { ...chosen, third: draft.choices.stateValues?.third ?? (isThird ? left : []) }
}

/** A mapping stored from records of one state lists no label for the other. */
const storedFromOneState: Convention = ({ draft: { purpose, choices }, chosen, left }) =>
  purpose === 'records' && choices.stateValues?.minus && choices.stateValues.plus && isAnyGiven(chosen)
    ? perRole((role) =>
        chosen[role].length > 0 ? chosen[role] : left.filter((label) => roleOfLabel(label) === role)
      )
    : null

const oneOfTwoGiven: Convention = ({ chosen, left }) =>
  left.length === 1 && chosen.minus.length + chosen.plus.length > 0
    ? perRole((role) => (role !== 'third' && chosen[role].length === 0 ? left : chosen[role]))
    : null

const usualLabels: Convention = ({ name, counts, chosen }) =>
  counts && !isAnyGiven(chosen) && (name !== POSITION_COLUMN || counts.size === 2)
    ? recognisedValues(counts)
    : null

const CONVENTIONS = [forEachQubit, bothGiven, storedFromOneState, oneOfTwoGiven, usualLabels]

function isAnyGiven(chosen: StateValues): boolean {
  return ROLES.some((role) => chosen[role].length > 0)
}

function notesOn({ minus, plus, third }: StateValues, chosen: StateValues): Remark[] {
  const [low, high] = [minus.join(', '), plus.join(', ')]
  if (third.length > 0)
    return [
      {
        message: `There are three states: ${low} is read as −, ${high} as +, and ${third.join(', ')} as a third level.`
      }
    ]
  const isUnusual = !isAnyGiven(chosen) && plus.some((label) => roleOfLabel(label) === 'third')
  return isUnusual ? [{ message: `State ${low} is read as − and state ${high} as +.` }] : []
}

/** The values of the state column that mean each state: those that the user gave, and the rest by convention. */
export function stateValuesOf(draft: Draft, name: string): { values: StateValues; notes: Remark[] } {
  const counts = labelCounts(draft.tables, name)
  const chosen = perRole((role) => draft.choices.stateValues?.[role] ?? [])
  const known = { draft, name, counts, chosen, left: labelsLeft(counts, chosen) }
  const values = CONVENTIONS.map((convention) => convention(known)).find(Boolean)
  if (values) return { values, notes: draft.choices.qubitValues ? [] : notesOn(values, chosen) }
  const holds = counts
    ? `holds ${listNames([...counts.keys()])}`
    : `has more than ${MOST_LABELS} different values`
  throw new OpenQuestion(`The state column "${name}" ${holds}. Say which values mean − and which +.`, {
    stateValues: null
  })
}
