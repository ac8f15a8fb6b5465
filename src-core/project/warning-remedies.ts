import { ANALYSES } from '../analyses'
import { DOUBT } from '../doubts'
import type { Warning } from '../values'

/**
 * What to do about each warning, or null where its message already says so. A remedy is added when the warning is
 * shown, so that those stored in old projects get it too. Each code also has a section in docs/warnings.md.
 */
export const REMEDIES: Record<string, string | null | undefined> = {
  ...Object.fromEntries(Object.values(ANALYSES).flatMap(({ remedies = {} }) => Object.entries(remedies))),
  // Reading the file
  [DOUBT]: 'If the shots are read wrongly, choose another reading of the file.',
  'guessed-mapping': 'Check this against how the file was written.',
  'incomplete-mapping': null,
  'skipped-rows': 'Look at those rows. If they are real shots, mend the file or the mapping.',
  'unusable-qubit': 'The results leave it out until its data is mended.',
  'converted-unit': 'Nothing needs doing if the units in the file are right.',
  'garbled-names': null,
  'uneven-times': null,
  'idle-option': 'Leave it out, or check that it is the option you meant.',
  // Applying a calibration, in any analysis
  'calibration-mismatch': null,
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
