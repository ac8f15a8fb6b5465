import { cutsForCodes, exactPicker } from '../../decoding/best-cut'
import { qubitsToReach } from '../../decoding/repetition'
import { asymptoticScaledMse } from '../../estimation/asymptotic'
import { perEstimator, type Estimators } from '../../estimation/estimators'
import { times } from '../../numerics/arrays'
import type { Channel } from '../../readout/channel'
import { exactly, perDecoder, type Interval } from '../../values'
import {
  bitMse,
  chernoffRatio,
  codeCutOf,
  CURVE_S0,
  cutForEstimate,
  perAnyDecoder,
  performanceToTarget,
  quotedCut
} from './evaluate'
import type { Comparison } from './result'
import type { CompareSettings } from './settings'
import { verdictOf, boundaryWarnings } from './verdict'

/** Compares the decoders on a readout whose densities are known. */
export function compareExactly(channel: Channel, settings: CompareSettings): Comparison {
  const pick = exactPicker(channel)
  const cutFor = cutsForCodes(pick, settings.encodingError)
  const { errors, chernoff } = performanceToTarget(channel, (qubits) => cutFor(qubits).errors, settings, 1)
  const qubitsNeeded = perAnyDecoder((decoder) => qubitsToReach(errors[decoder], settings.target))
  const mseAt = (s0: number): Estimators<Interval> => {
    const mse = asymptoticScaledMse(channel, s0)
    return perEstimator((estimator) => exactly(mse[estimator]))
  }
  const scaledMse = mseAt(settings.s0)
  const rows = times(errors.soft.length, (n) => ({
    qubits: n + 1,
    ...perAnyDecoder((decoder) => exactly(errors[decoder][n])),
    ratio: exactly(errors.soft[n] / errors.thresholded[n] || 0),
    ratioToBestCut: exactly(errors.soft[n] / errors.bestCut[n] || 0),
    cut: codeCutOf(cutFor(n + 1), settings.encodingError, n + 1),
    extrapolated: perAnyDecoder(() => false)
  }))
  const forEstimate = cutForEstimate(pick, settings.s0)
  const placedMse = bitMse(forEstimate.errors, settings.s0)
  const findings = {
    settings,
    basis: 'exact' as const,
    repetition: rows.slice(0, settings.maxQubits),

    qubitsNeeded,
    qubitsNeededRange: perAnyDecoder((decoder) => ({
      low: qubitsNeeded[decoder],
      high: qubitsNeeded[decoder]
    })),
    scaledMse,
    mseCurve: CURVE_S0.map((s0) => ({ s0, ...mseAt(s0) })),
    shotSaving: exactly(1 - scaledMse.softDecoded.value / scaledMse.thresholdedAverage.value || 0),
    bestCutForEstimate: {
      cut: forEstimate.threshold,
      scaledMse: exactly(placedMse),
      shotSaving: exactly(1 - scaledMse.softDecoded.value / placedMse || 0)
    },
    ...quotedCut(qubitsNeeded.bestCut, cutFor, settings),
    chernoffInformation: perDecoder((decoder) => exactly(chernoff[decoder])),
    chernoffRatio: exactly(chernoffRatio({ chernoff })),
    otherModels: [],
    warnings: boundaryWarnings(settings.s0)
  }
  return { ...findings, verdict: verdictOf(findings, rows) }
}
