import { minBy } from '../../numerics/arrays'
import { PHYSICAL_RIVALS } from '../../tuned-factors'
import type { Frame } from '../frame'
import { decayFamily } from '../models/decay'
import type { FamilyParameter } from '../models/family'
import {
  logLikelihood,
  maximiseLikelihood,
  probabilitiesOf,
  type LikelihoodProblem,
  type Values
} from '../models/likelihood'
import type { Nodes } from '../models/nodes'
import { freeParameters, toFree } from '../models/parametric'
import type { Point } from '../robust'
import { blobDistance, likeliestPlace } from './blob-search'
import { extendedProbabilities, noiseOf } from './extended-decay'

/** In noise widths. A nearer blob cannot be told from the shape of a state's own peak. */
const NEAREST_BLOB = 2
const { clearGain } = PHYSICAL_RIVALS
/** Most fits stop after a few. One whose blob has to travel far along a ridge needs dozens. */
const ITERATIONS = 40
/** These fits are only compared and spanned, so they need not be as exact as the one that gives the densities. */
const TOLERANCE = 0.1

export interface Variant {
  problem: LikelihoodProblem
  values: Values
  logLikelihood: number
}

export interface DecayVariants {
  /** The simplest that no other clearly beats. */
  best: Variant
  hasBlob: boolean
  hasTails: boolean
  /** With a blob where one is hardest to see, and where the shots most suggest one. */
  blobs: Variant[]
  /** With a blob that is held at this place. */
  withBlobAt(place: Point): Variant
}

const named = (scale: FamilyParameter['scale'], keys: string[], limits = {}): FamilyParameter[] =>
  keys.map((key) => ({ key, label: key, scale, ...limits }))
const ACROSS = [
  ...named('width', ['acrossMinus', 'acrossPlus']),
  ...named('position', ['acrossMean', 'acrossTilt'])
]
const LEAKS = named('share', ['leakMinus', 'leakPlus'], { max: 0.55 })
const TAILS = [
  ...named('share', ['tailShare'], { max: 0.4 }),
  ...named('positive', ['tailWidth'], { min: 1.5, max: 8 })
]

/** Fits the decay model again with heavy tails, and with a third blob. */
export function decayVariants(fitted: Values, nodes: Nodes, frame: Frame): DecayVariants {
  const isPlane = frame.dimensions === 2
  const probabilities = extendedProbabilities(nodes, frame)
  const variant = (start: Values, additions: FamilyParameter[]): Variant => {
    const free = [...freeParameters(decayFamily), ...(isPlane ? ACROSS : []), ...additions].map(toFree)
    const problem = { free, counts: nodes.counts, probabilities }
    const { values } = maximiseLikelihood(problem, start, ITERATIONS, TOLERANCE)
    return { problem, values, logLikelihood: logLikelihood(problem, values) }
  }
  const plain = variant(
    {
      ...fitted,
      ...{ acrossMinus: fitted.acrossSigma, acrossPlus: fitted.acrossSigma, acrossMean: 0, acrossTilt: 0 },
      ...{ tailShare: 0, tailWidth: 2.5, leakMinus: 0, leakPlus: 0, blobAlong: 0, blobAcross: 0 }
    },
    []
  )
  // A fit that lacked the blob may have put the causes of error far off, so each addition starts from small ones.
  const start = (values: Values): Values => ({
    ...values,
    ...Object.fromEntries(
      ['decayRate', 'preparationMinus', 'preparationPlus'].map((key) => [key, Math.min(values[key], 0.1)])
    )
  })
  const leaking = { ...start(plain.values), leakMinus: 0.001, leakPlus: 0.01 }
  const { meanMinus, meanPlus } = plain.values
  const beyond = (from: number, to: number): number =>
    to + Math.sign(to - from) * NEAREST_BLOB * noiseOf(leaking)
  // Either state may be the excited one, which decays, and beyond which a higher level hides best.
  const near = [beyond(meanMinus, meanPlus), beyond(meanPlus, meanMinus)].map((blobAlong, mirrored) =>
    variant({ ...leaking, blobAlong, mirrored }, LEAKS)
  )
  const place = likeliestPlace(plain.values, probabilitiesOf(plain.problem, plain.values), nodes, frame)
  const position = named('position', isPlane ? ['blobAlong', 'blobAcross'] : ['blobAlong'])
  // A blob that slips into a peak only reshapes it, so it is then held where it started.
  const blobFrom = (from: Values): Variant => {
    const moved = variant(from, [...LEAKS, ...position])
    return blobDistance(moved.values) > NEAREST_BLOB / 2 ? moved : variant(from, LEAKS)
  }
  const found = place ? [blobFrom({ ...leaking, ...place })] : []
  // A blob that the first fit lacked may have misled it about which state decays.
  const turned = found
    .filter((each) => each.logLikelihood > plain.logLikelihood + clearGain.blob)
    .map(({ values }) => blobFrom({ ...values, mirrored: 1 - values.mirrored, decayRate: 0.03 }))
  const blobs = [...near, ...found, ...turned]

  const likeliest = minBy(blobs, (each) => -each.logLikelihood)
  // Heavy tails let some blob gain too, so where none does, the costly fit in the plane is spared.
  const mayHaveTails = !isPlane || likeliest.logLikelihood > plain.logLikelihood + clearGain.tails
  const tails = mayHaveTails ? variant({ ...start(plain.values), tailShare: 0.02 }, TAILS) : plain
  const hasBlob =
    likeliest.logLikelihood >
    Math.max(plain.logLikelihood + clearGain.blob, tails.logLikelihood + clearGain.tails)
  const hasTails = !hasBlob && tails.logLikelihood > plain.logLikelihood + clearGain.tails
  const best = hasBlob ? likeliest : hasTails ? tails : plain
  const withBlobAt = ([blobAlong, blobAcross]: Point): Variant =>
    variant(
      { ...start(best.values), leakMinus: 0.001, leakPlus: 0.03, blobAlong, blobAcross },
      hasTails ? [...LEAKS, ...TAILS] : LEAKS
    )
  return { best, hasBlob, hasTails, blobs, withBlobAt }
}
