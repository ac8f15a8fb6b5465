import type { Estimate } from '../../calibration/models/model'
import type { Point } from '../../calibration/robust'
import { dot } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { differenceInterval, normalInterval } from '../../numerics/intervals'
import { mapInterval, perState, type Interval, type Pair } from '../../values'
import type { Centres, Located } from './centres'
import type { Snapshot } from './snapshot'

// How far each figure of a readout moved between two runs. Nothing is judged here.

export interface Shift {
  size: Interval
  /** In standard errors. It is a standard normal number if the readout is steady. */
  z: number
}

export interface Geometry {
  /** The turn of the line from − to +, in radians. */
  turn: Shift
  /** The relative change of its length. */
  distance: Shift
  /** The move of its middle in I and Q, or in the one signal, relative to that length. */
  middle: Shift[]
  /** The same move seen from the signal's zero: as a turn, and as a relative change of size. */
  aboutZero: { turn: Shift; scale: Shift }
  /** The centres do not depend on decay or preparation. */
  isFitted: boolean
}

export interface Shifts {
  geometry: Geometry | null
  /** The relative change of √SNR, which is the separation in noise widths. */
  separation: Shift | null
  decay: Shift | null
  preparation: Pair<Shift | null>
  leakage: Pair<Shift | null>
  error: Shift
}

export type Observed = Snapshot & { centres: Centres }

function shiftBy(value: number, standardError: number): Shift {
  return { size: normalInterval(value, standardError), z: value / standardError || 0 }
}

export function standardErrorOf({ size: { low, high } }: Shift): number {
  return (high - low) / (2 * Z95)
}

/** Intervals are read on the scale of the square root, where the noise of a count does not depend on its size. */
export function shiftBetween(...both: [Interval | Estimate, Interval | Estimate]): Shift {
  const [before, after] = both.map((each) => mapInterval(each, (value) => Math.sqrt(Math.max(0, value))))
  const isRise = after.value > before.value
  const reaches = [before, after].map(({ value, low, high }, i) =>
    (both[i] as Estimate).undetermined ? high - low : isRise === (i === 0) ? high - value : value - low
  )
  return {
    size: differenceInterval(...both),
    z: (Z95 * (after.value - before.value)) / Math.hypot(...reaches) || 0
  }
}

function combined({ minus, plus }: Pair<Located>, ofMinus: number, ofPlus: number): Located {
  const scaled = ({ errors }: Located, by: number): Point[] => errors.map(([x, y]) => [by * x, by * y])
  return {
    point: [0, 1].map((i) => ofMinus * minus.point[i] + ofPlus * plus.point[i]) as Point,
    errors: [...scaled(minus, ofMinus), ...scaled(plus, ofPlus)]
  }
}

function errorAlong({ errors }: Located, direction: Point): number {
  return Math.hypot(...errors.map((error) => dot(error, direction)))
}

/** The turn and the relative change of length that take one vector to another. */
function polarShifts(both: Located[], isPlane: boolean): { turn: Shift; scale: Shift } {
  const [before, after] = both.map((vector) => {
    const [x, y] = vector.point
    const length = Math.hypot(x, y)
    const radial = errorAlong(vector, [x / length, y / length])
    // On a line the only turn is a change of sign.
    const across = isPlane ? errorAlong(vector, [-y / length, x / length]) : radial
    return { length, radial, angle: Math.atan2(y, x), angleError: across / length }
  })
  const turn = after.angle - before.angle
  return {
    turn: shiftBy(
      Math.atan2(Math.sin(turn), Math.cos(turn)),
      Math.hypot(before.angleError, after.angleError)
    ),
    scale: shiftBy(after.length / before.length - 1, Math.hypot(before.radial, after.radial) / before.length)
  }
}

function geometryOf(before: Observed, after: Observed): Geometry | null {
  const isFitted = Boolean(before.centres.fitted && after.centres.fitted)
  const both = [before, after].flatMap(({ centres }) => (isFitted ? centres.fitted : centres.seen) ?? [])
  if (both.length < 2) return null
  const isPlane = before.frame.dimensions === 2 && after.frame.dimensions === 2
  const gaps = both.map((centres) => combined(centres, -1, 1))
  const middles = both.map((centres) => combined(centres, 0.5, 0.5))
  const length = Math.hypot(...gaps[0].point)
  const [x, y] = gaps[0].point.map((each) => each / length)
  const directions: Point[] = [
    [x, y],
    [-y, x]
  ]
  const { turn, scale: distance } = polarShifts(gaps, isPlane)
  const middle = directions
    .slice(0, isPlane ? 2 : 1)
    .map((direction) =>
      shiftBy(
        (dot(middles[1].point, direction) - dot(middles[0].point, direction)) / length,
        Math.hypot(...middles.map((each) => errorAlong(each, direction))) / length
      )
    )
  return { turn, distance, middle, aboutZero: polarShifts(middles, isPlane), isFitted }
}

export function shiftsOf(before: Observed, after: Observed): Shifts {
  // The output of a trace filter has a scale and a shape of its own in each run.
  const isComparable = !before.isOfTraces
  const ofModel = (figure: (own: Snapshot) => Interval | null | undefined): Shift | null => {
    const [from, to] = [figure(before), figure(after)]
    return isComparable && before.model === after.model && from && to ? shiftBetween(from, to) : null
  }
  const snr = ofModel((own) => own.snr)
  const [from, to] = [before, after].map((own) => own.snr && mapInterval(own.snr, Math.sqrt))
  return {
    geometry: isComparable ? geometryOf(before, after) : null,
    separation: snr &&
      from &&
      to && { z: snr.z, size: mapInterval(differenceInterval(from, to), (each) => each / from.value) },
    decay: ofModel(({ decay }) => decay),
    preparation: perState((state) => ofModel(({ preparation }) => preparation[state])),
    leakage: perState((state) => ofModel(({ leakage }) => leakage?.[state])),
    error: shiftBetween(before.error, after.error)
  }
}
