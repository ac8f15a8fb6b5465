import { normalDensity } from '../../numerics/elementary'
import type { LogDensities } from '../../readout/readout'
import type { Frame } from '../frame'
import { outlierDensity } from '../models/background'
import { decayFamily } from '../models/decay'
import type { Values } from '../models/likelihood'
import { tabulator, type Nodes, type Separable } from './nodes'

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
    along: (u, out) => out.fill(normalDensity((u - blobAlong) / noise) / noise),
    across: (v, out) => out.fill(across(v - blobAcross, (acrossMinus + acrossPlus) / 2, frame))
  }
}

const SHAPE = [
  'mirrored',
  ...decayFamily.parameters.map(({ key }) => key),
  'acrossMinus',
  'acrossPlus',
  'acrossMean',
  'acrossTilt'
]

/** Each part's density, the values that it depends on, and whether these values use it. */
const PARTS: {
  keys: string[]
  isUsed(values: Values): boolean
  of(values: Values, frame: Frame): Separable
}[] = [
  { keys: SHAPE, isUsed: () => true, of: (values, frame) => peaks(values, frame, 1) },
  {
    keys: [...SHAPE, 'tailWidth'],
    isUsed: ({ tailShare }) => tailShare > 0,
    of: (values, frame) => peaks(values, frame, values.tailWidth)
  },
  {
    keys: ['sigmaMinus', 'sigmaPlus', 'acrossMinus', 'acrossPlus', 'blobAlong', 'blobAcross'],
    isUsed: ({ leakMinus, leakPlus }) => leakMinus + leakPlus > 0,
    of: blob
  },
  {
    keys: [],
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

/** From a table for each part to the log-densities of the prepared states, a row a state. */
function mixed([core, wide, third, stray]: Float64Array[], values: Values): Float64Array {
  const { tailShare, leakMinus, leakPlus, preparationMinus, preparationPlus, outliersMinus, outliersPlus } =
    values
  const size = core.length / 2
  const logs = new Float64Array(core.length)
  for (let i = 0, at = 0; i < size; i++, at += 2) {
    const minus = (1 - leakMinus) * (core[at] + tailShare * (wide[at] - core[at])) + leakMinus * third[at]
    const plus =
      (1 - leakPlus) * (core[at + 1] + tailShare * (wide[at + 1] - core[at + 1])) + leakPlus * third[at]
    const gap = plus - minus
    logs[i] = Math.log(
      (1 - outliersMinus) * (minus + preparationMinus * gap) + outliersMinus * stray[at] + 1e-300
    )
    logs[size + i] = Math.log(
      (1 - outliersPlus) * (plus - preparationPlus * gap) + outliersPlus * stray[at] + 1e-300
    )
  }
  return logs
}

/** The log-probability of each entry of the nodes' counts. Parts that a step leaves alone are not computed again. */
export function extendedLogProbabilities(nodes: Nodes, frame: Frame): (values: Values) => Float64Array {
  const unused = new Float64Array(nodes.counts.length)
  const tabulated = tabulator(nodes)
  const tables = new Map<string, Float64Array>()
  return (values) => {
    if (tables.size > 60) tables.clear()
    const parts = PARTS.map((part, index) => {
      if (!part.isUsed(values)) return unused
      const nameOf = (keys: string[]): string => [index, ...keys.map((key) => values[key])].join()
      const name = nameOf(part.keys)
      const table =
        tables.get(name) ??
        tabulated(part.of(values, frame), nameOf(part.keys.filter((key) => !/across/i.test(key))))
      tables.set(name, table)
      return table
    })
    return mixed(parts, values)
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
    out.set(mixed(tables, values))
  }
}
