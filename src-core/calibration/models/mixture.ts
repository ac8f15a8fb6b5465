import { clamp, minBy, quantiles, sum, times } from '../../numerics/arrays'
import { indexSampler, Random } from '../../numerics/random'
import { perState, STATES } from '../../values'
import type { Cells } from '../cells'
import { coarsestStep, narrowestSpread, type Frame } from '../frame'
import type { Blob } from '../robust'
import { outlierDensity, PSEUDO_COUNT } from './background'
import { componentLogDensities } from './components'
import { fitSharedMixture, type EmSettings } from './expectation-maximisation'
import { Kernel } from './kernel'
import type { ComponentParameters, Model } from './model'
import { shapeEstimates } from './signal-units'

/** The densities of these fits are averaged, which is steadier than choosing one. `tail` is Student's ν. */
const MEMBERS = [
  { size: 3, tail: 12 },
  { size: 4, tail: 0 },
  { size: 6, tail: 0 },
  { size: 9, tail: 0 }
]
/** Beyond this squared distance a shot is no more tempting as a start, or strays would get every component. */
const FAR_ENOUGH = 30
/** Cells times iterations for one member. */
const WORK = 34_000
const STRIDE = 1.8

/** The settings of EM that follow from the standard coordinates. */
export function inFrame(
  frame: Frame
): Pick<EmSettings, 'dimensions' | 'outliers' | 'leastVariance' | 'pseudoCount'> {
  // Narrower than this, a component could collapse on one value of a lattice.
  const leastVariance = Math.max(0.2 * coarsestStep(frame) ** 2, 0.04 * narrowestSpread(frame) ** 2)
  return {
    dimensions: frame.dimensions,
    outliers: outlierDensity(frame),
    leastVariance,
    pseudoCount: PSEUDO_COUNT
  }
}

function mainPeaks({ separation, spread }: Frame): Blob[] {
  return STATES.map((state, row) => ({
    centre: [(row - 0.5) * separation, 0],
    covariance: [spread[state] ** 2, 0, 1]
  }))
}

/** Adds components at random shots, favouring those far from the components so far (k-means++). */
export function withRandomBlobs(blobs: Blob[], size: number, cells: Cells, random: Random): Blob[] {
  if (blobs.length >= size) return blobs
  const { u, v, counts } = cells
  const [nearest, shots, appeal] = times(3, () => new Float64Array(u.length))
  nearest.fill(FAR_ENOUGH)
  for (const row of counts) for (let i = 0; i < u.length; i++) shots[i] += row[i]
  const all = [...blobs]
  for (let seen = 0; all.length < size;) {
    for (; seen < all.length; seen++) {
      const [x, y] = all[seen].centre
      for (let i = 0; i < u.length; i++) nearest[i] = Math.min(nearest[i], (u[i] - x) ** 2 + (v[i] - y) ** 2)
    }
    for (let i = 0; i < u.length; i++) appeal[i] = nearest[i] * shots[i] + 1e-12
    const cell = indexSampler(appeal)(random)
    all.push({ centre: [u[cell], v[cell]], covariance: [2, 0, 2] })
  }
  return all
}

/** Beyond this squared distance from both main peaks, Gaussian noise leaves almost no shots. */
const UNEXPLAINED = 14
const CANDIDATES = 24

/** The densest cluster of shots away from both main peaks, if any. A random start would often miss it. */
function thirdBlob({ u, v, counts }: Cells, frame: Frame): Blob[] {
  const peaks = mainPeaks(frame).map((blob) => new Kernel(blob, 0, frame.dimensions))
  const cells = times(u.length, (i) => i).filter((i) =>
    peaks.every((peak) => peak.squaredDistance(u[i], v[i]) > UNEXPLAINED)
  )
  if (cells.length === 0) return []
  const shots = cells.map((i) => sum(counts.map((row) => row[i])))
  const around = (centre: number): number =>
    cells.reduce(
      (total, i, k) => ((u[i] - u[centre]) ** 2 + (v[i] - v[centre]) ** 2 < 2 ? total + shots[k] : total),
      0
    )
  const levels = times(CANDIDATES, (k) => (k + 0.5) / CANDIDATES)
  const best = minBy(quantiles(cells, shots, levels), (cell) => -around(cell))
  const isCluster = around(best) >= Math.max(10, 0.002 * sum(counts.map(sum)))
  return isCluster ? [{ centre: [u[best], v[best]], covariance: [2, 0, 2] }] : []
}

export const mixtureModel: Model<ComponentParameters> = {
  name: 'mixture',
  role: 'flexible',
  isPlausible: (frame) => !frame.binary,
  fit({ shots, frame, seed }) {
    const iterations = clamp(Math.round(WORK / shots.space.u.length), 24, 85)
    const tolerance = STRIDE * Math.max(0.01, 1e-6 * sum(shots.totals))
    const known = [...mainPeaks(frame), ...thirdBlob(shots.space, frame)]
    const fits = MEMBERS.map(({ size, tail }, member) => {
      const start = withRandomBlobs(known, size, shots.space, new Random(seed, member))
      const settings = { ...inFrame(frame), tail, priorShots: 6, iterations, tolerance, stride: STRIDE }
      return { tail, ...fitSharedMixture(shots.space, start, settings) }
    })
    return {
      form: 'components',
      components: fits.flatMap(({ blobs, weights, tail }) =>
        blobs.map((blob, k) => ({
          ...blob,
          tail,
          weight: perState((_, row) => weights[row][k] / fits.length),
          ...(weights[2] && { thirdWeight: weights[2][k] / fits.length })
        }))
      ),
      outliers: perState(
        (_, row) => sum(fits.map(({ weights, blobs }) => weights[row][blobs.length])) / fits.length
      )
    }
  },
  logDensities: componentLogDensities,
  estimates: ({ outliers }, shots, frame) => shapeEstimates(outliers, shots, frame)
}
