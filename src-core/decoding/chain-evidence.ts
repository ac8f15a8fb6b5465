import type { Calibration } from '../calibration/calibration'
import { estimatedPreparationErrors } from '../calibration/preparation'
import { sum, times } from '../numerics/arrays'
import { Random } from '../numerics/random'
import type { Records } from '../shots/records'
import { exactly, perState } from '../values'
import type { ChainEvidence } from './chain-likelihood'
import { outcomeBins } from './outcome-bins'
import { RecordBlocks } from './record-blocks'

/** These bound the cost of a fit. Beyond the first, only a record's first `OPENING` readouts are used, which show its initial state. */
const BLOCKS_OF_WHOLE_RECORDS = 60_000
const MOST_BLOCKS = 80_000
const OPENING = 32
/** Each calibration adds its own unknowns. With more of them, the fit uses only the readouts that have these. */
const MOST_CALIBRATIONS = 6

/** The records come in a random order, since not all may be used and they are often sorted by state. */
export function chainEvidence(
  { width, x, y }: Records,
  calibrations: Calibration[],
  seed: number
): ChainEvidence {
  const bins = calibrations.slice(0, MOST_CALIBRATIONS).map(outcomeBins)
  const firstSymbols = times(bins.length + 1, (n) => sum(bins.slice(0, n).map(({ size }) => size + 1)))
  const used = bins.length < calibrations.length ? bins.length : width
  const records = new RecordBlocks(firstSymbols[bins.length], MOST_BLOCKS + used)
  const order = new Int32Array(x.length / width).map((_, record) => record)
  const [random, whole] = [new Random(seed, 410), new Int32Array(used)]
  for (let left = order.length; left > 0 && records.size < MOST_BLOCKS; left--) {
    const pick = random.below(left)
    const start = order[pick] * width
    order[pick] = order[left - 1]
    const symbols = records.size < BLOCKS_OF_WHOLE_RECORDS ? whole : whole.subarray(0, OPENING)
    for (let n = 0; n < symbols.length; n++) {
      const own = n % bins.length
      symbols[n] = firstSymbols[own] + bins[own].binOf(x[start + n], y ? y[start + n] : 0)
    }
    records.add(symbols)
  }
  // Shots without labels were not prepared in a state, so none was prepared wrongly.
  const preparationError = calibrations[0].plusShare
    ? perState(() => ({ ...exactly(0), high: 1e-5 }))
    : estimatedPreparationErrors(calibrations[0])
  return { records, width: used, bins, preparationError }
}
