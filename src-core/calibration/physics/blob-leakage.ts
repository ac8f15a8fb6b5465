import { dot } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { clampedInterval, normalInterval } from '../../numerics/intervals'
import type { LogDensities } from '../../readout/readout'
import { otherState, perState, type Interval, type Pair, type State } from '../../values'
import { standardErrors, type Values } from '../models/likelihood'
import { STATE_KEY } from '../models/signal-units'
import type { DecayVariants, Variant } from './decay-variants'
import type { Nodes } from './nodes'

/** Beyond this ratio of the peaks' widths, the noise depends on the signal, and a blob has no known shape. */
const MOST_UNEQUAL = 1.5
/** The log-likelihood that the mixture's many parameters gain by chance, on a line and in the plane. */
const MIXTURE_SLACK = [6, 25]

/** Whether the readout is Gaussian blobs of one width, as well as a mixture of any shape can tell. */
export function isMadeOfBlobs(
  { best }: DecayVariants,
  mixture: LogDensities,
  nodes: Nodes,
  dimensions: number
): boolean {
  const { u, v, entry, share, counts } = nodes
  const [densities, out] = [new Float64Array(counts.length), new Float64Array(2)]
  for (let node = 0; node < u.length; node++) {
    mixture(u[node], v[node], out)
    densities[entry[node]] += share[node] * Math.exp(out[0])
    densities[counts.length / 2 + entry[node]] += share[node] * Math.exp(out[1])
  }
  const logs = densities.map((density) => Math.log(density + 1e-300))
  const { sigmaMinus, sigmaPlus } = best.values
  return (
    Math.max(sigmaMinus / sigmaPlus, sigmaPlus / sigmaMinus) < MOST_UNEQUAL &&
    dot(logs, counts) < best.logLikelihood + MIXTURE_SLACK[dimensions - 1]
  )
}

function shareInBlob(values: Values, state: State): number {
  const [own, other] = [STATE_KEY[state], STATE_KEY[otherState(state)]]
  const wrong = values[`preparation${own}`]
  return (1 - wrong) * values[`leak${own}`] + wrong * values[`leak${other}`]
}

/** Each state's share of shots in a third blob. It is zero unless one is clear, and at most what any allowed fit gives. */
export function blobLeakage(
  { best, hasBlob }: DecayVariants,
  allowed: Variant[],
  shots: Pair<number>
): Pair<Interval> {
  const errors = allowed.map(({ problem, values }) => standardErrors(problem, values))
  return perState((state) => {
    const share = (values: Values): number => shareInBlob(values, state)
    const each = allowed.map(({ values }, i) => normalInterval(share(values), errors[i](share)))
    // A few far shots are taken for outliers, and may as well have leaked.
    const outliers = hasBlob ? 0 : best.values[`outliers${STATE_KEY[state]}`]
    return clampedInterval(
      {
        value: hasBlob ? share(best.values) : 0,
        low: hasBlob ? Math.min(...each.map(({ low }) => low)) : 0,
        high: Math.max(outliers, ...each.map(({ high }) => high)) + Z95 ** 2 / 2 / shots[state]
      },
      0,
      1
    )
  })
}

/** The mixture misses a blob that is near a peak and is not the prepared third state. One of doubtful shape only raises the bound. */
export function withBlob(
  ofMixture: Pair<Interval>,
  inBlob: Pair<Interval>,
  isSound: boolean
): Pair<Interval> {
  return perState((state) => {
    const [own, blob] = [ofMixture[state], inBlob[state]]
    const best = isSound && blob.value > own.value ? blob : own
    return { ...best, high: Math.max(own.high, blob.high) }
  })
}
