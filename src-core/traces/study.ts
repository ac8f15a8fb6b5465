import { minBy, times } from '../numerics/arrays'
import type { TraceFormat } from '../shots/traces'
import { perState, type Interval, type Pair, type ReportProgress } from '../values'
import { byState, meanTrace, type Batch } from './batch'
import {
  FILTER_NAMES,
  type FilterName,
  type LinearFilter,
  type OptimalFilter,
  type TraceFilter,
  type Window
} from './filter'
import { boxcarOver } from './filters/boxcar'
import { fitFolds, leadOf, scoreFilter, type Fold, type Scored } from './folds'
import { refitModel } from './model/fit'
import { ratesOf, type Rate } from './model/rates'
import { followFolds, type ErrorsInTime } from './readout-time'
import { stoppingOf, type Stopping } from './stopping'

const SAMPLES_FOR_RATES = 4e6
const SINGLE_TRACES = 2
/** The folds share their shots, so chance leads of a few standard errors are more common than among independent ones. */
const CLEAR_CONTRAST = 4
/** The optimal filter is chosen only if it leads the best simple one by this many standard errors. */
const WORTH_A_MODEL = 0.5

export type FilterChoice = 'auto' | FilterName

export interface RankedFilter {
  filter: FilterName
  /** Held out. */
  error: Interval
  window: Window
  /** For the peak filter, in samples. */
  bin?: number
}

/** The filter that a calibration applies, and what the traces showed of all filters. Times are in samples. */
export interface TraceStudy extends TraceFormat {
  filter: TraceFilter
  /** Best first. Empty where no error can be measured. */
  ranking: RankedFilter[]
  /** The weights for control hardware: those of the filter, or else of the better linear one. */
  linear: { filter: LinearFilter; threshold: number }
  inTime: ErrorsInTime | null
  stopping: Stopping | null
  /** Of the optimal filter's model, if it does about as well as any. */
  rates: Rate[]
  means: Pair<number[]>
  singles: Pair<number[][]>
}

function picture(batch: Batch): Pick<TraceStudy, 'means' | 'singles'> {
  const states = byState(batch)
  const listed = (trace: Float64Array): number[] => Array.from(trace, (value) => Number(value.toPrecision(7)))
  return {
    means: perState((state) => listed(meanTrace(states[state]))),
    singles: perState((state) => states[state].slice(0, SINGLE_TRACES).map(listed))
  }
}

function hasContrast({ error }: Scored, { labels }: Batch): boolean {
  const plus = labels.reduce((a, b) => a + b, 0)
  return 0.5 - error.value > (CLEAR_CONTRAST / 4) * Math.sqrt(1 / plus + 1 / (labels.length - plus))
}

function chosen(scores: Scored[]): Scored {
  const [optimal] = scores.filter(({ name }) => name === 'optimal')
  // Among equals, the matched filter leaves the widest margin.
  const simple = minBy(
    scores.filter((each) => each !== optimal),
    ({ name, error }) => error.value - (name === 'matched' ? 1e-12 : 0)
  )
  return leadOf(optimal, simple) > WORTH_A_MODEL ? optimal : simple
}

function rankingOf(scores: Scored[], { filters }: Fold): RankedFilter[] {
  return scores
    .map(({ name, error }) => {
      const { filter } = filters[name]
      return { filter: name, error, window: filter.window, ...('bin' in filter && { bin: filter.bin }) }
    })
    .sort((a, b) => a.error.value - b.error.value)
}

export interface Studied {
  study: TraceStudy
  /** The batch's O, each from a filter that never saw the shot. Null if the filter has nothing fitted in it. */
  outputs: Float64Array | null
}

/**
 * Fits and ranks all filters. The one that is kept is the first fold's, so that the held-out outputs, which
 * the calibration is made from, are those of filters just like it.
 */
export function studyTraces(batch: Batch, choice: FilterChoice, report: ReportProgress): Studied {
  const { length, channels, sampleTime, areCounts } = batch
  const folds = fitFolds(batch, (fraction, label) => report(0.6 * fraction, label))
  report(0.6, 'Ranking the filters')
  const scores = FILTER_NAMES.map((name) => scoreFilter(name, batch, folds))
  const scoreOf = (name: FilterName): Scored => scores[FILTER_NAMES.indexOf(name)]
  const [best, { filters }] = [chosen(scores), folds[0]]
  const common = {
    length,
    channels,
    sampleTime,
    areCounts,
    ranking: rankingOf(scores, folds[0]),
    ...picture(batch)
  }
  if (!hasContrast(best, batch)) {
    const { filter } = boxcarOver(
      batch,
      [0, length],
      times(channels, (channel) => 1 - channel)
    )
    const study = {
      ...common,
      filter,
      linear: { filter, threshold: 0 },
      inTime: null,
      stopping: null,
      rates: []
    }
    return { study, outputs: null }
  }

  const used = choice === 'auto' ? best : scoreOf(choice)
  const linear = [used, minBy([scoreOf('matched'), scoreOf('boxcar')], ({ error }) => error.value)]
    .map(({ name }) => filters[name])
    .filter(({ filter }) => 'weights' in filter)[0]
  report(0.7, 'Following the readout in time')
  const { inTime, passages } = followFolds(batch, folds)
  const { model } = filters.optimal.filter as OptimalFilter
  const isModelGood = leadOf(scoreOf('optimal'), best) > -2
  report(0.85, 'Fitting the rates')
  const study = {
    ...common,
    filter: filters[used.name].filter,
    linear: { filter: linear.filter as LinearFilter, threshold: linear.cut.value },
    inTime,
    stopping: stoppingOf(passages, scoreOf('boxcar').error.value),
    rates: isModelGood ? ratesOf(refitModel(model, batch, SAMPLES_FOR_RATES)).rates : []
  }
  return { study, outputs: used.outputs }
}
