import { indexSampler } from '../numerics/random'
import { channelOnGrid, lineGrid, type GridNode } from '../readout/grid'
import type { Readout } from '../readout/readout'
import { perState, type Pair, type ShotFunction } from '../values'
import { blendedLogDensities } from './blend'
import { bulkLlr } from './bulk-llr'
import type { Calibration } from './calibration'
import { fromFrame, isDiscrete, jacobian, narrowestSpread, toU, toV } from './frame'
import { thresholdAxis } from './threshold-axis'

/** Nodes in the signal's own units, in strips that lie wholly on one side of the threshold. */
export function gridNodes({ frame, threshold, histogram }: Calibration, perSigma: number): GridNode[] {
  const axis = thresholdAxis(frame, threshold)
  const [from, to] = axis.range
  const strips = isDiscrete(frame)
    ? lineGrid(
        frame.counts ? Math.max(from, -0.5) : from,
        to,
        frame.counts ? 1 : frame.step * axis.scale,
        histogram.edges[0]
      )
    : lineGrid(
        from,
        to,
        Math.max((axis.scale * narrowestSpread(frame)) / perSigma, (to - from) / (100 * perSigma)),
        threshold.value
      )
  return strips.flatMap((strip) =>
    axis.across(strip.x).map(([u, v]) => {
      const [x, y] = fromFrame(frame, u, v)
      return {
        x: frame.counts ? Math.round(x) : x,
        y,
        size: ((strip.size / axis.scale) * axis.acrossStep) / jacobian(frame)
      }
    })
  )
}

/** A calibration's fitted densities as a `Readout`, so that every result of the paper applies to it. */
export function calibratedReadout(calibration: Calibration): Readout {
  const { frame, members, threshold, signal } = calibration
  const standard = blendedLogDensities(members, frame)
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const logJacobian = Math.log(jacobian(frame))
  const nodes = (): GridNode[] => gridNodes(calibration, frame.dimensions === 2 ? 12 : 60)
  let drawing: { nodes: GridNode[]; draw: Pair<ReturnType<typeof indexSampler>> } | undefined

  const readout: Readout = {
    dimensions: signal.names.length === 2 ? 2 : 1,
    threshold,
    logDensities(x, y, out) {
      standard(uOf(x, y), vOf(x, y), out)
      out[0] += logJacobian
      out[1] += logJacobian
    },
    sample(state, random) {
      if (!drawing) {
        const channel = readout.discretise()
        drawing = { nodes: nodes(), draw: perState((each) => indexSampler(channel[each].weight)) }
      }
      const { x, y } = drawing.nodes[drawing.draw[state](random)]
      return [x, y]
    },
    discretise: () => channelOnGrid(readout, nodes())
  }
  return readout
}

/** The LLR of a shot, set up for about `shots` calls. */
export function shotLlr({ frame, members }: Calibration, shots = 0): ShotFunction {
  const llr = bulkLlr(blendedLogDensities(members, frame), frame, shots)
  const [uOf, vOf] = [toU(frame), toV(frame)]
  return (x, y) => llr(uOf(x, y), vOf(x, y))
}
