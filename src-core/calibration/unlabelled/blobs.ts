import { normalDensity } from '../../numerics/elementary'
import { coarsestStep, fromFrame, type Frame } from '../frame'
import { decayDensities, decayFamily } from '../models/decay'
import type { Values } from '../models/likelihood'
import type { Densities } from '../models/nodes'
import type { Grid } from './grid'
import { mainSplit, splitsOf, type Bounds, type Search } from './search'

// The decay family, along an axis that is itself unknown. − lies at (u, v), and `lnSigma`, `lnAspect` and `shear` give
// the noise's shape. In noise widths, + lies `gap` from − at `angle`, and leakage `leakDistance` from +, `leakTurn` off that line.

const PLAIN = {
  ...{ v: 0, angle: 0, lnAspect: 0, shear: 0, lnRatio: 0, decayRate: 0 },
  ...{ tails: 0, tailWidth: 3, leakage: 0, leakDistance: 4, leakTurn: 0 }
}

/** The change of (u, v) from − to +. */
function minusToPlus({ gap, angle, lnSigma, lnAspect, shear }: Values): [number, number] {
  const [a, b] = [gap * Math.cos(angle), gap * Math.sin(angle)]
  return [Math.exp(lnSigma) * a, Math.exp(lnSigma + lnAspect) * (b + shear * a)]
}

/** The family's parameters along the line from − to +. */
function valuesAt({ u, lnSigma, lnRatio, gap, decayRate }: Values): Values {
  const [sigmaMinus, sigmaPlus] = [-0.5, 0.5].map((side) => Math.exp(lnSigma + side * lnRatio))
  return {
    meanMinus: u,
    meanPlus: u + gap * Math.exp(lnSigma),
    sigmaMinus,
    sigmaPlus,
    decayRate,
    mirrored: 0
  }
}

function blobDensities(coordinates: Values, blur: number, isPlane: boolean): Densities {
  const { gap, decayRate, tails, leakage, leakDistance, leakTurn, shear, u: u0, v: v0 } = coordinates
  const sigma = Math.exp(coordinates.lnSigma)
  const acrossSigma = isPlane ? sigma * Math.exp(coordinates.lnAspect) : 1
  const [cos, sin] = [Math.cos(coordinates.angle), Math.sin(coordinates.angle)]
  const blurred = (width: number): number => Math.sqrt(width * width + blur / (sigma * acrossSigma))
  const [minusWidth, plusWidth] = [-0.5, 0.5].map((side) => blurred(Math.exp(side * coordinates.lnRatio)))
  const wide = blurred(coordinates.tailWidth)
  const [inCore, inTails] = [
    [minusWidth, plusWidth],
    [wide, wide]
  ].map(([sigmaMinus, sigmaPlus]) =>
    decayDensities({ meanMinus: 0, meanPlus: gap, sigmaMinus, sigmaPlus, decayRate, mirrored: 0 })
  )
  const [leakAlong, leakAcross] = [gap + leakDistance * Math.cos(leakTurn), leakDistance * Math.sin(leakTurn)]
  const aside = (across: number, width: number): number =>
    isPlane ? normalDensity(across / width) / width : 1
  return (u, out, v) => {
    const a = (u - u0) / sigma
    const b = isPlane ? (v - v0) / acrossSigma - shear * a : 0
    const along = a * cos + b * sin
    const across = b * cos - a * sin
    inCore(along, out)
    let minus = out[0] * aside(across, minusWidth)
    let plus = out[1] * aside(across, plusWidth)
    if (tails) {
      inTails(along, out)
      const factor = aside(across, wide)
      minus += tails * (out[0] * factor - minus)
      plus += tails * (out[1] * factor - plus)
    }
    if (leakage) {
      const leaked = normalDensity((along - leakAlong) / plusWidth) / plusWidth
      plus += leakage * (leaked * aside(across - leakAcross, plusWidth) - plus)
    }
    out[0] = minus / (sigma * acrossSigma)
    out[1] = plus / (sigma * acrossSigma)
  }
}

/** Positive when + has crossed to the other side of − along I, or along Q if that is where the peaks differ. */
function wrongSide(values: Values, frame: Frame): number {
  const centred: Frame = { ...frame, origin: [0, 0] }
  const named = fromFrame(centred, 1, 0)
  const axis = Math.abs(named[0]) >= 0.1 * Math.abs(named[1]) ? 0 : 1
  return Math.max(
    0,
    (-Math.sign(named[axis]) * fromFrame(centred, ...minusToPlus(values))[axis]) / Math.hypot(...named)
  )
}

/** Starts in which the larger peak holds both states, and the smaller one is leakage. */
function withinOnePeak(simpler: Values, isPlane: boolean): Values[] {
  const { plusShare, gap, lnSigma } = simpler
  const isAbove = plusShare < 0.5
  const leakage = 2 * Math.min(plusShare, 1 - plusShare)
  if (leakage > 0.3 || !(isAbove || isPlane)) return []
  const [du, dv] = isAbove ? [0, 0] : minusToPlus(simpler)
  return (isPlane ? [0, -0.9, 0.9, -1.6, 1.6] : [0]).map((angle) => ({
    ...simpler,
    ...{ angle, leakage, gap: 1.8, plusShare: 0.5, lnRatio: 0, decayRate: 0.02, lnSigma: lnSigma - 0.2 },
    u: simpler.u + du - 0.7 * Math.cos(angle),
    v: simpler.v + dv - 0.7 * Math.sin(angle),
    leakDistance: gap,
    leakTurn: (isAbove ? 0 : Math.sign(angle) * Math.PI) - angle
  }))
}

/** Two Gaussian blobs, which may differ in width, have heavy tails, and lose shots of + to decay and to leakage. */
export function blobSearch(grid: Grid, frame: Frame): Search {
  const isPlane = frame.dimensions === 2
  const inPlane = (bounds: Bounds): Bounds => (isPlane ? bounds : {})
  const equal: Bounds = {
    u: frame.range,
    gap: [0.05, 1e4],
    lnSigma: [Math.log(Math.max(coarsestStep(frame) / 3, 0.02)), 2],
    ...inPlane({ v: [-5, 5], angle: [-3, 3], lnAspect: [-2, 2], shear: [-2, 2] })
  }
  const unequal: Bounds = { lnRatio: [-5, 5] }
  const decaying: Bounds = { decayRate: [0, 1] }
  const impure: Bounds = {
    ...{ tails: [0, 0.15], tailWidth: [2, 5], leakage: [0, 0.1], leakDistance: [2, 12] },
    ...inPlane({ leakTurn: [-2, 2] })
  }
  return {
    variants: [
      { model: 'gaussian', bounds: equal },
      { model: 'gaussian', bounds: { ...equal, ...unequal } },
      { model: 'decay', bounds: { ...equal, ...decaying } },
      { model: 'decay', bounds: { ...equal, ...unequal, ...decaying } },
      {
        model: 'mixture',
        bounds: { ...equal, ...unequal, ...decaying, ...impure },
        startsFrom: (simpler) =>
          (isPlane ? [0, -1.5, 1.5] : [0, 0]).map((leakTurn, i) => ({
            ...simpler,
            ...{
              leakTurn,
              leakage: 0.02,
              leakDistance: isPlane ? 3.5 : 2.5 + 2.5 * i,
              tails: 0.01,
              lnRatio: 0
            }
          })),
        farFetched: (simpler) => withinOnePeak(simpler, isPlane)
      }
    ],
    starts: [mainSplit(frame), ...splitsOf(grid, [0.06, 0.5, 0.94])].map(({ plusShare, mean, sigma }) => {
      const noise =
        plusShare < 0.5 ? sigma.minus : plusShare > 0.5 ? sigma.plus : Math.sqrt(sigma.minus * sigma.plus)
      return {
        ...PLAIN,
        plusShare,
        u: mean.minus,
        gap: (mean.plus - mean.minus) / noise,
        lnSigma: Math.log(noise)
      }
    }),
    densitiesAt: (coordinates, blur) => blobDensities(coordinates, blur, isPlane),
    // Leakage is no larger than the − peak, or it could stand in for + and leave − with nothing.
    restraints: (values) => [
      values.lnRatio / 0.7,
      200 * Math.max(0, (1 + values.leakage) * values.plusShare - 1),
      isPlane ? 1000 * wrongSide(values, frame) : 0
    ],
    figures: { family: decayFamily, valuesAt, reportedAt: (at) => ({ meanPlus: at.u + minusToPlus(at)[0] }) }
  }
}
