import { perDecoder, qubitsToReach } from '../decoding/repetition'
import { asymptoticScaledMse } from '../estimation/asymptotic'
import { perEstimator, type Estimators } from '../estimation/estimators'
import { times } from '../numerics/arrays'
import { verdictOf } from './verdict'
import type { Channel } from '../readout/channel'
import { exactly, type Interval, type Warning } from '../values'
import { requireValidSettings, type CompareSettings, type Comparison } from './comparison'
import { chernoffRatio, CURVE_S0, performanceToTarget } from './evaluate'

const NEAR_BOUNDARY: Warning = {
  code: 'near-boundary',
  message:
    'Near s₀ = ±1 the large-N formulas for the MSE hold poorly, since the estimate is constrained there.'
}

/** Compares the decoders on a readout whose densities are known. */
export function compareExactly(channel: Channel, settings: CompareSettings): Comparison {
  requireValidSettings(settings)
  const { errors, chernoff } = performanceToTarget(channel, settings, 1)
  const qubitsNeeded = perDecoder((decoder) => qubitsToReach(errors[decoder], settings.target))
  const mseAt = (s0: number): Estimators<Interval> => {
    const mse = asymptoticScaledMse(channel, s0)
    return perEstimator((estimator) => exactly(mse[estimator]))
  }
  const scaledMse = mseAt(settings.s0)
  const findings = {
    settings,
    basis: 'exact' as const,
    repetition: times(settings.maxQubits, (n) => ({
      qubits: n + 1,
      ...perDecoder((decoder) => exactly(errors[decoder][n])),
      ratio: exactly(errors.soft[n] / errors.thresholded[n] || 0),
      extrapolated: perDecoder(() => false)
    })),
    qubitsNeeded,
    qubitsNeededRange: perDecoder((decoder) => ({ low: qubitsNeeded[decoder], high: qubitsNeeded[decoder] })),
    scaledMse,
    mseCurve: CURVE_S0.map((s0) => ({ s0, ...mseAt(s0) })),
    shotSaving: exactly(1 - scaledMse.softDecoded.value / scaledMse.thresholdedAverage.value || 0),
    chernoffInformation: perDecoder((decoder) => exactly(chernoff[decoder])),
    chernoffRatio: exactly(chernoffRatio({ errors, chernoff })),
    otherModels: [],
    warnings: Math.abs(settings.s0) > 0.95 ? [NEAR_BOUNDARY] : []
  }
  return { ...findings, verdict: verdictOf(findings) }
}
