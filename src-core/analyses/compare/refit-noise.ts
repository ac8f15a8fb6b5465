import type { Scores } from '../../calibration/held-out'
import { thresholdErrors } from '../../readout/channel'
import { REFIT } from '../../tuned-factors'
import type { Interval } from '../../values'

/** Widens bootstrap intervals for the difference between the saved fit and those of the folds; see `REFIT`. */
export interface RefitNoise {
  /** For an error of the soft decoder over another, with this many qubits. */
  ofRatio(ratio: Interval, qubits: number): Interval
  /** For any positive quantity that grows in proportion to the errors. */
  ofExcess(excess: Interval): Interval
  ofSaving(saving: Interval, excess: number): Interval
}

/** Adds `extra` in quadrature to the distance to each end. */
function widened({ value, low, high }: Interval, extra: number, inflation = REFIT.inflation): Interval {
  return {
    value,
    low: value - Math.hypot(inflation * (value - low), extra),
    high: value + Math.hypot(inflation * (high - value), extra)
  }
}

function widenedInLog(interval: Interval, extra: number, inflation = REFIT.inflation): Interval {
  if (!(interval.low > 0)) return interval
  const { low, high } = widened(
    { value: Math.log(interval.value), low: Math.log(interval.low), high: Math.log(interval.high) },
    extra,
    inflation
  )
  return { value: interval.value, low: Math.exp(low), high: Math.min(Math.exp(high), Number.MAX_VALUE) }
}

export function refitNoise(scores: Scores): RefitNoise {
  const { minus, plus } = thresholdErrors(scores)
  const noise = REFIT.noise / (1 + minus + plus)
  return {
    ofRatio: (ratio, qubits) => widenedInLog(ratio, Math.hypot(qubits * noise, REFIT.rounding)),
    ofExcess: (excess) => (minus + plus < 1 ? { ...excess, low: 0 } : widenedInLog(excess, noise, 1)),
    ofSaving(saving, excess) {
      const wider = widened(
        saving,
        Math.min(1, excess) * Math.hypot(REFIT.noiseOfSaving * noise, REFIT.rounding)
      )
      return { ...wider, high: Math.min(1, wider.high) }
    }
  }
}
