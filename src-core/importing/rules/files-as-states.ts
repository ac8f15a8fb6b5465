import { times } from '../../numerics/arrays'
import { ROLES, type Role } from '../mapping'
import { possible } from '../proposal'
import type { Rule } from './rule'

/** Each file holds one state, though its name does not say which. */
export const filesAsStates: Rule = ({ lacksLabels, files: { sources } }) => {
  const count = sources.length
  if (!lacksLabels || count === 1) return []
  const orders: [Role[], number][] = [
    [count === 3 ? [...ROLES] : times(count, (file) => ROLES[file % 2]), 1],
    [times(count, (file) => ROLES[1 - (file % 2)]), 0.5],
    [times(count, (file) => ROLES[Number(2 * file >= count)]), 0.5]
  ]
  return orders.map(([fileStates, weight]) => possible({ fileStates }, weight))
}
