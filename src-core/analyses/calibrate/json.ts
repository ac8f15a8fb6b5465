import { leadingModel, type Calibration } from '../../calibration/calibration'
import { assignmentMatrix } from '../../calibration/levels'
import { mapInterval } from '../../values'
import type { Json } from '../analysis'
import { describeThreshold } from './sheet'

function levelsJson({ levels }: Calibration): object {
  if (!levels) return {}
  const matrix = assignmentMatrix(levels)
  return { assignmentMatrix: matrix.map((row) => row.map(({ value }) => value)), assignmentIntervals: matrix }
}

/** Times are in seconds and rates in 1/s where the sample time is known, and otherwise by the sample. */
function tracesJson({ traces }: Calibration): Record<string, unknown> {
  if (!traces) return {}
  const { length, channels, sampleTime, filter, ranking, inTime, stopping, rates } = traces
  const step = sampleTime ?? 1
  const timed = <T extends { meanTime: number; deadline: number }>(rule: T): T => ({
    ...rule,
    meanTime: rule.meanTime * step,
    deadline: rule.deadline * step
  })
  return {
    traces: { length, channels, sampleTime, timeUnit: sampleTime ? 's' : 'sample' },
    filter: filter.name,
    filters: ranking.map(({ window, bin, ...each }) => ({
      ...each,
      window: window.map((end) => end * step),
      binTime: bin && bin * step
    })),
    rates: Object.fromEntries(
      rates.map(({ name, rate }) => [name, rate && mapInterval(rate, (each) => each / step)])
    ),
    readoutTime: inTime && { times: inTime.ends.map((end) => end * step), errors: inTime.errors },
    adaptiveStopping: stopping && { ...timed(stopping.rule), curve: stopping.curve.map(timed) }
  }
}

/** The figures of merit, without the densities and scores that a calibration file holds. */
export function calibrationJson(calibration: Calibration): Json {
  const { shots, threshold, error, signal, merit, goodness, plusShare, members, ranking, warnings } =
    calibration
  return {
    shots,
    model: leadingModel(calibration),
    threshold: threshold.value,
    angle: threshold.angle,
    angleInterval: calibration.angleInterval ?? null,
    plusAbove: threshold.plusAbove,
    thresholdRule: describeThreshold(calibration),
    error,
    ...merit,
    signal,
    plusShare,
    ...tracesJson(calibration),
    ...levelsJson(calibration),
    heralding: calibration.heralding,
    goodness,
    blend: members.map(({ model, weight }) => ({ model, weight })),
    ranking: ranking.map(({ model, logLoss, weight, goodness, estimates }) => ({
      model,
      logLoss,
      weight,
      goodness,
      parameters: Object.fromEntries(
        estimates.map(({ key, value, low, high }) => [key, { value, low, high }])
      )
    })),
    warnings
  }
}
