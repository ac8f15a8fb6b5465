import type { Sample } from '../shots/sample'
import { linearSpace, minBy } from '../numerics/arrays'
import { minimise } from '../numerics/optimise'
import type { Threshold } from '../readout/threshold'
import type { BinnedShots } from './cells'
import { fromFrame, narrowestSpread, type Frame } from './frame'

/**
 * ε₋ + ε₊ of the cut u cos(tilt) + v sin(tilt) = offset, with the edge softened by a width that
 * shrinks as shots grow. The bare count is jagged, and its minimum generalises worse.
 */
function smoothedError({ space, totals }: BinnedShots, frame: Frame): (cut: number[]) => number {
  const { u, v, counts } = space
  const bandwidth = Math.max(Math.min(totals[0], totals[1]) ** -0.2, frame.dimensions === 2 ? 0.2 : 0.05)
  const sharpness = 1.8 / (bandwidth * narrowestSpread(frame))
  return ([offset, tilt = 0]) => {
    const cos = Math.cos(tilt)
    const sin = Math.sin(tilt)
    let wrongMinus = 0
    let wrongPlus = 0
    for (let i = 0; i < u.length; i++) {
      const z = (u[i] * cos + v[i] * sin - offset) * sharpness
      const minority = z > 30 || z < -30 ? 0 : 1 / (1 + Math.exp(Math.abs(z)))
      wrongMinus += counts[0][i] * (z > 0 ? 1 - minority : minority)
      wrongPlus += counts[1][i] * (z > 0 ? minority : 1 - minority)
    }
    return wrongMinus / totals[0] + wrongPlus / totals[1]
  }
}

function bestCut(shots: BinnedShots, frame: Frame): number[] {
  const error = smoothedError(shots, frame)
  const reach = frame.separation / 2 + 1
  // Nearest the middle first: where nothing overlaps, every cut ties and the first one stays.
  const offsets = linearSpace(-reach, reach, frame.dimensions === 1 ? 101 : 25).sort(
    (a, b) => Math.abs(a) - Math.abs(b)
  )
  const [offset] = minBy(
    offsets.map((each) => [each]),
    error
  )
  const step = 0.2 * narrowestSpread(frame)
  if (frame.dimensions === 1) return minimise(error, [offset], [step], 1e-3).point
  const start = minBy(
    [0, -0.3, 0.3, -0.6, 0.6].map((tilt) => [offset * Math.cos(tilt), tilt]),
    error
  )
  return minimise(error, start, [step, 0.1], 1e-2).point
}

/** A histogram can only be cut between bins. */
function edgeNear(value: number, { x, width }: Sample): number {
  if (!width) return value
  const edges = Array.from(x).flatMap((centre, i) => [centre - width[i] / 2, centre + width[i] / 2])
  return minBy(edges, (edge) => Math.abs(edge - value))
}

/** The cut, and in the IQ plane the angle, with the least single-shot error. No model enters. */
export function bestThreshold(shots: BinnedShots, frame: Frame, sample: Sample): Threshold {
  const [offset, tilt = 0] = bestCut(shots, frame)
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)]
  const [x, y] = fromFrame(frame, offset * cos, offset * sin)
  if (frame.counts || !sample.y) {
    return {
      angle: 0,
      value: frame.counts ? Math.max(0, Math.ceil(x)) : edgeNear(x, sample),
      plusAbove: frame.along[0] > 0
    }
  }
  const { along, across } = frame
  const angle = Math.atan2(cos * along[1] + sin * across[1], cos * along[0] + sin * across[0])
  return { angle, value: x * Math.cos(angle) + y * Math.sin(angle), plusAbove: true }
}
