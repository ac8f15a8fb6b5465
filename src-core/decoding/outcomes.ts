import { blendedLogDensities } from '../calibration/blend'
import { blockLlr } from '../calibration/bulk-llr'
import type { Calibration } from '../calibration/calibration'
import { inBlocks } from '../calibration/frame'
import { sharedFloats } from '../numerics/arrays'
import type { Threshold } from '../readout/threshold'
import type { Records } from '../shots/records'
import type { Sample } from '../shots/sample'

/** Each outcome's LLR and bit; 0 and −1 where it is missing. */
export interface Outcomes {
  outcomeLlr: Float64Array
  outcomeBit: Int8Array
}

function everyNth(values: Float64Array, first: number, stride: number): Float64Array {
  if (stride === 1) return values
  const taken = new Float64Array(values.length / stride)
  for (let i = 0; i < taken.length; i++) taken[i] = values[first + i * stride]
  return taken
}

/** Writes a block of one calibration's shots, from `start` on, to every `stride`th outcome. */
function put(
  { x, y }: Sample,
  start: number,
  llrs: Float64Array,
  { angle, value, plusAbove }: Threshold,
  { outcomeLlr, outcomeBit }: Outcomes,
  stride: number
): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const flip = +!plusAbove
  for (let i = 0, shot = start; i < llrs.length; i++, shot++) {
    const q = y ? y[shot] : 0
    const isThere = Number.isFinite(x[shot] + q)
    outcomeLlr[shot * stride] = isThere ? llrs[i] : 0
    outcomeBit[shot * stride] = isThere ? +(x[shot] * cos + q * sin >= value) ^ flip : -1
  }
}

/** With several calibrations, each reads its own position of every record. */
export function readOutcomes({ x, y }: Records, calibrations: Calibration[]): Outcomes {
  const [outcomeLlr, outcomeBit] = [sharedFloats(x.length), new Int8Array(new SharedArrayBuffer(x.length))]
  const stride = calibrations.length
  calibrations.forEach(({ frame, members, threshold }, n) => {
    const sample = { x: everyNth(x, n, stride), y: y && everyNth(y, n, stride), weight: null, width: null }
    const own = { outcomeLlr: outcomeLlr.subarray(n), outcomeBit: outcomeBit.subarray(n) }
    const llrsOf = blockLlr(blendedLogDensities(members, frame), frame, sample.x.length)
    inBlocks(sample, frame, (u, v, start) => put(sample, start, llrsOf(u, v), threshold, own, stride))
  })
  return { outcomeLlr, outcomeBit }
}
