import { normalDensity } from '../../numerics/elementary'
import { normalCdf } from '../../numerics/special'
import type { Pair } from '../../values'
import type { Values } from '../models/likelihood'
import type { Points } from './grid'

/** Shots that decayed, at `z` noise widths along a path of this `length` from − to +. */
function bridge(z: number, length: number, rate: number): number {
  if (z < -7 || z > length + 7) return 0
  const slope = rate / length
  const between =
    z < length / 2
      ? normalCdf(z - slope) - normalCdf(z - slope - length)
      : normalCdf(length + slope - z) - normalCdf(slope - z)
  return slope * Math.exp(slope * (slope / 2 - z)) * between
}

/** − lies at (u, v). The gap and the leakage's distance are in noise widths, and its turn is from the line − to +. */
export function blobDensities(values: Values, { u, v, blur }: Points, isPlane: boolean): Pair<Float64Array> {
  const { gap, decayRate, tails, leakage, shear, u: u0, v: v0 } = values
  const sigma = Math.exp(values.lnSigma)
  const acrossSigma = isPlane ? sigma * Math.exp(values.lnAspect) : 1
  const [cos, sin] = [Math.cos(values.angle), Math.sin(values.angle)]
  const blurred = (width: number): number => Math.sqrt(width * width + blur / (sigma * acrossSigma))
  const [minusWidth, plusWidth] = [-0.5, 0.5].map((side) => blurred(Math.exp(side * values.lnRatio)))
  const [core, wide] = [blurred(1), blurred(values.tailWidth)]
  const leakAlong = gap + values.leakDistance * Math.cos(values.leakTurn)
  const leakAcross = values.leakDistance * Math.sin(values.leakTurn)
  const survival = Math.exp(-decayRate)
  const norm = 1 / (sigma * acrossSigma)
  const blob = (along: number, across: number, width: number): number => {
    const square = (along * along + across * across) / (width * width)
    if (square > 200) return 0
    return Math.exp(-square / 2) / (isPlane ? 2 * Math.PI * width * width : Math.sqrt(2 * Math.PI) * width)
  }
  const decayed = (along: number, across: number, width: number): number =>
    decayRate &&
    (bridge(along / width, gap / width, decayRate) / width) *
      (isPlane ? normalDensity(across / width) / width : 1)

  const [minus, plus] = [new Float64Array(u.length), new Float64Array(u.length)]
  for (let i = 0; i < u.length; i++) {
    const a = (u[i] - u0) / sigma
    const b = isPlane ? (v[i] - v0) / acrossSigma - shear * a : 0
    const along = a * cos + b * sin
    const across = b * cos - a * sin
    let givenMinus = blob(along, across, minusWidth)
    let givenPlus = survival * blob(along - gap, across, plusWidth) + decayed(along, across, core)
    if (tails) {
      givenMinus += tails * (blob(along, across, wide) - givenMinus)
      givenPlus +=
        tails * (survival * blob(along - gap, across, wide) + decayed(along, across, wide) - givenPlus)
    }
    if (leakage) givenPlus += leakage * (blob(along - leakAlong, across - leakAcross, plusWidth) - givenPlus)
    minus[i] = norm * givenMinus
    plus[i] = norm * givenPlus
  }
  return { minus, plus }
}
