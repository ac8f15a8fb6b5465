import type { Sheet } from '../sheet'

/** One result in a report, or the overview of a chip. */
export interface Part {
  heading: string
  /** What it was computed from, when, and with which seed. */
  origin: string
  notes: string
  /** Its warnings end in their remedies. */
  sheet: Sheet
  keyFigure: string
  /** What the first page says before its headline. */
  preface?: string
  /** It answers a question by itself, and so is named on the first page. */
  isFinding: boolean
  /** It belongs in the appendix as a whole. */
  isSupport: boolean
  isIllustrated: boolean
  isInFocus: boolean
}
