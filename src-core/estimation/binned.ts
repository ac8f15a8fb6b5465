import { calibratedReadout } from '../calibration/calibrated-readout'
import type { Calibration } from '../calibration/calibration'
import { isDiscrete, narrowestSpread, toU } from '../calibration/frame'
import { binCentres, pool } from '../numerics/bins'
import type { Sample } from '../shots/sample'
import { clamp, countAtOrBelow, dot, linearSpace, normalised, sum, times } from '../numerics/arrays'
import type { LogDensities } from '../readout/readout'
import { perState, type Pair } from '../values'
import { contrastOf, softDecodedEstimate } from './estimators'

interface Piece {
  centre: number
  width: number
}

/**
 * How many times larger the variance of a mean of `values` is at this s when only each shot's bin is known. `scores` is
 * ∂ ln P(O|s)/∂s. Both have an entry for each piece.
 */
export type VarianceInflation = (s: number, scores: Float64Array, values: Float64Array) => number

export interface ResolvedHistogram {
  /** The LLR of landing in each bin. */
  llr: Float64Array
  /** Each bin's count shared among narrow pieces, as the fitted mixture places it. */
  fine: Sample
  inflation: VarianceInflation
}

const PIECES_PER_SIGMA = 8
const MOST_PIECES = 256
/** Beyond this, the bins say next to nothing and the interval is the whole range anyway. */
const MOST_INFLATION = 1e6

/** Cuts a bin into pieces across which the densities barely change and the threshold does not run. */
function piecesOf({ frame, threshold }: Calibration, centre: number, width: number): Piece[] {
  const [from, to] = [centre - width / 2, centre + width / 2]
  const inFrame = width * Math.abs(frame.along[0])
  const wholeNumbers = Math.ceil(to) - Math.ceil(from)
  if (frame.counts && wholeNumbers >= 1 && wholeNumbers <= MOST_PIECES)
    return times(wholeNumbers, (i) => ({ centre: Math.ceil(from) + i, width: 1 }))
  if (isDiscrete(frame) && inFrame < 1.5 * frame.step) return [{ centre, width }]
  const count = clamp(Math.ceil((PIECES_PER_SIGMA * inFrame) / narrowestSpread(frame)), 1, MOST_PIECES)
  const edges = linearSpace(from, to, count + 1)
  if (Math.abs(threshold.value - centre) < width / 2 && !edges.includes(threshold.value))
    edges.push(threshold.value)
  edges.sort((a, b) => a - b)
  return binCentres(edges).map((middle, i) => ({ centre: middle, width: edges[i + 1] - edges[i] }))
}

/** Each state's probability in each piece, over a factor `scale` that keeps a far bin's from vanishing. */
function massesIn(pieces: Piece[], logDensities: LogDensities): Pair<number[]> & { scale: number } {
  const logs = pieces.map(({ centre }) => {
    const out = new Float64Array(2)
    logDensities(centre, 0, out)
    return out.map((log) => Math.max(log, -1e4))
  })
  const largest = Math.max(...logs.map((log) => Math.max(log[0], log[1])))
  const masses = perState((_, row) =>
    logs.map((log, i) => Math.exp(Math.max(log[row] - largest, -100)) * pieces[i].width)
  )
  return { ...masses, scale: Math.exp(largest) }
}

function covariance(a: ArrayLike<number>, b: ArrayLike<number>, weights: number[]): number {
  const [meanA, meanB] = [dot(a, weights), dot(b, weights)]
  return sum(weights.map((weight, i) => weight * (a[i] - meanA) * (b[i] - meanB)))
}

/** A bin's count is divided among its pieces by the estimate of s, so the error of that estimate enters every mean too. */
function varianceInflation(bins: number[], { minus, plus }: Pair<number[]>): VarianceInflation {
  return (s, scores, values) => {
    const ofPieces = normalised(minus.map((mass, i) => (1 - s) * mass + (1 + s) * plus[i]))
    const variance = covariance(values, values, ofPieces)
    if (!(variance > 1e-12 * (variance + dot(values, ofPieces) ** 2))) return 1
    const { weights, means } = pool(bins.length, (piece) => bins[piece], ofPieces)
    const [binValues, binScores] = [means(values), means(scores)]
    const withinBins = covariance(values, scores, ofPieces) - covariance(binValues, binScores, weights)
    const slope = withinBins / covariance(binScores, binScores, weights)
    const influence = binValues.map((mean, i) => mean + slope * binScores[i])
    return Math.min(covariance(influence, influence, weights) / variance || MOST_INFLATION, MOST_INFLATION)
  }
}

/** Integrates the densities over each bin. Putting its shots at its centre would move the threshold and exaggerate the LLR. */
export function resolveHistogram(
  calibration: Calibration,
  centres: Float64Array,
  widths: Float64Array,
  counts: Float64Array
): ResolvedHistogram {
  const { logDensities } = calibratedReadout(calibration)
  const pieces = Array.from(centres, (centre, bin) => piecesOf(calibration, centre, widths[bin]))
  const masses = pieces.map((each) => massesIn(each, logDensities))
  const llr = Float64Array.from(masses, ({ minus, plus }) => Math.log(sum(plus) / sum(minus)))
  const s = softDecodedEstimate(llr.map(contrastOf), counts)
  const weight = masses.flatMap(({ minus, plus }, bin) =>
    normalised(minus.map((mass, i) => (1 - s) * mass + (1 + s) * plus[i])).map(
      (fraction) => fraction * counts[bin]
    )
  )
  const all = pieces.flat()
  return {
    llr,
    inflation: varianceInflation(
      pieces.flatMap((own, bin) => own.map(() => bin)),
      perState((state) => masses.flatMap((own) => own[state].map((mass) => mass * own.scale)))
    ),
    fine: {
      x: Float64Array.from(all, ({ centre }) => centre),
      y: null,
      weight: Float64Array.from(weight),
      width: Float64Array.from(all, ({ width }) => width)
    }
  }
}

/**
 * A calibration from a histogram has all its held-out shots at the centres of its bins, so an experiment's
 * shots must go there too before they are compared. This moves one; it is null for any other calibration.
 */
export function toCalibrationCentre({
  frame,
  histogram: { edges },
  scores
}: Calibration): ((x: number) => number) | null {
  if (frame.dimensions === 2 || frame.along[1] !== 0 || isDiscrete(frame)) return null
  const centreOf = (x: number): number => {
    const above = countAtOrBelow(edges, x)
    return above > 0 && above < edges.length ? (edges[above - 1] + edges[above]) / 2 : x
  }
  const { signal, weight } = scores.minus
  const centres = binCentres(edges).map((centre) => toU(frame)(centre, 0))
  const onCentres = weight.filter((_, i) => centres.some((centre) => Math.abs(centre - signal[i]) < 1e-9))
  return sum(onCentres) > 0.2 * sum(weight) ? centreOf : null
}
