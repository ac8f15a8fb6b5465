import type { MappingChoices } from './mapping'

/** The points with which a reading starts. The usual one, which names and conventions alone give, starts with none. */
export const RANKS = {
  /** The file's names back it. */
  named: 3,
  /** It is what labs usually mean by such data. */
  customary: -2,
  /** It fits as well as the usual reading does, so the user must choose. */
  rival: -0.5,
  /** The numbers point to it. */
  likely: -2.5,
  /** Nothing speaks against it. */
  possible: -4,
  /** A remedy or a refinement, which never keeps another reading from being taken. */
  aside: -0.5
}
export type Rank = keyof typeof RANKS

/** A reading that only fits the numbers is offered, and never taken. */
export function mayBeTaken(rank: Rank | 'usual'): boolean {
  return rank === 'usual' || rank === 'named' || rank === 'customary'
}

/** Choices to try on top of those made so far. Of several with one rank, the likelier is listed first. */
export interface Proposal {
  choices: MappingChoices
  rank: Rank
}

export const [named, customary, rival, likely, possible, aside] = (
  ['named', 'customary', 'rival', 'likely', 'possible', 'aside'] as const
).map((rank) => (choices: MappingChoices): Proposal => ({ choices, rank }))
