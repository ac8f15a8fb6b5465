import type { Column } from '../column'
import type { Problem } from '../complete'
import type { Draft } from '../complete/draft'
import type { Files } from '../complete/files'
import { informative, unusedColumns } from '../complete/candidates'
import type { Proposal } from '../proposal'

/** A reading as far as it got, for the rules to improve on. They change nothing in it. */
export interface Lead extends Draft {
  files: Files
  problem: Problem | null
  /** It is for a calibration, and no labels that tell the shots apart are named by the file or the user. */
  lacksLabels: boolean
}

export type Rule = (lead: Lead) => Proposal[]

/** The columns that could be a signal. */
export function signalCandidates(lead: Lead): Column[] {
  return lead.tables.length === 0 ? [] : informative(lead, unusedColumns(lead))
}
