import { lineGrid, type GridNode } from '../readout/grid'
import type { Readout } from '../readout/readout'
import type { ShotFunction } from '../values'
import { blendedLogDensities } from './blend'
import { bulkLlr } from './bulk-llr'
import type { Calibration } from './calibration'
import { fromFrame, isDiscrete, isListable, jacobian, narrowestSpread, toU, toV } from './frame'
import { pointOnAxis, thresholdAxis } from './threshold-axis'

/** Nodes in the signal's own units, in strips that lie wholly on one side of the threshold. */
export function gridNodes(
  { frame, threshold, histogram }: Pick<Calibration, 'frame' | 'threshold' | 'histogram'>,
  perSigma: number
): GridNode[] {
  const axis = thresholdAxis(frame, threshold)
  const [from, to] = axis.range
  const strips =
    isDiscrete(frame) && isListable(frame)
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
  return strips.flatMap((strip) => {
    const size = ((strip.size / axis.scale) * axis.acrossStep) / jacobian(frame)
    return axis.sideways.map((aside) => {
      const [x, y] = fromFrame(frame, ...pointOnAxis(axis, strip.x, aside))
      return { x: frame.counts ? Math.round(x) : x, y, size }
    })
  })
}

/** A calibration's fitted densities, in the signal's own units. */
export function calibratedReadout({
  frame,
  members,
  threshold
}: Pick<Calibration, 'frame' | 'members' | 'threshold'>): Omit<Readout, 'discretise'> {
  const standard = blendedLogDensities(members, frame)
  const [uOf, vOf] = [toU(frame), toV(frame)]
  const logJacobian = Math.log(jacobian(frame))
  return {
    threshold,
    logDensities(x, y, out) {
      standard(uOf(x, y), vOf(x, y), out)
      out[0] += logJacobian
      out[1] += logJacobian
    }
  }
}

/** The LLR of a shot, set up for about `shots` calls. */
export function shotLlr({ frame, members }: Calibration, shots = 0): ShotFunction {
  const llr = bulkLlr(blendedLogDensities(members, frame), frame, shots)
  const [uOf, vOf] = [toU(frame), toV(frame)]
  return (x, y) => llr(uOf(x, y), vOf(x, y))
}
