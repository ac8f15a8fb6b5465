import { InputError, type Hint } from '../errors'
import type { MappingChoices } from './mapping'

/** The names and conventions leave something open. `answers` are ways to settle it, for the readings to try. */
export class OpenQuestion extends InputError {
  constructor(
    message: string,
    hint?: Hint,
    readonly answers: MappingChoices[] = []
  ) {
    super(message, { hint })
  }
}

/** Something to tell the user about a reading, with the settings that change it. */
export interface Remark {
  message: string
  hint?: Hint
}

/** What keeps a mapping from being used. */
export interface Problem {
  message: string
  isQuestion: boolean
  hint?: Hint
  answers: MappingChoices[]
}
