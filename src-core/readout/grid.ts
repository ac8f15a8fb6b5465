import { normalised } from '../numerics/arrays'
import { perState, type Pair } from '../values'
import type { Channel } from './channel'
import type { Readout } from './readout'
import { projection, readsPlus } from './threshold'

export interface GridNode {
  x: number
  y: number
  /** The length or area that the node stands for. */
  size: number
}

/** The midpoint rule on `nodes`. Each node's cell should lie on one side of the threshold. */
export function channelOnGrid(
  readout: Pick<Readout, 'logDensities' | 'threshold'>,
  nodes: GridNode[]
): Channel {
  const out = new Float64Array(2)
  const project = projection(readout.threshold)
  const llr: number[] = []
  const weights: Pair<number[]> = { minus: [], plus: [] }
  for (const { x, y, size } of nodes) {
    readout.logDensities(x, y, out)
    llr.push(out[1] - out[0])
    weights.minus.push(Math.exp(out[0]) * size)
    weights.plus.push(Math.exp(out[1]) * size)
  }
  const signal = nodes.map(({ x, y }) => project(x, y))
  const bit = signal.map((value) => Number(readsPlus(readout.threshold, value)))
  return perState((state) => ({ llr, weight: normalised(weights[state]), bit, signal }))
}

/** Equal cells from `from` to `to`, with one edge on `anchor`. */
export function lineGrid(from: number, to: number, size: number, anchor: number): GridNode[] {
  const nodes: GridNode[] = []
  for (let k = Math.floor((from - anchor) / size); anchor + k * size < to; k++) {
    nodes.push({ x: anchor + (k + 0.5) * size, y: 0, size })
  }
  return nodes
}
