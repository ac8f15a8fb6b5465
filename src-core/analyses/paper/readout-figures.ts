import { densityCurves } from '../model/study'
import { linearSpace, times } from '../../numerics/arrays'
import { Random } from '../../numerics/random'
import { atX, atY, curve, steps, type Figure } from '../../presentation/figure'
import { idealDensitiesFigure } from '../compare/figures'
import { encodedLlr } from '../../readout/channel'
import { gaussianReadout } from '../../readout/gaussian'
import { peakReadout } from '../../readout/peak'
import { optimalPeakSettings } from '../../readout/peak-optimum'
import { simulateTrace, type Trace } from '../../readout/peak-traces'
import { logLikelihoodRatio } from '../../readout/readout'
import { STATE_SIGN, STATES } from '../../values'

const PULSE_RATIO = 4

/** Fig. 1, and a row of Fig. S.2. */
export function peakFigures(snr: number): Figure[] {
  const settings = optimalPeakSettings(snr, PULSE_RATIO, true)
  const readout = peakReadout(settings)
  const levels = linearSpace(0.002, 0.998, 250)
  return [
    idealDensitiesFigure(
      densityCurves(readout, 1 / Math.sqrt(snr * settings.binTime)),
      `Peak signal, r = ${snr}`
    ),
    {
      id: 'quantiles',
      title: `Inverse distributions, r = ${snr}`,
      caption: 'A uniform number x, put through these functions, gives a shot.',
      x: { label: 'Cumulative probability x', min: 0, max: 1 },
      y: { label: 'Signal O = Q⁻¹(x)' },
      series: STATES.map((state) => ({
        label: `State ${STATE_SIGN[state]}`,
        hue: state,
        mark: 'line',
        points: curve(
          levels,
          levels.map((level) => readout.quantile(state, level))
        )
      }))
    }
  ]
}

/** Fig. S.1, from the first simulated trace whose whole pulse is in view. */
export function traceFigure(seed: number): Figure {
  const shape = { snr: 60, pulseRatio: PULSE_RATIO, binTime: 0.125, bins: 20 }
  const end = shape.bins * shape.binTime
  const random = new Random(seed)
  let trace: Trace
  do trace = simulateTrace(shape, 'plus', random)
  while (trace.pulseStart < 0.3 || trace.pulseEnd - trace.pulseStart < 0.6 || trace.pulseEnd > end - 0.3)
  const { pulseStart, pulseEnd, binAverages } = trace
  const edges = times(shape.bins + 1, (bin) => bin * shape.binTime)
  return {
    id: 'trace',
    title: 'A simulated trace of the + state',
    caption: `The pulse starts and ends at random times, and O is the largest bin average. Here r = ${shape.snr}.`,
    x: { label: 'Time (mean pulse widths)', min: 0, max: end },
    y: { label: 'Signal' },
    series: [
      { label: 'Bin averages', hue: 'neutral', mark: 'steps', points: steps(edges, binAverages) },
      {
        label: 'Without noise',
        hue: 'plus',
        mark: 'line',
        points: curve([0, pulseStart, pulseStart, pulseEnd, pulseEnd, end], [-1, -1, 1, 1, -1, -1])
      }
    ],
    guides: [atY(Math.max(...binAverages), 'O')]
  }
}

/** Fig. S.3. */
export function likelihoodRatioFigure(): Figure {
  const llr = logLikelihoodRatio(gaussianReadout(2).logDensities)
  const signal = linearSpace(-2.5, 2.5, 201)
  return {
    id: 'likelihood-ratio',
    title: 'Likelihood ratio of one qubit',
    caption:
      'Gaussian readout, r = 2. Encoding errors cap the ratio at (1 − η)/η, so that it approaches the step of thresholding.',
    x: { label: 'Signal O', min: -2.5, max: 2.5 },
    y: { label: 'Likelihood ratio Λ', log: true, min: 1e-3, max: 1e3 },
    series: [0, 0.01, 0.1].map((eta, variant) => ({
      label: `η = ${eta}`,
      ...(eta === 0 ? { hue: 'soft' } : { hue: 'other', variant: variant + 1 }),
      mark: 'line',
      points: curve(
        signal,
        signal.map((x) => Math.exp(encodedLlr(llr(x, 0), eta)))
      )
    })),
    guides: [atX(0, 'Threshold')]
  }
}
