import { dot } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { clampedInterval, normalInterval } from '../../numerics/intervals'
import type { LogDensities } from '../../readout/readout'
import { PHYSICAL_RIVALS } from '../../tuned-factors'
import { otherState, perState, type Interval, type Pair, type State } from '../../values'
import { thinned, valuesOf, type Sample } from '../../shots/sample'
import { SHOTS_FOR_FRAME, toU, toV, type Frame } from '../frame'
import { mainBlob } from '../robust'
import { standardErrors, zeroed, type Values } from '../models/likelihood'
import { inCells, type Nodes } from '../models/nodes'
import { STATE_KEY } from '../models/signal-units'
import type { DecayVariants, Variant } from './decay-variants'

/** Beyond this ratio of the peaks' widths, the noise depends on the signal, and a blob has no known shape. */
const MOST_UNEQUAL = 1.5

/** Whether the readout is Gaussian blobs of one width, as well as a mixture of any shape can tell. */
export function isMadeOfBlobs(
  { best }: DecayVariants,
  mixture: LogDensities,
  nodes: Nodes,
  dimensions: number
): boolean {
  const { size, counts } = nodes
  const densities = inCells(nodes, (u, out, v) => {
    mixture(u, v, out)
    out[0] = Math.exp(out[0])
    out[1] = Math.exp(out[1])
  })
  const logs = counts.map((_, i) => Math.log(densities[2 * (i % size) + Math.floor(i / size)] + 1e-300))
  const { sigmaMinus, sigmaPlus } = best.values
  return (
    Math.max(sigmaMinus / sigmaPlus, sigmaPlus / sigmaMinus) < MOST_UNEQUAL &&
    dot(logs, counts) < best.logLikelihood + PHYSICAL_RIVALS.mixtureGain[dimensions - 1]
  )
}

function shareInBlob(values: Values, state: State): number {
  const [own, other] = [STATE_KEY[state], STATE_KEY[otherState(state)]]
  const wrong = values[`preparation${own}`]
  return (1 - wrong) * values[`leak${own}`] + wrong * values[`leak${other}`]
}

function sharesInBlob({ problem, values }: Variant): Pair<Interval> {
  const errorOf = standardErrors(problem, values)
  return perState((state) => {
    const share = (own: Values): number => shareInBlob(own, state)
    const { value, low, high } = normalInterval(share(values), errorOf(share))
    // That wrongly prepared shots leak like the other state's is only assumed.
    const assumed = share(zeroed(values, [`leak${STATE_KEY[state]}`]))
    return { value, low: assumed > value / 2 ? 0 : low, high }
  })
}

/** Each state's share of shots in a third blob. It is zero unless one is clear, and at most what any allowed fit gives. */
export function blobLeakage(
  { best, hasBlob }: DecayVariants,
  allowed: Variant[],
  shots: Pair<number>
): Pair<Interval> {
  const shares = allowed.map(sharesInBlob)
  return perState((state) => {
    const each = shares.map((own) => own[state])
    // A few far shots are taken for outliers, and may as well have leaked.
    const outliers = hasBlob ? 0 : best.values[`outliers${STATE_KEY[state]}`]
    return clampedInterval(
      {
        value: hasBlob ? shareInBlob(best.values, state) : 0,
        low: hasBlob ? Math.min(...each.map(({ low }) => low)) : 0,
        high: Math.max(outliers, ...each.map(({ high }) => high)) + Z95 ** 2 / 2 / shots[state]
      },
      0,
      1
    )
  })
}

/** The shares in a blob where the third prepared state has its peak. Unlike a count there, they allow for decay and overlap. */
export function thirdStateLeakage(
  { withBlobAt }: DecayVariants,
  third: Sample,
  frame: Frame
): Pair<Interval> {
  const some = thinned(third, SHOTS_FOR_FRAME)
  const [x, y] = [toU(frame), toV(frame)].map((along) => valuesOf(some, along))
  const shares = sharesInBlob(
    withBlobAt(mainBlob({ ...some, x, y: frame.dimensions === 2 ? y : null }, 0.1).centre)
  )
  return perState((state) => clampedInterval(shares[state], 0, 1))
}

/**
 * Joins the mixture's leakage with what Gaussian blobs give, at the third state's place and wherever one is clear.
 * Blobs that do not describe the readout only widen the interval.
 */
export function joinedLeakage(
  ofMixture: Pair<Interval>,
  { atThird, clear }: Record<'atThird' | 'clear', Pair<Interval> | null>,
  areSound: boolean
): Pair<Interval> {
  return perState((state) => {
    const [own, third, blob] = [ofMixture[state], atThird?.[state], clear?.[state]]
    const high = Math.max(own.high, third?.high ?? 0, blob?.high ?? 0)
    if (areSound && third) return { ...(blob && blob.value > third.high ? blob : third), high }
    const low = Math.min(own.low, Math.max(third?.low ?? own.low, blob?.low ?? 0))
    return { value: own.value, low, high }
  })
}
