import { mayBeInterleaved } from '../complete/time-axis'
import { qubitGroups } from '../mapping'
import { aside } from '../proposal'
import type { Rule } from './rule'

/** I and Q take turns along the time axis, though the mean trace does not show it. */
export const interleavedSamples: Rule = (lead) => {
  const isOneChannel = !lead.problem && qubitGroups(lead.mapping)[0]?.length === 1
  return isOneChannel && mayBeInterleaved(lead, lead.files) ? [aside({ interleaved: true }, 0.5)] : []
}
