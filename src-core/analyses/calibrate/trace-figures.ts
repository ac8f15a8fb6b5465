import type { Calibration } from '../../calibration/calibration'
import { times } from '../../numerics/arrays'
import { directionOf } from '../../traces/batch'
import { timeUnit } from '../../traces/duration'
import { FILTER_NAMES, type FilterName } from '../../traces/filter'
import { bestAtFixedTimes, type ErrorsInTime } from '../../traces/readout-time'
import { STATE_SIGN, STATES, type Interval } from '../../values'
import {
  atX,
  uncertain,
  unseen,
  withUnit,
  type Axis,
  type Figure,
  type Point,
  type Series
} from '../../presentation/figure'
import { present } from '../../presentation/sheet'

export type Study = NonNullable<Calibration['traces']>

const MOST_POINTS = 400
const ERROR_AXIS: Axis = { label: 'Single-shot error', log: true }

export const FILTER_TITLES: Record<FilterName, string> = {
  boxcar: 'Boxcar',
  matched: 'Matched',
  peak: 'Peak',
  optimal: 'Optimal'
}

function timeAxis({ length, sampleTime }: Study, label: string): { axis: Axis; perSample: number } {
  const { unit, perSample } = timeUnit(length, sampleTime)
  return { axis: { label: `${label} (${unit})`, min: 0, max: length * perSample }, perSample }
}

/** Long traces are averaged over neighbouring samples, which is also how the eye would see them. */
function inTime(values: number[], perSample: number): Point[] {
  const stride = Math.ceil(values.length / MOST_POINTS)
  return times(Math.floor(values.length / stride), (i) => ({
    x: (i + 0.5) * stride * perSample,
    y: values.slice(i * stride, (i + 1) * stride).reduce((a, b) => a + b) / stride
  }))
}

function tracesFigure(study: Study): Figure {
  const { length, channels, means, singles, filter, signal } = study
  const { axis, perSample } = timeAxis(study, 'Time')
  const gap = Float64Array.from(means.plus, (high, i) => high - means.minus[i])
  const [i, q] = channels === 2 ? directionOf(gap, length, 0, length) : [1, 0]
  const points = (trace: number[]): Point[] =>
    inTime(
      times(length, (t) => i * trace[t] + q * (trace[length + t] ?? 0)),
      perSample
    )
  const single = STATES.flatMap((state) =>
    singles[state].map((trace, n): Series => ({
      label: `Single ${STATE_SIGN[state]} traces`,
      hue: state,
      mark: 'faint-line',
      unlisted: n > 0,
      points: points(trace)
    }))
  )
  const [from, to] = filter.window
  return {
    id: 'traces',
    title: 'Traces',
    caption: `The mean trace of each state, and a few single ones${channels === 2 ? ', along the direction in the IQ plane in which the means differ' : ''}. ${to - from === length ? 'The filter uses the whole trace.' : "Dashed lines mark the filter's window."}`,
    x: axis,
    y: {
      label: withUnit(
        channels === 2 ? 'Projected signal' : signal.names[0].replace(/^O$/, 'Signal'),
        signal.unit
      )
    },
    series: [
      ...single,
      ...STATES.map((state): Series => ({
        label: `Mean of ${STATE_SIGN[state]}`,
        hue: state,
        mark: 'line',
        points: points(means[state])
      }))
    ],
    guides: present([from > 0 && atX(from * perSample, 'Start'), to < length && atX(to * perSample, 'End')])
  }
}

/** An error of zero has no place on a logarithmic axis, so its upper bound is drawn open. */
function errorPoint(x: number, error: Interval, withInterval: boolean): Point {
  if (error.value === 0) return unseen(x, error)
  return withInterval ? uncertain(x, error) : { x, y: error.value }
}

function readoutTimeFigure(study: Study, { ends, errors }: ErrorsInTime): Figure {
  const { axis, perSample } = timeAxis(study, 'Readout time')
  return {
    id: 'readout-time',
    title: 'Error against readout time',
    caption:
      'The held-out error of each filter if the readout ended at that time, with a 95% band on the one in use.',
    x: axis,
    y: ERROR_AXIS,
    series: FILTER_NAMES.map((name, variant) => ({
      label: FILTER_TITLES[name],
      hue: 'other',
      variant,
      mark: 'line',
      points: ends.map((end, i) => errorPoint(end * perSample, errors[name][i], name === study.filter.name))
    }))
  }
}

function stoppingFigure(
  study: Study,
  fixed: ErrorsInTime,
  { curve, rule }: NonNullable<Study['stopping']>
): Figure {
  const { axis, perSample } = timeAxis(study, 'Mean readout time')
  const errors = bestAtFixedTimes(fixed)
  const least = errors[errors.length - 1].value
  const settled = fixed.ends[errors.findIndex(({ value }) => value <= 1.1 * least)]
  const last = Math.min(study.length, 1.4 * Math.max(settled, ...curve.map(({ meanTime }) => meanTime)))
  return {
    id: 'adaptive-stopping',
    title: 'Adaptive stopping',
    caption:
      "Each shot stops when the optimal filter's running log-likelihood ratio leaves two bounds. Errors are held out, with 95% intervals. The dashed line marks the rule in the table.",
    x: { ...axis, max: last * perSample },
    y: ERROR_AXIS,
    series: [
      {
        label: 'Best filter at a fixed time',
        hue: 'neutral',
        mark: 'line',
        points: fixed.ends.flatMap((end, i) =>
          fixed.ends[i - 1] > last ? [] : errorPoint(end * perSample, errors[i], true)
        )
      },
      {
        label: 'Adaptive stopping',
        hue: 'soft',
        mark: 'line-points',
        points: curve.map(({ meanTime, error }) => errorPoint(meanTime * perSample, error, true))
      }
    ],
    guides: [atX(rule.meanTime * perSample)]
  }
}

export function traceFigures(study: Study): Figure[] {
  const { inTime: fixed, stopping } = study
  return present([
    tracesFigure(study),
    fixed && readoutTimeFigure(study, fixed),
    fixed && stopping && stoppingFigure(study, fixed, stopping)
  ])
}
