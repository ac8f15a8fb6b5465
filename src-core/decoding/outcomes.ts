import { blendedLogDensities } from '../calibration/blend'
import { blockLlr } from '../calibration/bulk-llr'
import type { Calibration } from '../calibration/calibration'
import { inBlocks } from '../calibration/frame'
import type { Threshold } from '../readout/threshold'
import { roomForOutcomes, type Outcomes, type Records } from '../shots/records'
import type { Sample } from '../shots/sample'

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

/**
 * Finds each outcome's LLR and bit. The records are divided into `count` equal parts, of which this call reads `parts`.
 * With several calibrations, each reads its own position of every record.
 */
export function readOutcomes(
  records: Records,
  calibrations: Calibration[],
  outcomes = roomForOutcomes(records),
  parts: Iterable<number> = [0],
  count = 1
): Outcomes {
  const { width, x, y } = records
  const stride = calibrations.length
  const llrsOf = calibrations.map(({ frame, members }) =>
    blockLlr(blendedLogDensities(members, frame), frame, x.length / stride)
  )
  for (const index of parts) {
    const [from, to] = [index, index + 1].map((edge) => width * Math.floor((edge * x.length) / width / count))
    calibrations.forEach(({ frame, threshold }, n) => {
      const taken = (values: Float64Array): Float64Array => everyNth(values.subarray(from, to), n, stride)
      const sample = { x: taken(x), y: y && taken(y), weight: null, width: null }
      const own = {
        outcomeLlr: outcomes.outcomeLlr.subarray(from + n),
        outcomeBit: outcomes.outcomeBit.subarray(from + n)
      }
      inBlocks(sample, frame, (u, v, start) => put(sample, start, llrsOf[n](u, v), threshold, own, stride))
    })
  }
  return outcomes
}
