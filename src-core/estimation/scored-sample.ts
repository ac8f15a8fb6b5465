import { shotLlr } from '../calibration/calibrated-readout'
import type { Calibration } from '../calibration/calibration'
import { sum } from '../numerics/arrays'
import { valuesOf, type Sample } from '../shots/sample'
import { resolveHistogram, toCalibrationCentre } from './binned'
import type { ScoredSample } from './sample-estimate'

/** Gives the shots or bins of one of these samples their LLRs. */
export function sampleScorer(calibration: Calibration, samples: Sample[]): (sample: Sample) => ScoredSample {
  const llrOf = shotLlr(calibration, sum(samples.map(({ x }) => x.length)))
  const toCentre = toCalibrationCentre(calibration)
  const asHeldOut = (sample: Sample): Float64Array =>
    valuesOf(sample, toCentre ? (x, y) => llrOf(toCentre(x), y) : llrOf)
  return (sample) => {
    const { x, width, weight } = sample
    if (width && weight) {
      const { llr, fine, inflation } = resolveHistogram(calibration, x, width, weight)
      return { llr, counts: weight, fine, fineLlr: asHeldOut(fine), inflation }
    }
    const llr = valuesOf(sample, llrOf)
    return { llr, counts: weight, fine: sample, fineLlr: toCentre ? asHeldOut(sample) : llr }
  }
}
