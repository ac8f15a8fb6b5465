import { normalDensity } from '../../numerics/elementary'
import { Recent } from '../../numerics/recent'
import type { LogDensities } from '../../readout/readout'
import type { Frame } from '../frame'
import { outlierDensity } from '../models/background'
import { decayFamily } from '../models/decay'
import type { LikelihoodProblem, Values } from '../models/likelihood'
import type { Nodes } from '../models/nodes'
import { tabulator, type Separable } from './separable'

// The decay model with what it leaves out: a third blob, and a share of shots with wider noise. It covers the whole IQ
// plane, where a blob off the axis cannot pass for decay or for a wider peak.

function across(v: number, sigma: number, { dimensions }: Frame): number {
  return dimensions === 2 ? normalDensity(v / sigma) / sigma : 1
}

export function noiseOf({ sigmaMinus, sigmaPlus }: Values): number {
  return Math.hypot(sigmaMinus, sigmaPlus) / Math.SQRT2
}

function peaks(values: Values, frame: Frame, widening: number): Separable {
  const { sigmaMinus, sigmaPlus, acrossMinus, acrossPlus, acrossMean, acrossTilt } = values
  return {
    along: decayFamily.densities(
      { ...values, sigmaMinus: widening * sigmaMinus, sigmaPlus: widening * sigmaPlus },
      frame
    ),
    across(v, out) {
      out[0] = across(v - acrossMean + acrossTilt, widening * acrossMinus, frame)
      out[1] = across(v - acrossMean - acrossTilt, widening * acrossPlus, frame)
    }
  }
}

/** The amplifier's noise is the same for every level, so a third blob is as wide as the two states. */
function blob(values: Values, frame: Frame): Separable {
  const { blobAlong, blobAcross, acrossMinus, acrossPlus } = values
  const noise = noiseOf(values)
  return {
    along: (u, out) => void (out[0] = out[1] = normalDensity((u - blobAlong) / noise) / noise),
    across: (v, out) => void (out[0] = out[1] = across(v - blobAcross, (acrossMinus + acrossPlus) / 2, frame))
  }
}

const ALONG = ['mirrored', ...decayFamily.parameters.map(({ key }) => key)]
const ACROSS = ['acrossMinus', 'acrossPlus', 'acrossMean', 'acrossTilt']

/** Each part's density, the values that its two factors depend on, and whether these values use it. */
const PARTS: {
  along: string[]
  across: string[]
  isUsed(values: Values): boolean
  of(values: Values, frame: Frame): Separable
}[] = [
  { along: ALONG, across: ACROSS, isUsed: () => true, of: (values, frame) => peaks(values, frame, 1) },
  {
    along: [...ALONG, 'tailWidth'],
    across: [...ACROSS, 'tailWidth'],
    isUsed: ({ tailShare }) => tailShare > 0,
    of: (values, frame) => peaks(values, frame, values.tailWidth)
  },
  {
    along: ['sigmaMinus', 'sigmaPlus', 'blobAlong'],
    across: ['acrossMinus', 'acrossPlus', 'blobAcross'],
    isUsed: ({ leakMinus, leakPlus }) => leakMinus + leakPlus > 0,
    of: blob
  },
  {
    along: [],
    across: [],
    isUsed: () => true,
    of(_, frame) {
      const stray = outlierDensity(frame)
      return {
        along: (u, out) => out.fill(stray(u, 0)),
        across: (v, out) => out.fill(stray(0, v) / stray(0, 0))
      }
    }
  }
]

/** Adds up the parts' tables. The result has the densities of shots prepared in −, and then those of +. */
function mix(parts: Float64Array[], values: Values, into: Float64Array): void {
  const core = parts[0]
  const wide = parts[1]
  const third = parts[2]
  const stray = parts[3]
  const tailShare = +values.tailShare
  const leakMinus = +values.leakMinus
  const leakPlus = +values.leakPlus
  const preparationMinus = +values.preparationMinus
  const preparationPlus = +values.preparationPlus
  const outliersMinus = +values.outliersMinus
  const outliersPlus = +values.outliersPlus
  const size = core.length >> 1
  for (let i = 0, at = 0; i < size; i++, at += 2) {
    let minus = core[at]
    let plus = core[at + 1]
    if (tailShare > 0) {
      minus += tailShare * (wide[at] - minus)
      plus += tailShare * (wide[at + 1] - plus)
    }
    minus += leakMinus * (third[at] - minus)
    plus += leakPlus * (third[at] - plus)
    const gap = plus - minus
    into[i] = (1 - outliersMinus) * (minus + preparationMinus * gap) + outliersMinus * stray[at] + 1e-300
    into[size + i] = (1 - outliersPlus) * (plus - preparationPlus * gap) + outliersPlus * stray[at] + 1e-300
  }
}

function numbersOf(part: number, keys: string[], values: Values): number[] {
  const numbers = [part]
  for (const key of keys) numbers.push(values[key])
  return numbers
}

/** The probability of each entry of the nodes' counts. Parts that a step leaves alone are not computed again. */
export function extendedProbabilities(nodes: Nodes, frame: Frame): LikelihoodProblem['probabilities'] {
  const unused = new Float64Array(nodes.counts.length)
  const tabulated = tabulator(nodes)
  const tables = PARTS.map(() => new Recent<Float64Array>(20))
  return (values, into) => {
    const parts = PARTS.map((part, index) => {
      if (!part.isUsed(values)) return unused
      const [along, across] = [numbersOf(index, part.along, values), numbersOf(index, part.across, values)]
      return tables[index].of(along.concat(across), (spare) =>
        tabulated(part.of(values, frame), along, across, spare)
      )
    })
    mix(parts, values, into)
  }
}

export function extendedLogDensities(values: Values, frame: Frame): LogDensities {
  const parts = PARTS.map((part) => (part.isUsed(values) ? part.of(values, frame) : null))
  const tables = parts.map(() => new Float64Array(2))
  return (u, v, out) => {
    parts.forEach((part, index) => {
      if (!part) return
      part.along(u, tables[index])
      part.across(v, out)
      tables[index][0] *= out[0]
      tables[index][1] *= out[1]
    })
    mix(tables, values, out)
    out[0] = Math.log(out[0])
    out[1] = Math.log(out[1])
  }
}
