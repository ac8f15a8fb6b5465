import { DOUBT } from '../doubts'
import type { Warning } from '../values'

const TITLES: Record<string, string | undefined> = {
  [DOUBT]: 'reading in doubt',
  'too-few-shots-for-target': 'too few shots for the target',
  'physical-misfit': 'causes of error are rough',
  'physical-ambiguous': 'causes of error are ambiguous',
  'tail-misfit': 'misfit in the tails',
  'relative-to-calibration': 'relative to the prepared states',
  indistinguishable: 'states look alike'
}

/** These only say what was done, or repeat the verdict. */
const REMARKS = ['guessed-mapping', 'converted-unit', 'preparation-removed', 'no-gain']

export function isNotable({ code }: Warning): boolean {
  return !REMARKS.includes(code)
}

/** A warning in a few words, for a list of results. */
export function warningTitle({ code }: Warning): string {
  return TITLES[code] ?? code.replaceAll('-', ' ')
}
