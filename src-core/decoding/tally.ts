import { sharedFloats } from '../numerics/arrays'
import type { Records } from '../shots/records'
import type { Follower } from './repeated'

/** What one decoder makes of the records. */
export interface Decisions {
  /** Each record's LLR at the greatest length. */
  llr: Float64Array
  /** Errors among the labelled records at each length; a tie counts half. */
  errors: number[]
}

/** Fills `votes` with the LLRs of the outcomes from `start` on. A call for each outcome would cost several times more. */
export type Voter = (start: number, votes: Float64Array) => void

const TIE = 1e-9

/** 1 for a wrong decision, ½ for a tie. */
export function wrongness(llr: number, label: number): number {
  return Math.abs(llr) < TIE ? 0.5 : +(llr > 0) ^ +(label === 1)
}

/** Sums the LLRs of each record's first outcomes, or lets `follow` combine them. `lengths` rise. */
export function tallyDecisions(
  { width, x, labels }: Records,
  lengths: number[],
  vote: Voter,
  follow?: Follower,
  toIntended = (llr: number): number => llr
): Decisions {
  const longest = lengths[lengths.length - 1]
  const llr = sharedFloats(x.length / width)
  const errors = lengths.map(() => 0)
  const votes = new Float64Array(longest)
  const running = new Float64Array(longest)
  for (let record = 0; record < llr.length; record++) {
    vote(record * width, votes)
    for (let n = 0, total = 0; n < longest; n++) running[n] = total += votes[n]
    follow?.(record, votes, running)
    const total = toIntended(running[longest - 1])
    // Votes that cancel leave rounding, which must not pass for a decision.
    llr[record] = Math.abs(total) < TIE ? 0 : total
    if (labels && labels[record] >= 0)
      for (let i = 0; i < lengths.length; i++)
        errors[i] += wrongness(toIntended(running[lengths[i] - 1]), labels[record])
  }
  return { llr, errors }
}
