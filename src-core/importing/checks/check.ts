import type { ImportRequest, Mapping } from '../mapping'
import type { Part } from '../parts'
import type { Proposal } from '../proposal'
import type { Remark } from '../question'
import type { Table } from '../table'

/** A complete mapping, with the shots that it gives. */
export interface Trial extends ImportRequest {
  mapping: Mapping
  tables: Table[]
  /** Empty for histograms. */
  parts: Part[]
}

/** Its first sentence names the cause, and the rest the remedy. */
export interface Finding extends Remark {
  part?: Part
  /** Worth a note, but no doubt. */
  isMild?: boolean
  /** The user must confirm the reading, but the numbers say nothing against it. */
  isLikelyRight?: boolean
  /** Readings that would mend it. */
  remedies?: Proposal[]
}

/** Whether it counts against the reading. */
export function isObjection({ isMild, isLikelyRight }: Finding): boolean {
  return !isMild && !isLikelyRight
}

export type Check = (trial: Trial) => Finding[]

const SHOTS_IN_ALL = 100_000

/** How many shots of each sample a check can afford to look at. */
export function shotsToCheck({ parts }: Trial): number {
  return Math.max(1000, Math.min(10_000, Math.floor(SHOTS_IN_ALL / parts.length)))
}
