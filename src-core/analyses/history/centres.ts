import { fromFrame, toU, toV, type Frame } from '../../calibration/frame'
import { axisInSignalUnits } from '../../calibration/models/signal-units'
import { PLANE_BINS } from '../../calibration/plane'
import type { Point } from '../../calibration/robust'
import { thresholdAxis } from '../../calibration/threshold-axis'
import { Z95 } from '../../numerics/elementary'
import { perState, STATES, type Pair, type State } from '../../values'
import type { Snapshot } from './snapshot'

/** A point in the signal's units. Each of its independent errors is a vector of one standard error. */
export interface Located {
  point: Point
  errors: Point[]
}

export interface Centres {
  /** From the shots alone. Decay pulls these toward each other. Null for IQ shots without labels. */
  seen: Pair<Located> | null
  /** Placed along the line between them by the decay model, where there is one. */
  fitted: Pair<Located> | null
}

interface Coordinate {
  value: number
  error: number
}

/** In noise widths. A Gaussian peak is located at 90% efficiency, and a blob 4 widths away has little pull. */
const KERNEL = 1.5
const MOST_STEPS = 50

/** A state's stored shots in standard coordinates: all of them on a grid, or else some as they are. */
function storedShots(
  { frame, plane, cloud }: Snapshot,
  state: State
): [u: number, v: number, count: number][] {
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const shot = (x: number, y: number, count: number): [number, number, number] => [
    uOf(x, y),
    vOf(x, y),
    count
  ]
  if (!plane) return cloud?.[state].x.map((x, i) => shot(x, cloud[state].y[i], 1)) ?? []
  const middle = ([from, to]: Point, bin: number): number => from + ((to - from) * (bin + 0.5)) / PLANE_BINS
  return plane.counts[STATES.indexOf(state)].flatMap((count, bin) =>
    count > 0
      ? [shot(middle(plane.x, bin % PLANE_BINS), middle(plane.y, Math.floor(bin / PLANE_BINS)), count)]
      : []
  )
}

/** The peak's centre by mean shift, with the sandwich errors of an M-estimate, which assume no shape. */
function peakInPlane(snapshot: Snapshot, state: State): Coordinate[] {
  const { frame, plane } = snapshot
  const shots = storedShots(snapshot, state)
  // A grid that is coarse beside the noise moves a centre by itself, and a kernel cannot be narrower than its cells.
  const cells = [frame.along, frame.across].map(([a, b]) =>
    plane ? Math.hypot(a * (plane.x[1] - plane.x[0]), b * (plane.y[1] - plane.y[0])) / PLANE_BINS : 0
  )
  const width = Math.max(KERNEL, ...cells)
  let [u, v] = [((state === 'plus' ? 1 : -1) * frame.separation) / 2, 0]
  for (let step = 0; ; step++) {
    let [total, du, dv, uu, vv, scatterU, scatterV] = [0, 0, 0, 0, 0, 0, 0]
    for (const shot of shots) {
      const a = shot[0] - u
      const b = shot[1] - v
      const kernel = Math.exp(-(a * a + b * b) / (2 * width * width))
      const weight = shot[2] * kernel
      total += weight
      du += weight * a
      dv += weight * b
      uu += weight * a * a
      vv += weight * b * b
      scatterU += weight * kernel * a * a
      scatterV += weight * kernel * b * b
    }
    u += du / total
    v += dv / total
    if (Math.hypot(du, dv) > 1e-4 * total && step < MOST_STEPS) continue
    const errorOf = (scatter: number, square: number, cell: number): number =>
      Math.hypot(
        Math.sqrt(scatter) / (total - square / width ** 2),
        // The first Fourier term of the error of rounding a peak of unit width to the grid.
        (cell / Math.PI) * Math.exp(-2 * (Math.PI / cell) ** 2)
      )
    return [
      { value: u, error: errorOf(scatterU, uu, cells[0]) },
      { value: v, error: errorOf(scatterV, vv, cells[1]) }
    ]
  }
}

function meanOnLine({ frame, threshold, moments, shots }: Snapshot, state: State): Coordinate[] {
  const { offset, scale, direction } = thresholdAxis(frame, threshold)
  const { mean, variance } = moments[state]
  return [
    { value: (direction[0] * (mean - offset)) / scale, error: Math.sqrt(variance / shots[state]) / scale },
    { value: 0, error: 0 }
  ]
}

function located(frame: Frame, [u, v]: Coordinate[]): Located {
  const centred: Frame = { ...frame, origin: [0, 0] }
  return {
    point: fromFrame(frame, u.value, v.value),
    errors: [fromFrame(centred, u.error, 0), fromFrame(centred, 0, v.error)]
  }
}

/** Where the two states lie. */
export function centresOf(snapshot: Snapshot): Centres {
  const { frame, peaks, isLabelled } = snapshot
  if (frame.dimensions === 2 && !isLabelled) return { seen: null, fitted: null }
  const seen = perState((state) => (frame.dimensions === 2 ? peakInPlane : meanOnLine)(snapshot, state))
  const { offset, scale } = axisInSignalUnits(frame)
  const { minus, plus } = perState((state) => {
    const peak = peaks[state]
    if (!peak) return null
    const reach = Math.max(peak.high - peak.value, peak.value - peak.low)
    const along = { value: (peak.value - offset) / scale, error: reach / Z95 / Math.abs(scale) }
    return located(frame, [along, seen[state][1]])
  })
  return {
    seen: isLabelled ? perState((state) => located(frame, seen[state])) : null,
    fitted: minus && plus && { minus, plus }
  }
}
