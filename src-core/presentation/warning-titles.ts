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

const NOTES = [
  'guessed-mapping',
  'converted-unit',
  'preparation-removed',
  'relative-to-calibration',
  'no-gain'
]

/** A note only says what was done or what a number means, or repeats the verdict. Healthy data gets them too. */
export function isNote({ code }: Warning): boolean {
  return NOTES.includes(code)
}

const FEATURELESS = ['indistinguishable', 'no-overlap', 'already-thresholded']

/** Whether the shots show neither how the decoders differ nor where the error comes from. */
export function isFeatureless({ warnings }: { warnings: Warning[] }): boolean {
  return warnings.some(({ code }) => FEATURELESS.includes(code))
}

/** A warning in a few words, for a list of results. */
export function warningTitle({ code }: Warning): string {
  return TITLES[code] ?? code.replaceAll('-', ' ')
}

/** The titles of those that are more than notes, each once. */
export function notableTitles(warnings: Warning[]): string[] {
  return [...new Set(warnings.filter((warning) => !isNote(warning)).map(warningTitle))]
}
