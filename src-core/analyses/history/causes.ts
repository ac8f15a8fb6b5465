import { minBy } from '../../numerics/arrays'
import { normalInterval } from '../../numerics/intervals'
import { normalQuantile } from '../../numerics/special'
import { present } from '../../presentation/sheet'
import { STATES } from '../../values'
import type { Change } from './result'
import { standardErrorOf, type Geometry, type Shift, type Shifts } from './shifts'

/** The chance of any alarm in the whole history of a steady chip. Below 1 in 20, as the tests' far tails are approximate. */
export const FALSE_ALARMS = 0.02

/** In χ². An offset has one more free number than a rotation or a gain, and must earn it at the 95% level. */
const COST_OF_OFFSET = 3.84

/** Two runs of a qubit. `oldCut` compares the earlier cut's error in both. */
export type Contrast = Shifts & { oldCut: Shift | null }

function testsOf({ geometry, separation, decay, preparation, leakage, error, oldCut }: Contrast): Shift[] {
  return present([
    ...(geometry ? [geometry.turn, geometry.distance, ...geometry.middle] : []),
    ...[separation, decay, error, oldCut],
    ...STATES.flatMap((state) => [preparation[state], leakage[state]])
  ])
}

/** The |z| beyond which a shift is more than chance, by Holm's method over every test of these contrasts. */
export function criticalValue(contrasts: Contrast[]): number {
  const scores = contrasts.flatMap(testsOf).map(({ z }) => Math.abs(z))
  const limit = (rank: number): number => -normalQuantile(FALSE_ALARMS / 2 / (scores.length - rank))
  const firstKept = scores.sort((a, b) => b - a).findIndex((z, rank) => z <= limit(rank))
  return scores.length === 0 ? Infinity : limit(firstKept < 0 ? scores.length - 1 : firstKept)
}

function misfit(own: Shift, other: Shift): number {
  return (own.size.value - other.size.value) ** 2 / (standardErrorOf(own) ** 2 + standardErrorOf(other) ** 2)
}

/** Peaks far from the signal's zero show a small rotation or gain first as a move of both. */
function causeOfMove({ turn, distance, middle, aboutZero }: Geometry): Change {
  const size = normalInterval(
    Math.hypot(...middle.map((shift) => shift.size.value)),
    Math.max(...middle.map(standardErrorOf))
  )
  const candidates: [Change, chiSquare: number][] = [
    [{ cause: 'offset', size }, turn.z ** 2 + distance.z ** 2 + COST_OF_OFFSET],
    [
      { cause: 'rotation', size: aboutZero.turn.size },
      misfit(turn, aboutZero.turn) + distance.z ** 2 + aboutZero.scale.z ** 2
    ],
    [
      { cause: 'gain', size: aboutZero.scale.size },
      misfit(distance, aboutZero.scale) + turn.z ** 2 + aboutZero.turn.z ** 2
    ]
  ]
  return minBy(candidates, ([, chiSquare]) => (Number.isNaN(chiSquare) ? Infinity : chiSquare))[0]
}

/** A gain scales the distance and the noise alike. Whatever changes their ratio is a change of separation. */
function causesOfScale(distance: Shift | undefined, separation: Shift | null, critical: number): Change[] {
  const isApart = separation !== null && Math.abs(separation.z) > critical
  const apart: Change[] = isApart ? [{ cause: 'separation', size: separation.size }] : []
  if (!separation || !distance || Math.abs(distance.z) <= critical) return apart
  const ratio = 1 + separation.size.value
  const noise = (1 + distance.size.value) / ratio - 1
  // The separation's relative error holds both the distance's and the noise's, so it bounds the latter.
  const noiseError = (standardErrorOf(separation) * (1 + noise)) / ratio
  const evidence = (Math.sign(distance.z) * noise) / noiseError
  if (isApart)
    return evidence > critical
      ? [{ cause: 'gain', size: normalInterval(noise, noiseError) }, ...apart]
      : apart
  return [{ cause: evidence > Math.abs(separation.z) ? 'gain' : 'separation', size: distance.size }]
}

/** The causes that account for a contrast's significant shifts. There are some exactly if it has such a shift. */
export function changesOf(contrast: Contrast, critical: number): Change[] {
  const { geometry, separation, decay, error, oldCut } = contrast
  const isReal = (shift: Shift | null): shift is Shift => shift !== null && Math.abs(shift.z) > critical
  const ofQubit = present<Change>([
    isReal(decay) && { cause: 'decay', size: decay.size },
    ...(['preparation', 'leakage'] as const).flatMap((cause) =>
      STATES.map((state) => {
        const shift = contrast[cause][state]
        return isReal(shift) && { cause, state, size: shift.size }
      })
    )
  ])
  // Centres that no model placed move with the qubit's own faults.
  const placed = geometry?.isFitted || ofQubit.length === 0 ? geometry : null
  const ofSignal = present<Change>([
    geometry && isReal(geometry.turn) && { cause: 'rotation', size: geometry.turn.size },
    ...causesOfScale(placed?.distance, separation, critical)
  ])
  // Without an SNR to compare, nothing says why the peaks' distance changed.
  const isStretched = placed !== null && isReal(placed.distance)
  if (ofSignal.length === 0 && !isStretched && placed?.middle.some(isReal)) ofSignal.push(causeOfMove(placed))
  const named = [...ofSignal, ...ofQubit]
  const unexplained = [error, oldCut].find(isReal) ?? (isStretched ? error : null)
  return named.length === 0 && unexplained ? [{ cause: 'other', size: unexplained.size }] : named
}
