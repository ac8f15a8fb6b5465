import { shotCount, thinned, valuesOf, type Sample } from '../../shots/sample'
import { clamp, dot, sum } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import type { LogDensities } from '../../readout/readout'
import { perState, type Interval, type Pair } from '../../values'
import type { Fit } from '../cross-validation'
import { toU, toV, type Frame } from '../frame'
import { componentLogDensities } from '../models/components'
import type { Component } from '../models/model'

const APART = 3
const CLEAR_BLOB = 0.002
const WIDEST_BLOB = 2
/** How many times denser one thing must be than another to stand out. */
const CONTRAST = 4

function nearerSpread(u: number, { spread }: Frame): number {
  return Math.max(1, u > 0 ? spread.plus : spread.minus)
}

/** In noise widths, from the two states and the path of decay between them. */
function distanceFromPath(u: number, v: number, frame: Frame): number {
  const half = frame.separation / 2
  return Math.hypot((u - clamp(u, -half, half)) / nearerSpread(u, frame), v)
}

function isCompactAndApart({ centre: [u, v], covariance: [uu, uv, vv] }: Component, frame: Frame): boolean {
  const variance = frame.dimensions === 2 ? Math.sqrt(Math.max(0, uu * vv - uv * uv)) : uu
  return distanceFromPath(u, v, frame) > APART && Math.sqrt(variance) < WIDEST_BLOB * nearerSpread(u, frame)
}

/** Heavy tails and curved blobs look the same from the other state, or from across the axis. Leakage does not. */
function isOneSided({ centre: [u, v], weight }: Component, logDensities: LogDensities): boolean {
  const own = Number(weight.plus > weight.minus)
  const out = new Float64Array(2)
  const at = (u: number, v: number, row: number): number => (logDensities(u, v, out), out[row])
  const mirrored = Math.max(at(-u, -v, 1 - own), Math.abs(v) > APART ? at(u, -v, own) : -Infinity)
  return at(u, v, own) - mirrored > Math.log(CONTRAST)
}

function belongsToThird({ centre: [u, v], weight, thirdWeight = 0 }: Component, frame: Frame): boolean {
  const fromNearerState = Math.hypot((Math.abs(u) - frame.separation / 2) / nearerSpread(u, frame), v)
  return thirdWeight > CONTRAST * Math.max(weight.minus, weight.plus) && fromNearerState > APART / 2
}

/** The upper 95% bound on a fraction of the shots, where `timesAt` weights each by its distance from the path of decay. */
function upperBound(all: Sample, frame: Frame, timesAt: (distance: number) => number): number {
  const sample = thinned(all, 50_000)
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const counted = valuesOf(sample, (x, y) => timesAt(distanceFromPath(uOf(x, y), vOf(x, y), frame)))
  const shots = shotCount(sample)
  return binomialInterval(Math.min(shots, sample.weight ? dot(counted, sample.weight) : sum(counted)), shots)
    .high
}

/** Leakage too rare to get a component of its own is still among the far shots, so they bound it. */
function isFar(distance: number): number {
  return Number(distance > APART + 0.5)
}

/** A blob near the cut has up to half its shots inside it, so each shot just outside stands for two. */
function withMirrored(distance: number): number {
  return distance < APART ? 0 : distance < APART + 1.5 ? 2 : 1
}

/**
 * The mixture's weight where a third prepared state lies, or in compact blobs of the IQ plane away from both states.
 * It serves readouts whose blobs are not Gaussian. On a line, a long tail would pass for such a blob.
 */
export function leakageOf({ models, samples, frame }: Fit, shots: Pair<number>): Pair<Interval> | null {
  const mixture = models.find(({ model }) => model === 'mixture')?.parameters
  if (mixture?.form !== 'components') return null
  const logDensities = componentLogDensities(mixture, frame)
  const blobs = mixture.components.filter(
    (each) =>
      belongsToThird(each, frame) ||
      (frame.dimensions === 2 && isCompactAndApart(each, frame) && isOneSided(each, logDensities))
  )
  const found = perState((state) =>
    binomialInterval(shots[state] * sum(blobs.map(({ weight }) => weight[state])), shots[state])
  )
  const hasThirdState = mixture.components.some(({ thirdWeight }) => thirdWeight !== undefined)
  if (!hasThirdState && Math.max(found.minus.value, found.plus.value) < CLEAR_BLOB) return null
  return perState((state) => {
    const most = upperBound(samples[state], frame, found[state].value > CLEAR_BLOB ? withMirrored : isFar)
    return { ...found[state], high: Math.max(found[state].high, most) }
  })
}
