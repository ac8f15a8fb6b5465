import type { Calibration } from '../calibration/calibration'
import { mismatchWarnings } from '../calibration/diagnostics/mismatch'
import { times } from '../numerics/arrays'
import type { Records } from '../shots/records'
import { shotsSample, type Sample } from '../shots/sample'
import type { Warning } from '../values'

const MOST_OUTCOMES = 100_000
const MOST_SEGMENTS = 50

/** Some of the outcomes at the positions from `from` up to `to`. */
function outcomesOf({ width, x, y }: Records, from: number, to: number): Sample {
  const span = to - from
  const count = (x.length / width) * span
  const stride = Math.ceil(count / MOST_OUTCOMES)
  const present = times(
    Math.ceil(count / stride),
    (i) => Math.floor((i * stride) / span) * width + from + ((i * stride) % span)
  ).filter((at) => Number.isFinite(x[at] + (y?.[at] ?? 0)))
  return shotsSample(
    present.map((at) => x[at]),
    y && present.map((at) => y[at])
  )
}

/** Checks each position against its calibration. Long records with one calibration are checked in segments. */
export function mismatches(records: Records, calibrations: Calibration[]): Warning[] {
  const { width } = records
  const segments = calibrations.length === 1 ? Math.min(width, MOST_SEGMENTS) : width
  const startOf = (segment: number): number => Math.floor((segment * width) / segments)
  const samples = times(segments, (segment) => outcomesOf(records, startOf(segment), startOf(segment + 1)))
  return calibrations.flatMap((calibration, n) => {
    const own = (calibrations.length === 1 ? samples : [samples[n]]).filter(({ x }) => x.length > 0)
    return own.length === 0
      ? []
      : mismatchWarnings(
          calibration,
          own,
          calibrations.length === 1 ? 'these records' : `qubit ${n + 1} of the records`
        )
  })
}
