import { InputError } from '../../errors'
import { guessArrays, withArraysNamed } from '../guess/arrays'
import type { ImportRequest } from '../mapping'
import type { Source } from '../source'
import { believed } from './belief'
import { withAxisRoles } from './choices'
import { splitAxes } from './split'

/** The files and the request as the guess starts from them: every axis that the user or the file names has its role. */
export function withAxesSettled(
  read: Source[],
  given: ImportRequest
): { sources: Source[]; request: ImportRequest } {
  let { choices } = given
  let sources = read
  try {
    const names = choices.arrays ?? withArraysNamed(read[0], guessArrays(read[0]), choices)
    if (!choices.axes) choices = believed(read, names, given)
    sources = splitAxes(read, { ...choices, arrays: names })
    choices = withAxisRoles(sources, names, choices)
  } catch (error) {
    // The guess meets the same fault, and reports it beside the rest of what is known of the files.
    if (!(error instanceof InputError)) throw error
  }
  return { sources, request: { ...given, choices } }
}
