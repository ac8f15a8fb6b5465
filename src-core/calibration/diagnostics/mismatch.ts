import type { Sample } from '../../shots/sample'
import { formatPercent } from '../../numbers'
import type { Warning } from '../../values'
import type { Calibration } from '../calibration'
import { countsInRegions, mismatchOf } from './profile'

const FALSE_ALARM_RATE = 1e-4

/** Warns when no mixture of the calibration's two states describes the samples, together or singly. */
export function mismatchWarnings(
  { frame, profile }: Calibration,
  samples: Sample[],
  subject = 'this data'
): Warning[] {
  const each = samples.map((sample) => countsInRegions(sample, frame, profile))
  const pooled = each[0].map((_, region) => each.reduce((total, counts) => total + counts[region], 0))
  // Rebinning a histogram moves a few shots between regions by itself.
  const least = samples[0].weight ? 0.025 : 0.01
  const found = [mismatchOf(pooled, profile), ...each.map((counts) => mismatchOf(counts, profile))].find(
    ({ pValue, misplaced }, i) => pValue < FALSE_ALARM_RATE / (i === 0 ? 1 : each.length) && misplaced > least
  )
  if (!found) return []
  return [
    {
      code: 'calibration-mismatch',
      message: `The calibration does not describe ${subject}: about ${formatPercent(found.misplaced, 2)} of the shots lie where no mixture of its states puts them. The gain, offset or angle may have drifted, or the qubit leaks. Recalibrate before trusting these results.`
    }
  ]
}
