import type { Sample } from '../../shots/sample'
import { contrastOf } from '../contrast'
import { NAMES } from '../names'
import { samplesOf } from '../parts'
import type { Check } from './check'

/** In standard deviations. A drift of this size would spoil a calibration too. */
const CLEAR_STEP = 0.3

function stepsHalfway(sample: Sample): boolean {
  const middle = sample.x.length >> 1
  const [first, second] = [sample.x.subarray(0, middle), sample.x.subarray(middle)].map((x) => ({
    ...sample,
    x
  }))
  const { distance, isSignificant } = contrastOf(first, second)
  return isSignificant && distance > CLEAR_STEP
}

/** Two nameless columns that a convention makes the states may be I and Q, with one state's rows after the other's. */
export const steppedColumns: Check = ({ purpose, mapping, choices, parts }) => {
  const { minus, plus } = mapping.stateColumns
  const names = [...minus, ...plus].flat()
  const isGuessed = purpose === 'calibration' && mapping.labels === 'columns' && !choices.stateColumns
  if (!isGuessed || names.length !== 2 || !names.every((name) => NAMES.nameless.test(name))) return []
  if (parts.length !== 1 || !samplesOf(parts[0]).some(stepsHalfway)) return []
  const message = `"${names[0]}" and "${names[1]}" are read as the two states, but the signal steps between the first and the second half of the rows. If they are I and Q, and the states come one after the other, read the rows as two runs.`
  return [{ message, hint: { runs: 2 }, isLikelyRight: true }]
}
