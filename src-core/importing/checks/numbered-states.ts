import { differInDigits } from '../names'
import { statesMoveTogether } from '../pair-evidence'
import { likely } from '../proposal'
import type { Check } from './check'

/** Names such as I0 and I1 may number readouts of the same shots, and not states. */
export const numberedStates: Check = ({ mapping, choices, purpose, tables, parts }) => {
  const { minus, plus } = mapping.stateColumns
  if (purpose !== 'calibration' || mapping.labels !== 'columns' || choices.stateColumns || choices.labels)
    return []
  const names = [minus[0][0], plus[0][0]]
  // Other checks see to the entries of one array.
  const [first, second] = names.map((name) => name.replace(/\[\d+\].*/, ''))
  if (first === second || !differInDigits(names) || !statesMoveTogether(parts)) return []
  const short = tables[0].axes.filter(({ length }) => length <= 3).map(({ axis }) => axis)
  const axes = mapping.columnAxis === null ? short : [...short, mapping.columnAxis]
  return [
    {
      message: `"${names[0]}" and "${names[1]}" are read as two states, yet they are correlated shot by shot, as readouts of the same shots are. Say where the states are.`,
      hint: { labels: null },
      remedies: axes.map((axis) => likely({ stateColumn: `axis${axis}` }))
    }
  ]
}
