import { clamp, times } from '../numerics/arrays'
import { binomialInterval, meanInterval } from '../numerics/intervals'
import { perState, type Interval, type ReportProgress } from '../values'
import { firstOf, type Batch } from './batch'
import { bestCut, type Cut } from './cut'
import { partOf } from './drawing'
import { FILTER_NAMES, type FilterName, type Fitted } from './filter'
import { FILTERS, reducerOf } from './filters'

// Every filter, with its window and its cut, is fitted without the shots that it is then scored on.

/** With this many shots, half of them fit a filter as well as all would. */
const PLENTY = 6000
const VALUES_FOR_CUT = 3.2e6

export interface FoldFilter extends Fitted {
  cut: Cut
}

export interface Fold {
  training: Batch
  /** Places in the whole batch. */
  heldOut: number[]
  filters: Record<FilterName, FoldFilter>
}

export interface Scored {
  name: FilterName
  /** For each shot, from the fold that did not see it, on the scale of the first fold's filter. */
  outputs: Float64Array
  isWrong: Uint8Array
  error: Interval
}

export function perFilter<T>(make: (name: FilterName) => T): Record<FilterName, T> {
  return Object.fromEntries(FILTER_NAMES.map((name) => [name, make(name)])) as Record<FilterName, T>
}

export function withCut(fitted: Fitted, training: Batch): FoldFilter {
  const { traces, labels } = firstOf(training, VALUES_FOR_CUT)
  return { ...fitted, cut: bestCut(Float64Array.from(traces, reducerOf(fitted.filter)), labels) }
}

export function fitFolds(batch: Batch, report: ReportProgress): Fold[] {
  const count = batch.traces.length < PLENTY ? 5 : 2
  const seen = [0, 0]
  const foldOf = Array.from(batch.labels, (label) => seen[label]++ % count)
  const places = times(foldOf.length, Number)
  return times(count, (fold) => {
    const training = partOf(
      batch,
      places.filter((place) => foldOf[place] !== fold)
    )
    const filters = perFilter((name) => {
      report((fold + FILTER_NAMES.indexOf(name) / FILTER_NAMES.length) / count, `Fitting the ${name} filter`)
      return withCut(FILTERS[name].fit(training), training)
    })
    return { training, heldOut: places.filter((place) => foldOf[place] === fold), filters }
  })
}

/** The mean of the two states' errors, from the numbers of their shots that are wrong. */
export function errorOf(wrong: ArrayLike<number>, shots: ArrayLike<number>): Interval {
  return meanInterval(perState((_, label) => binomialInterval(wrong[label], shots[label])))
}

/** Gives a fold's outputs the first fold's means. A log-likelihood ratio keeps its zero, and photons stay whole. */
function alignment(
  { filter, cut }: FoldFilter,
  first: FoldFilter,
  isWhole: boolean
): (output: number) => number {
  const [own, wanted] = [cut.means, first.cut.means]
  if (filter.name === 'optimal') {
    const scales = perState((state) => clamp(wanted[state] / own[state] || 1, 0.7, 1.4))
    return (output) => output * scales[output > 0 ? 'plus' : 'minus']
  }
  if (isWhole) return (output) => output + Math.ceil(first.cut.value) - Math.ceil(cut.value)
  const scale = Math.abs((wanted.plus - wanted.minus) / (own.plus - own.minus)) || 1
  return (output) => wanted.minus + scale * (output - own.minus)
}

export function scoreFilter(name: FilterName, batch: Batch, folds: Fold[]): Scored {
  const { traces, labels } = batch
  const [outputs, isWrong] = [new Float64Array(traces.length), new Uint8Array(traces.length)]
  const [wrong, shots] = [
    [0, 0],
    [0, 0]
  ]
  for (const { heldOut, filters } of folds) {
    const reduce = reducerOf(filters[name].filter)
    const own = heldOut.map((place) => reduce(traces[place]))
    const align = alignment(
      filters[name],
      folds[0].filters[name],
      name === 'boxcar' && own.every(Number.isInteger)
    )
    heldOut.forEach((place, i) => {
      outputs[place] = filters === folds[0].filters ? own[i] : align(own[i])
      isWrong[place] = Number(own[i] > filters[name].cut.value !== (labels[place] === 1))
      wrong[labels[place]] += isWrong[place]
      shots[labels[place]]++
    })
  }
  return { name, outputs, isWrong, error: errorOf(wrong, shots) }
}

/** By how many standard errors the first filter misreads fewer of the same shots than the second. */
export function leadOf(first: Scored, second: Scored): number {
  let [lead, differing] = [0, 0]
  first.isWrong.forEach((own, shot) => {
    lead += second.isWrong[shot] - own
    differing += second.isWrong[shot] ^ own
  })
  return lead / Math.sqrt(differing) || 0
}
