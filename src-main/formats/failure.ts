import { InputError, messageOf } from '../../src-core/errors'
import { describeFileError } from '../file-errors'

export const DAMAGED = 'it is damaged or cut short. Copy or save the file again.'
const OPEN_FOR_WRITING =
  'another program is writing to it, or stopped without closing it. Close it there, or if that program has ended, run "h5clear -s" on a copy.'

/** The cause and remedy, to follow "Cannot read NAME: ". Libraries report damage in words that do not help. */
export function describeFailure(error: unknown): string {
  if (error instanceof InputError) return error.message
  if (/allocation failed/i.test(messageOf(error))) return 'there is not enough memory for it. Split the data.'
  if (/already open for write|unable to lock/.test(messageOf(error))) return OPEN_FOR_WRITING
  return describeFileError(error) ?? DAMAGED
}
