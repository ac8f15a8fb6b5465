import { namesOf } from '../complete/draft'
import { groupsFor } from '../complete/signals'
import { perRole, type Role } from '../mapping'
import { roleOfLabel } from '../names'
import { named } from '../proposal'
import { signalCandidates, type Rule } from './rule'

function roleOf({ state }: { state?: string }): Role | null {
  return state === undefined ? null : roleOfLabel(state)
}

/** The file's attributes name the state of each array, or of each file. */
export const stateAttributes: Rule = (lead) => {
  const { purpose, tables } = lead
  if (purpose === 'estimation' || !tables[0]?.columns.some(roleOf)) return []
  const columns = signalCandidates(lead)
  const own = perRole((role) => columns.filter((column) => roleOf(column) === role))
  if (own.minus.length > 0 && own.minus.length === own.plus.length) {
    const groups = groupsFor(lead, own.minus)
    const stateColumns = perRole((role) =>
      own[role].length === own.minus.length
        ? groups.map((group) => group.map((name) => own[role][namesOf(own.minus).indexOf(name)].name))
        : []
    )
    return [named({ stateColumns }, 1)]
  }
  const fileStates = tables.map((table) => table.columns.map(roleOf).find(Boolean) ?? null)
  return fileStates.includes('minus') && fileStates.includes('plus') ? [named({ fileStates }, 1)] : []
}
