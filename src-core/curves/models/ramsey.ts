import type { CurveModel } from '../model'
import { MODEL_TITLES } from '../model-names'
import { likelyFringes } from '../scans'
import { decayModel } from './decay'
import { decayRate, decayTime, fringeFrequency, level, main, reported, tone, toneQuantities } from './parts'

const T2 = main(decayTime(0, 'T2', 'T₂*'))

/** The tone is fitted as a cosine and a sine, in which the curve is linear. */
export const ramsey: CurveModel = {
  name: 'ramsey',
  title: MODEL_TITLES.ramsey,
  formula: 'amplitude · exp(−x / T2) · cos(2π · frequency · x + phase) + offset',
  parameters: [
    decayRate(0),
    fringeFrequency('frequency', 0),
    level('cosine'),
    level('sine'),
    level('offset')
  ],
  value: (x, p) => Math.exp(-p[0] * Math.abs(x)) * tone(x, p[1], p[2], p[3]) + p[4],
  starts: (points) => likelyFringes(points, 6).map(({ rate, frequency }) => [rate, frequency, 0, 0, 0]),
  quantities: [
    T2,
    main(reported(1, 'frequency', 'Frequency', '1/x')),
    ...toneQuantities(2),
    reported(4, 'offset', 'Offset', 'y')
  ],
  simpler: decayModel('ramsey', 'amplitude · exp(−x / T2) + offset', T2)
}
