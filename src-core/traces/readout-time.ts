import { minBy, times } from '../numerics/arrays'
import type { Interval } from '../values'
import { firstOf, meanGap, windowMarks, type Batch } from './batch'
import { cutsAt } from './cut'
import { FILTER_NAMES, type FilterName } from './filter'
import { errorOf, perFilter, type Fold } from './folds'
import { Passages } from './stopping'

const ENDS = 24
const VALUES_FOR_CUTS = 1e6
const VALUES_TO_SCORE = 6.4e6

/** Each filter's held-out error if the readout ended after `ends` samples. */
export interface ErrorsInTime {
  ends: number[]
  errors: Record<FilterName, Interval[]>
}

/** Follows the held-out shots in time. The optimal filter's course also goes to the study of stopping. */
export function followFolds(batch: Batch, folds: Fold[]): { inTime: ErrorsInTime; passages: Passages } {
  const { traces, labels, length, channels } = batch
  const ends = windowMarks(meanGap(folds[0].training), length, ENDS).slice(1)
  const followed = firstOf(batch, VALUES_TO_SCORE * channels).traces.length
  const passages = new Passages(ends)
  const running = new Float64Array(length)
  const errors = perFilter((name) => {
    const [wrong, shots] = [ends.map(() => [0, 0]), [0, 0]]
    for (const { training, heldOut, filters } of folds) {
      const cuts = cutsAt(ends, filters[name].follow, firstOf(training, VALUES_FOR_CUTS * channels))
      for (const place of heldOut.filter((each) => each < followed)) {
        const label = labels[place]
        filters[name].follow(traces[place], running)
        shots[label]++
        for (let i = 0; i < ends.length; i++)
          if (running[ends[i] - 1] > cuts[i].value !== (label === 1)) wrong[i][label]++
        if (name === 'optimal') passages.add(running, label)
      }
    }
    return times(ends.length, (i) => errorOf(wrong[i], shots))
  })
  return { inTime: { ends, errors }, passages }
}

/** The least error that any filter reaches by each end. */
export function bestAtFixedTimes({ ends, errors }: ErrorsInTime): Interval[] {
  const upTo = (last: number): Interval[] => FILTER_NAMES.flatMap((name) => errors[name].slice(0, last + 1))
  return ends.map((_, i) => minBy(upTo(i), ({ value }) => value))
}

/** How many samples the best filter needs for an error; null if none gets there. */
export function fixedTimeFor(inTime: ErrorsInTime, error: number): number | null {
  const [{ ends }, errors] = [inTime, bestAtFixedTimes(inTime).map(({ value }) => value)]
  const first = errors.findIndex((each) => each <= error)
  if (first <= 0) return first < 0 ? null : ends[0]
  const share = Math.log(errors[first - 1] / error) / Math.log(errors[first - 1] / errors[first]) || 1
  return ends[first - 1] + share * (ends[first] - ends[first - 1])
}
