import { formatPercent, plural } from '../numbers'
import { clamp, sum } from '../numerics/arrays'
import { binomialInterval } from '../numerics/intervals'
import type { Interval, Warning } from '../values'
import type { Symptom } from './error-model'
import { flipAfter, symptomOf, type Experiment } from './experiment'
import type { Tally } from './tally'

export interface DetectionRate {
  round: number
  measured: Interval
  predicted: number
}

/** The factors by which the rate of all detectors, and that of one, may be off. Matching weights bear that much well. */
const ALLOWED = { overall: 1.5, single: 3 }
/** In standard errors. It leaves room for testing many thousands of detectors. */
const SIGNIFICANT = 5

/** The chance that each detector fires. A readout's errors are weighted by how often its qubit was in each state. */
function predictedRates({ circuit, model, readouts, readoutOf }: Experiment, tally: Tally): Float64Array {
  const shots = sum(tally.shots.soft)
  const bias = new Float64Array(model.detectors).fill(1)
  const add = ({ detectors }: Symptom, probability: number): void => {
    for (const detector of detectors) bias[detector] *= 1 - 2 * probability
  }
  for (const error of model.errors) add(symptomOf(error), error.probability)
  readoutOf.forEach((place, at) => {
    if (place < 0) return
    const { errors, flips } = readouts[place]
    const excited =
      clamp((tally.ones[at] / shots - errors.minus) / (1 - errors.minus - errors.plus), 0, 1) || 0
    const flipped = flips.minus + excited * (flips.plus - flips.minus)
    add(circuit.misreads[at], errors.minus + excited * (errors.plus - errors.minus) - flipped)
    add(circuit.flipsBefore[at], flipped)
    add(flipAfter(circuit, at), flipped)
  })
  return bias.map((each) => (1 - each) / 2)
}

function isOff(measured: number, predicted: number, trials: number, factor: number): boolean {
  const nearest = clamp(measured, predicted / factor, predicted * factor)
  // The square root of a count has a standard error of a half, even where the count is small.
  const excess = 2 * Math.sqrt(trials) * Math.abs(Math.sqrt(measured) - Math.sqrt(predicted))
  return nearest !== measured && excess > SIGNIFICANT
}

export function detectionRates(
  experiment: Experiment,
  tally: Tally,
  name: string
): { rates: DetectionRate[]; warnings: Warning[] } {
  const { roundOf, detectors } = experiment.circuit
  const shots = sum(tally.shots.soft)
  const predicted = predictedRates(experiment, tally)
  const byRound = Array.from(tally.squaredEvents, () => [] as number[])
  roundOf.forEach((round, detector) => byRound[round].push(detector))
  const rates = byRound.flatMap((own, round) => {
    if (own.length === 0) return []
    const events = sum(own.map((detector) => tally.events[detector]))
    const rate = events / shots / own.length
    // One error fires several detectors, so a round's events count for fewer independent ones.
    const effect = (tally.squaredEvents[round] - events ** 2 / shots) / (events * (1 - rate))
    const trials = (shots * own.length) / Math.max(1, effect || 1)
    return {
      round,
      measured: binomialInterval(rate * trials, trials),
      predicted: sum(own.map((detector) => predicted[detector])) / own.length
    }
  })
  const [seen, expected] = [sum(tally.events) / shots / detectors, sum(predicted) / detectors]
  const off = [...predicted.keys()].filter((at) =>
    isOff(tally.events[at] / shots, predicted[at], shots, ALLOWED.single)
  )
  const message = isOff(seen, expected, (shots * detectors) / 2, ALLOWED.overall)
    ? `In ${name}, the detectors fire ${formatPercent(seen)} of the time, but the circuit and the readout predict ${formatPercent(expected)}.`
    : off.length > 0 &&
      `In ${name}, the rate of ${plural(off.length, 'detector')} is far from what the circuit and the readout predict. D${off[0]} fires in ${formatPercent(tally.events[off[0]] / shots)} of the shots, and not in ${formatPercent(predicted[off[0]])}.`
  return {
    rates,
    warnings: message ? [{ code: 'detection-rates', message }] : []
  }
}
