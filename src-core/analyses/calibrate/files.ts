import { gridNodes, shotLlr } from '../../calibration/calibrated-readout'
import type { Calibration } from '../../calibration/calibration'
import { fromFrame } from '../../calibration/frame'
import { linearSpace } from '../../numerics/arrays'
import { logistic } from '../../numerics/elementary'
import { toCsv } from '../../presentation/csv'
import type { FileContent } from '../analysis'

export { calibrationToJson } from '../../calibration/calibration-file'

const GRID_SIDE = 129
const NOISE_WIDTHS_ACROSS = 6

/** A rectangular grid in I and Q, as hardware tables are; for one signal, even steps along it. */
function lookupPoints(calibration: Calibration): number[][] {
  const { frame, signal } = calibration
  if (frame.dimensions === 1)
    return gridNodes(calibration, 30)
      .map(({ x, y }) => [x, y].slice(0, signal.names.length))
      .sort((a, b) => a[0] - b[0])
  const corners = frame.range.flatMap((u) =>
    [-1, 1].map((side) => fromFrame(frame, u, side * NOISE_WIDTHS_ACROSS))
  )
  const [xs, ys] = [0, 1]
    .map((axis) => corners.map((corner) => corner[axis]))
    .map((ends) => linearSpace(Math.min(...ends), Math.max(...ends), GRID_SIDE))
  return xs.flatMap((x) => ys.map((y) => [x, y]))
}

export function lookupCsv(calibration: Calibration): string {
  const llrAt = shotLlr(calibration)
  const rows = lookupPoints(calibration).map((point) => {
    const llr = llrAt(point[0], point[1] ?? 0)
    return [...point, llr, logistic(llr)]
  })
  return toCsv([...calibration.signal.names, 'llr', 'posterior'], rows)
}

const SIGN_OF_ANGLE =
  'Its angle is that of I·cos + Q·sin. Quantum Machines, qibolab and Qblox use the opposite sign, so export the file for your system instead of pasting this one.'

export function thresholdFile({ threshold, signal }: Calibration): FileContent {
  const projection = signal.names.length === 2 ? 'I*cos(angle) + Q*sin(angle)' : 'O'
  const rule = `a shot reads + when ${projection} ${threshold.plusAbove ? '>=' : '<'} value`
  return {
    body: `${JSON.stringify({ ...threshold, signal: signal.names, unit: signal.unit, rule }, null, 2)}\n`,
    remark: signal.names.length === 2 ? SIGN_OF_ANGLE : undefined
  }
}
