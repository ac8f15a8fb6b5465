import type { Estimator } from '../../estimation/estimators'
import { FINITE_STUDY, simulateEstimation } from '../../estimation/monte-carlo'
import { formatCount } from '../../numbers'
import { logSpace } from '../../numerics/arrays'
import { curve, uncertain, type Figure, type Series } from '../../presentation/figure'
import { ESTIMATOR_HUES, ESTIMATOR_NAMES } from '../../presentation/glossary'
import { buildIdealReadout, type IdealReadout } from '../../readout/ideal'
import { errorsFigure, MSE_LABEL } from '../compare/figures'
import type { Comparison } from '../compare/result'
import { scaledMseOf } from '../model/study'
import { CLAIMS, paperComparison, paperReadout, READOUT_NAMES } from './published'

const CURVE_SNRS = logSpace(0.1, 20, 32)
const SIMULATED_SNRS = [0.2, 0.5, 1, 2, 5, 10]

/** A panel of Fig. 2 or Fig. S.6. Log axes show at once what the paper splits between panel and inset. */
export function mseAgainstSnrFigure(
  kind: IdealReadout['kind'],
  estimators: readonly Estimator[],
  seed: number
): Figure {
  const asymptotic = CURVE_SNRS.map((snr) => scaledMseOf(paperReadout(kind, snr), 0))
  const finite = SIMULATED_SNRS.map((snr) =>
    simulateEstimation(buildIdealReadout(paperReadout(kind, snr)).readout.discretise(), {
      ...FINITE_STUDY,
      s0: 0,
      seed
    })
  )
  return {
    id: 'mean-squared-error',
    title: `${READOUT_NAMES[kind]} readout`,
    caption: `At s₀ = 0. Lines are for large N; points are ${formatCount(FINITE_STUDY.records)} simulated records of N = ${FINITE_STUDY.shotsPerRecord} shots.`,
    x: { label: 'Signal-to-noise ratio r', log: true, min: 0.1, max: 20 },
    y: { label: MSE_LABEL, log: true },
    series: estimators.flatMap((estimator): Series[] => [
      {
        label: ESTIMATOR_NAMES[estimator],
        hue: ESTIMATOR_HUES[estimator],
        mark: 'line',
        points: curve(
          CURVE_SNRS,
          asymptotic.map((mse) => mse[estimator])
        )
      },
      {
        label: `${ESTIMATOR_NAMES[estimator]}, simulated`,
        hue: ESTIMATOR_HUES[estimator],
        mark: 'points',
        unlisted: true,
        points: SIMULATED_SNRS.map((snr, i) => uncertain(snr, finite[i][estimator].scaledMse))
      }
    ])
  }
}

function withPapersDecoders(comparison: Comparison): Comparison {
  return { ...comparison, repetition: comparison.repetition.map((row) => ({ ...row, bestCut: undefined })) }
}

/** Figs. S.4 and S.5, at the encoding errors that the paper's text quotes. */
export function codeFigures(kind: IdealReadout['kind']): Figure[] {
  return CLAIMS.filter((claim) => claim.kind === kind).map((claim) => ({
    ...errorsFigure(withPapersDecoders(paperComparison(claim))),
    title: `${READOUT_NAMES[kind]} readout, r = 2, η = ${claim.encodingError}`
  }))
}
