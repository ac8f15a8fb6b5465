import { named, possible } from '../proposal'
import type { Rule } from './rule'

/** The shots are a mix of both states. Only the user knows which peak is +. */
export const unlabelledMix: Rule = ({ lacksLabels, mapping, tables, problem }) => {
  if (!lacksLabels || tables.length === 0) return []
  const isOnlyLabelsMissing = mapping.labels === 'none' && problem?.hint?.plusPeak === null
  const labels = isOnlyLabelsMissing ? {} : { labels: 'none' as const }
  // Spin readouts seldom have labels. Labels that fit the numbers well still raise a question.
  const isUsual = isOnlyLabelsMissing && mapping.timeAxis !== undefined && tables.length === 1
  return [
    ...(isUsual ? [named({ plusPeak: 'high' }, -4)] : []),
    possible({ ...labels, plusPeak: 'high' }, -0.5),
    possible({ ...labels, plusPeak: 'low' }, -0.8)
  ]
}
