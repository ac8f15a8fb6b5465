import { requireInRange } from '../limits'
import { aliasTable, drawOutcome } from '../numerics/alias-table'
import { dot } from '../numerics/arrays'
import { normalInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import { mixtureOf, thresholdErrors, type Channel } from '../readout/channel'
import { perState, type Interval } from '../values'
import {
  biasCorrected,
  contrastOf,
  perEstimator,
  softDecodedEstimate,
  thresholdedAverage,
  type Estimators
} from './estimators'

export interface EstimationTrials {
  s0: number
  shotsPerRecord: number
  records: number
  seed: number
}

/** The size of the paper's study in Figs. 2 and S.6. */
export const FINITE_STUDY = { shotsPerRecord: 100, records: 50_000 }

export interface FiniteError {
  bias: Interval
  scaledMse: Interval
}

class ErrorTally {
  private first = 0
  private second = 0
  private fourth = 0

  add(error: number): void {
    const square = error * error
    this.first += error
    this.second += square
    this.fourth += square * square
  }

  summarise({ records, shotsPerRecord }: EstimationTrials): FiniteError {
    const [bias, mse, fourth] = [this.first, this.second, this.fourth].map((total) => total / records)
    const standardError = (variance: number): number => Math.sqrt(Math.max(0, variance) / records)
    return {
      bias: normalInterval(bias, standardError(mse - bias * bias)),
      scaledMse: normalInterval(shotsPerRecord * mse, shotsPerRecord * standardError(fourth - mse * mse))
    }
  }
}

/** The bias and N·ζ of the three estimators at finite N, as in Figs. 2 and S.6. */
export function simulateEstimation(channel: Channel, setup: EstimationTrials): Estimators<FiniteError> {
  const { s0, shotsPerRecord, records, seed } = setup
  requireInRange('s0', s0)
  requireInRange('shotsPerRecord', shotsPerRecord)
  requireInRange('trials', records)
  requireInRange('seed', seed)
  const mixture = mixtureOf(channel.minus, channel.plus, (1 + s0) / 2)
  const table = aliasTable(mixture.weight)
  const contrast = Float64Array.from(mixture.llr.map(contrastOf))
  const signal = Float64Array.from(mixture.signal)
  const bit = Uint8Array.from(mixture.bit)
  const errors = thresholdErrors(channel)
  const signalMeans = perState((state) => dot(channel[state].signal, channel[state].weight))

  const random = new Random(seed)
  const record = new Float64Array(shotsPerRecord)
  const tallies = perEstimator(() => new ErrorTally())
  const runRecord = (): void => {
    let bits = 0
    let signals = 0
    for (let shot = 0; shot < shotsPerRecord; shot++) {
      const outcome = drawOutcome(table, random.word())
      record[shot] = contrast[outcome]
      bits += bit[outcome]
      signals += signal[outcome]
    }
    const fromBits = thresholdedAverage(bits / shotsPerRecord, errors)
    tallies.thresholdedAverage.add(fromBits - s0)
    tallies.softAverage.add(biasCorrected(signals / shotsPerRecord, signalMeans) - s0)
    tallies.softDecoded.add(softDecodedEstimate(record, null, fromBits) - s0)
  }
  for (let i = 0; i < records; i++) runRecord()
  return perEstimator((estimator) => tallies[estimator].summarise(setup))
}
