import type { MappingChoices } from './mapping'

/**
 * How a reading may be used. One that the file's names back may be taken. One that only fits the numbers
 * can at most raise a question. One that stands aside never keeps the usual reading from being taken.
 */
const STANDINGS = ['named', 'possible', 'aside'] as const
export type Standing = (typeof STANDINGS)[number]

/** Choices to try on top of those made so far. */
export interface Proposal {
  choices: MappingChoices
  standing: Standing
  /** Points for or against it, among others of its standing. */
  weight: number
}

function proposing(standing: Standing): (choices: MappingChoices, weight?: number) => Proposal {
  return (choices, weight = 0) => ({ choices, standing, weight })
}

export const [named, possible, aside] = STANDINGS.map(proposing)
