import { sharedFloats } from '../numerics/arrays'
import type { Records } from '../shots/records'
import type { Follower, RepeatedModel } from './repeated'

/** What one decoder makes of the records. */
export interface Decisions {
  /** Each record's LLR at the greatest length. */
  llr: Float64Array
  /** Errors among the labelled records at each length; a tie counts half. */
  errors: number[]
}

/** Fills `votes` with the LLRs of the first `length` outcomes of each record from `first` on. A call for each would cost several times more. */
export type Voter = (first: number, length: number, votes: Float64Array) => void

const TIE = 1e-9
const OUTCOMES_A_BLOCK = 4096

/** 1 for a wrong decision, ½ for a tie. */
export function wrongness(llr: number, label: number): number {
  return Math.abs(llr) < TIE ? 0.5 : +(llr > 0) ^ +(label === 1)
}

function addUp(votes: Float64Array, width: number): void {
  for (let start = 0; start < votes.length; start += width)
    for (let at = start + 1; at < start + width; at++) votes[at] += votes[at - 1]
}

function countErrors(running: Float64Array, width: number, length: number, labels: Int8Array): number {
  let errors = 0
  for (let record = 0; record < labels.length; record++)
    if (labels[record] >= 0) errors += wrongness(running[record * width + length - 1], labels[record])
  return errors
}

function copyTotals(running: Float64Array, width: number, totals: Float64Array): void {
  for (let record = 0; record < totals.length; record++) {
    const total = running[record * width + width - 1]
    // Votes that cancel leave rounding, which must not pass for a decision.
    totals[record] = Math.abs(total) < TIE ? 0 : total
  }
}

/** Sums the LLRs of each record's first outcomes, or lets `follow` combine them. `lengths` rise. */
export function tallyDecisions(
  { width, x, labels }: Records,
  lengths: number[],
  vote: Voter,
  follow?: Follower,
  toIntended?: RepeatedModel['toIntended']
): Decisions {
  const longest = lengths[lengths.length - 1]
  const llr = sharedFloats(x.length / width)
  const errors = lengths.map(() => 0)
  const block = Math.ceil(OUTCOMES_A_BLOCK / longest)
  const room = new Float64Array(block * longest)
  const [own, followed] = [new Float64Array(longest), new Float64Array(longest)]
  for (let first = 0; first < llr.length; first += block) {
    const totals = llr.subarray(first, first + block)
    const running = room.subarray(0, totals.length * longest)
    vote(first, longest, running)
    if (!follow && longest > 1) addUp(running, longest)
    for (let i = 0; follow && i < totals.length; i++) {
      for (let n = 0; n < longest; n++) own[n] = running[i * longest + n]
      follow(first + i, own, followed)
      for (const length of lengths) {
        const total = followed[length - 1]
        running[i * longest + length - 1] = toIntended ? toIntended(total) : total
      }
    }
    copyTotals(running, longest, totals)
    const known = labels?.subarray(first, first + block)
    if (known) lengths.forEach((length, i) => (errors[i] += countErrors(running, longest, length, known)))
  }
  return { llr, errors }
}
