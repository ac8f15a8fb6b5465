import { formatFixed } from '../../numbers'
import { quantiles, times } from '../../numerics/arrays'
import { channelsOf, samplesOf, type Part } from '../parts'
import { shotsToCheck, type Check } from './check'

const FEWEST_SHOTS = 60
const STRETCHES = 10
const STRONG = 0.3

/** Between each value and the next. */
function neighbourCorrelation(values: Float64Array): number {
  let [total, squares, steps] = [0, 0, 0]
  for (let i = 0; i < values.length; i++) {
    total += values[i] - values[0]
    squares += (values[i] - values[0]) ** 2
    if (i > 0) steps += (values[i] - values[i - 1]) ** 2
  }
  return 1 - steps / (2 * (squares - total ** 2 / values.length)) || 0
}

/** Shots without labels may be sorted by state or by setting, so they are judged within short stretches. */
function withinStretches(values: Float64Array): number {
  const stretches = Math.min(STRETCHES * 4, Math.max(3, Math.floor(values.length / 200)))
  const length = Math.floor(values.length / stretches)
  const each = times(stretches, (i) => neighbourCorrelation(values.subarray(i * length, (i + 1) * length)))
  return quantiles(each, null, [0.3])[0]
}

function correlationIn(part: Part, most: number): number {
  const measure = part.samples.unlabelled ? withinStretches : neighbourCorrelation
  const channels = samplesOf(part)
    .flatMap(channelsOf)
    .filter(({ length }) => length >= FEWEST_SHOTS)
  return Math.max(
    ...channels.map((values) => {
      const correlation = measure(values.subarray(0, most))
      return correlation > 5.5 / Math.sqrt(values.length) ? correlation : 0
    })
  )
}

export const timeSeries: Check = (trial) => {
  const correlated = trial.parts.flatMap((part) => {
    const correlation = correlationIn(part, shotsToCheck(trial))
    return correlation > STRONG ? [{ part, correlation }] : []
  })
  // A calibration's qubits each carry their own doubt. Other results would only repeat it.
  return correlated
    .slice(0, trial.purpose === 'calibration' ? undefined : 1)
    .map(({ part, correlation }) => ({
      part,
      message: `Each value follows the one before (correlation ${formatFixed(correlation, 2)}), so these are samples of a time series, repeated readouts or sorted values, and not independent shots. For traces, name the time axis; else give one value for each preparation, in the order taken.`,
      hint: { timeAxis: null }
    }))
}
