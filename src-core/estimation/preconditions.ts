import { hasWarning, type Calibration } from '../calibration/calibration'
import { inheritedDoubts } from '../doubts'
import { InputError } from '../errors'
import { shotCount, type Group } from '../shots/sample'
import { requireDimensions } from '../shots/signal'
import type { Warning } from '../values'

// What every estimate asks of its calibration, and what it takes over from it.

export function requireUsable(groups: Group[], calibration: Calibration): void {
  const empty = groups.find(({ sample }) => !(shotCount(sample) > 0))
  if (empty || groups.length === 0) {
    const where = empty && empty.key !== null ? ` at ${empty.key}` : ''
    throw new InputError(
      `There are no shots${where} to estimate ⟨σz⟩ from. Check the signal column and any filter.`
    )
  }
  requireDimensions(calibration.signal.names.length, groups[0].sample.y ? 2 : 1, 'the data holds')
  if (hasWarning(calibration, 'indistinguishable')) {
    throw new InputError(
      'The calibration cannot tell the two states apart, so ⟨σz⟩ cannot be estimated with it. Calibrate on shots whose states differ.'
    )
  }
}

const INHERITED = ['unlabelled', 'misfit', 'tail-misfit', 'already-thresholded']

export function inheritedWarnings(calibration: Calibration): Warning[] {
  return [
    ...calibration.warnings.filter(({ code }) => INHERITED.includes(code)),
    ...inheritedDoubts([calibration])
  ]
}

export function conventionOf(flipSign: boolean): string {
  return flipSign ? 's = P(−) − P(+)' : 's = P(+) − P(−)'
}
