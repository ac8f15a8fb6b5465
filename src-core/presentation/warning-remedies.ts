import { DOUBT } from '../doubts'
import type { Warning } from '../values'

const FOR_AN_UPPER_BOUND = 'Quote the bound, or take more shots to measure the error.'

/**
 * What to do about each warning, or null where its message already says so. A remedy is added when the warning is
 * shown, so that those stored in old projects get it too. Each code also has a section in docs/warnings.md.
 */
export const REMEDIES: Record<string, string | null | undefined> = {
  // Reading the file
  [DOUBT]: 'If the shots are read wrongly, choose another reading of the file.',
  'guessed-mapping': 'Check this against how the file was written.',
  'incomplete-mapping': null,
  'skipped-rows': 'Look at those rows. If they are real shots, mend the file or the mapping.',
  'unusable-qubit': 'The results leave it out until its data is mended.',
  'converted-unit': 'Nothing needs doing if the units in the file are right.',
  'uneven-times': null,
  'idle-option': 'Leave it out, or check that it is the option you meant.',
  // Calibrating
  indistinguishable: null,
  'already-thresholded': null,
  'few-shots': null,
  'no-overlap': FOR_AN_UPPER_BOUND,
  'no-errors-in-one-state': FOR_AN_UPPER_BOUND,
  clipped: null,
  misfit: 'Quote only errors that are counted on held-out shots, and not the fitted curves.',
  'tail-misfit': 'Calibrate with more shots before you rely on its posteriors.',
  'physical-misfit': 'Use the causes as a guide, and measure one separately before you quote it.',
  'physical-ambiguous': null,
  leakage: 'To find the cause, lower the readout power, or add shots prepared in the third level.',
  drift: null,
  unlabelled: 'To count the errors, calibrate with shots prepared in each state.',
  'rival-solutions': null,
  'no-filter': null,
  crosstalk: null,
  'herald-depends-on-state': null,
  'herald-rejects-most': null,
  // Comparing
  'no-gain': 'Keep your threshold, or take more shots to resolve a small gain.',
  'too-few-shots-for-target': 'Take those shots, or raise the target.',
  'near-boundary': 'Compare further from ±1, or check these figures by simulation.',
  'best-at-edge': null,
  'same-shots': null,
  // Applying
  'calibration-mismatch': null,
  'missing-outcomes': 'If you expected none, look for empty cells in the file.',
  'unbalanced-labels': 'To get it, decode about as many records of each state.',
  'prediction-mismatch': 'Quote the measured error, and not the predicted one.',
  overconfident: null,
  'shared-preparation': 'To lower it, improve the reset or the preparing pulse.',
  'undetermined-flips': 'Take more or longer records, or give the chances of a flip if you know them.',
  'beyond-calibration': null,
  'relative-to-calibration': null,
  'preparation-removed': 'State this assumption when you quote the result.',
  'calibration-order': 'Check that each qubit has the right calibration.',
  'not-heralded': null,
  'calibration-not-heralded': null
}

/** The warnings as they are shown. Of several with one code, as from many qubits, only the last gives the remedy. */
export function withRemedies(warnings: Warning[]): Warning[] {
  const lastOf = new Map(warnings.map(({ code }, i) => [code, i]))
  return warnings.map((warning, i) => {
    const remedy = Object.hasOwn(REMEDIES, warning.code) && REMEDIES[warning.code]
    return remedy && lastOf.get(warning.code) === i
      ? { ...warning, message: `${warning.message} ${remedy}` }
      : warning
  })
}
