import { clamp, dot, sum } from '../../numerics/arrays'
import { normalInterval } from '../../numerics/intervals'
import { perState, STATE_SIGN, STATES } from '../../values'
import type { Cells } from '../cells'
import { coarsestStep, type Frame } from '../frame'
import type { Blob } from '../robust'
import { componentLogDensities } from './components'
import type { ComponentParameters, Model } from './model'
import { estimateOf, STATE_KEY } from './signal-units'

/** Shots further than this from the frame's range are glitches that would set the variance alone. */
const FENCE = 30

function momentBlob(
  { u, v, uu, uv, vv, counts }: Cells,
  row: number,
  frame: Frame,
  fromHistogram: boolean
): Blob {
  const [from, to] = frame.range
  const weights = counts[row].map((count, i) =>
    u[i] > from - FENCE && u[i] < to + FENCE && Math.abs(v[i]) < FENCE ? count : 0
  )
  const mean = (values: Float64Array): number => dot(weights, values) / sum(weights)
  const [centreU, centreV] = [mean(u), mean(v)]
  const scatterU = mean(u.map((value) => (value - centreU) ** 2))
  // Sheppard's correction: the centres of bins scatter more widely than the shots in them.
  const varianceU = fromHistogram ? Math.max(scatterU - mean(uu), scatterU / 2) : scatterU + mean(uu)
  const least = Math.max(coarsestStep(frame) ** 2 / 12, 1e-6)
  const along = Math.max(varianceU, least)
  const across = mean(v.map((value, i) => (value - centreV) ** 2 + vv[i])) + least
  // Shots on a line would give a covariance with no inverse.
  const most = (1 - 1e-6) * Math.sqrt(along * across)
  const mixed = clamp(mean(u.map((value, i) => (value - centreU) * (v[i] - centreV) + uv[i])), -most, most)
  return { centre: [centreU, centreV], covariance: [along, mixed, across] }
}

function oneBlobEach(blobs: Blob[]): ComponentParameters {
  const components = STATES.map((own, row) => ({
    ...blobs[row],
    tail: 0,
    weight: perState((state) => Number(state === own))
  }))
  return { form: 'components', components, outliers: { minus: 0, plus: 0 } }
}

export const gaussianModel: Model<ComponentParameters> = {
  name: 'gaussian',
  role: 'baseline',
  isPlausible: (frame) => !frame.binary,
  fit: ({ shots, frame }) =>
    oneBlobEach([0, 1].map((row) => momentBlob(shots.space, row, frame, shots.fromHistogram))),
  logDensities: componentLogDensities,
  estimates: ({ components }, { totals }, frame) =>
    STATES.flatMap((state, row) => {
      const { centre, covariance } = components[row]
      const sigma = Math.sqrt(covariance[0])
      const standardError = sigma / Math.sqrt(totals[row])
      const [key, sign] = [STATE_KEY[state], STATE_SIGN[state]]
      return [
        estimateOf(
          `mean${key}`,
          `Mean of ${sign}`,
          'position',
          normalInterval(centre[0], standardError),
          frame
        ),
        estimateOf(
          `sigma${key}`,
          `σ of ${sign}`,
          'width',
          normalInterval(sigma, standardError / Math.SQRT2),
          frame
        )
      ]
    })
}
