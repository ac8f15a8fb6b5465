import type { Role } from '../../../src-core/importing/mapping'

export const STATE_NAMES: Record<Role, string> = {
  minus: 'State − (0)',
  plus: 'State + (1)',
  third: 'Third state'
}

export function stateOptions(none: string): [Role | null, string][] {
  return [...(Object.entries(STATE_NAMES) as [Role, string][]), [null, none]]
}
