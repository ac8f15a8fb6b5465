import type { CurveModel } from '../model'
import { MODEL_TITLES } from '../model-names'
import { likelyFringes } from '../scans'
import { decayRate, decayTime, fringeFrequency, level, main, reported } from './parts'

/**
 * A Rabi oscillation over the length or the amplitude of a pulse. The edges of a pulse and a leaking mixer shift the
 * oscillation, so the π pulse is a parameter of its own: the turning point that lies nearest to half a period.
 */
export const rabi: CurveModel = {
  name: 'rabi',
  title: MODEL_TITLES.rabi,
  formula: 'amplitude · exp(−|x| / decay) · cos(2π · frequency · (x − piPulse)) + offset',
  parameters: [
    decayRate(0),
    fringeFrequency('frequency', 0),
    {
      name: 'piPulse',
      bounds: [-Infinity, Infinity],
      scale: ({ x }, p) => Math.min(x, 1 / (2 * Math.PI * p[1]))
    },
    level('amplitude'),
    level('offset')
  ],
  value: (x, p) => p[3] * Math.exp(-p[0] * Math.abs(x)) * Math.cos(2 * Math.PI * p[1] * (x - p[2])) + p[4],
  starts: (points) =>
    likelyFringes(points, 6).map(({ rate, frequency, phase }) => [
      rate,
      frequency,
      (Math.PI - phase) / (2 * Math.PI * frequency),
      0,
      0
    ]),
  canonical(parameters) {
    const [rate, frequency, piPulse, amplitude, offset] = parameters
    const halfPeriods = Math.round(2 * frequency * piPulse - 1)
    if (frequency === 0) return parameters
    return [rate, frequency, piPulse - halfPeriods / (2 * frequency), amplitude * (-1) ** halfPeriods, offset]
  },
  quantities: [
    main(reported(2, 'piPulse', 'π pulse', 'x')),
    main(reported(1, 'frequency', 'Rabi frequency', '1/x')),
    decayTime(0, 'decay', 'Decay of the oscillation'),
    reported(3, 'amplitude', 'Amplitude', 'y'),
    reported(4, 'offset', 'Offset', 'y')
  ]
}
