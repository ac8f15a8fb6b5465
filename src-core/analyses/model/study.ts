import { compareExactly } from '../compare/exact'
import { closedForms } from '../../decoding/closed-forms'
import { asymptoticScaledMse, fisherInformation, overlapIntegral } from '../../estimation/asymptotic'
import type { Estimators } from '../../estimation/estimators'
import { linearSpace } from '../../numerics/arrays'
import { thresholdErrors } from '../../readout/channel'
import { buildIdealReadout, type IdealReadout } from '../../readout/ideal'
import type { Readout } from '../../readout/readout'
import { perState } from '../../values'
import type { CompareSettings } from '../compare/settings'
import type { DensityCurves, ModelStudy } from './result'

export function densityCurves(readout: Readout, sigma: number): DensityCurves {
  const signal = linearSpace(-1 - 3.5 * sigma, 1 + 4 * sigma, 240)
  const logs = signal.map((x) => {
    const out = new Float64Array(2)
    readout.logDensities(x, 0, out)
    return out
  })
  return {
    signal,
    threshold: readout.threshold.value,
    ...perState((_, row) => logs.map((log) => Math.exp(log[row])))
  }
}

export function studyModel(ideal: IdealReadout, settings: CompareSettings): ModelStudy {
  const { readout, peak } = buildIdealReadout(ideal)
  const channel = readout.discretise()
  return {
    ideal,
    peak,
    comparison: compareExactly(channel, settings),
    closedForms: peak ? undefined : closedForms(ideal.snr, settings.maxQubits),
    singleShotError: thresholdErrors(channel),
    fisherInformation: fisherInformation(channel, settings.s0),
    overlapIntegral: overlapIntegral(channel, settings.s0),
    densities: densityCurves(readout, 1 / Math.sqrt(ideal.snr * (peak?.binTime ?? 1)))
  }
}

export function scaledMseOf(ideal: IdealReadout, s0: number): Estimators<number> {
  return asymptoticScaledMse(buildIdealReadout(ideal).readout.discretise(), s0)
}
