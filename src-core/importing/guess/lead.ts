import type { Proposal } from '../proposal'
import type { Problem } from '../question'
import type { Draft } from './draft'
import type { Files } from './files'

/** A guess as far as it got. */
export interface Lead extends Draft {
  files: Files
  problem: Problem | null
  /** It is for a calibration, and no labels that tell the shots apart are named by the file or the user. */
  lacksLabels: boolean
}

/** Proposes other choices for one step of the guess. It changes nothing in the lead. */
export type Rule = (lead: Lead) => Proposal[]
