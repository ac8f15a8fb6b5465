import { samplesOf } from '../parts'
import { firstRows, folded, patternOf, power } from '../row-order'
import type { Check } from './check'

const FEWEST_PIXELS = 5
const FEWEST_VALUES = 1000
/** Of the variance. Hum that explains less does little to the shots. */
const CLEAR_PATTERN = 0.05

/** The shots of one state are alike, but the pixels of a frame differ by where they lie. */
export const frames: Check = ({ purpose, mapping, tables, parts }) => {
  if (purpose !== 'calibration' || mapping.period || tables[0].axes.length > 1 || parts.length !== 1)
    return []
  const periods = samplesOf(parts[0]).flatMap(({ x, y }) => {
    if (y || x.length < FEWEST_VALUES) return []
    const pattern = patternOf([firstRows(x)])
    const isClear =
      pattern && pattern.period >= FEWEST_PIXELS && power(folded(firstRows(x), pattern)) > CLEAR_PATTERN
    return isClear ? [pattern.period] : []
  })
  return periods.slice(0, 1).map((period) => ({
    message: `The signal repeats every ${period} values, as the pixels of a camera's frames do when they are saved as one long line. Softshot cannot analyse images: sum each qubit's pixels in each frame, and import the sums. If the rows follow a pattern of preparations, give its period.`,
    hint: { period }
  }))
}
