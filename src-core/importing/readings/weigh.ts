import { sum, times } from '../../numerics/arrays'
import { thinned, type Sample } from '../../shots/sample'
import { type Traces, readTrace } from '../../shots/traces'
import { isObjection } from '../checks/check'
import { havePeaksAlike } from '../checks/lookalikes'
import { contrastOf } from '../contrast'
import { isAxisName, qubitGroups, type Mapping, type MappingChoices } from '../mapping'
import { qubitInName } from '../names'
import { channelsOf, type Part } from '../parts'
import { looksTwoPeaked } from '../shape'
import type { Outcome } from './attempt'

// What a reading's shots say for or against it, in points. Names give and take points on the same scale.

const DOUBT = -3
const NO_CONTRAST = -4
const MOST_FOR_CONTRAST = 2
const MOST_WITHOUT_LABELS = 1
const TWO_POPULATIONS = -2
const LOOKALIKE_QUBITS = -2
const PARTS_TO_JUDGE = 24
const SAMPLES_TO_JUDGE = 100_000
const FEWEST_TRACES = 30

export interface Weighing {
  points: number
  /** False when the shots have labels and no qubit's states differ. */
  hasContrast: boolean
}

/** The most points that the shots can give a reading with these choices. */
export function mostFor({ plusPeak }: MappingChoices): number {
  return plusPeak ? MOST_WITHOUT_LABELS : MOST_FOR_CONTRAST
}

function isTwoPeaked(sample: Sample): boolean {
  return !sample.weight && channelsOf(thinned(sample, 2000)).some(looksTwoPeaked)
}

/** A signal at an intermediate frequency integrates to nothing, so the states are compared sample by sample. */
function meanTracesDiffer(...states: [Traces, Traces]): boolean {
  const size = states[0].length * states[0].channels
  const [minus, plus] = states.map((traces) => {
    const count = Math.min(traces.count, Math.ceil(SAMPLES_TO_JUDGE / size) + FEWEST_TRACES)
    const [trace, totals, squares] = times(3, () => new Float64Array(size))
    for (let shot = 0; shot < count; shot++) {
      readTrace(traces, shot, trace)
      trace.forEach((value, t) => {
        totals[t] += value / count
        squares[t] += (value * value) / count
      })
    }
    return times(size, (t) => ({ mean: totals[t], variance: (squares[t] - totals[t] ** 2) / (count - 1) }))
  })
  const chiSquared = sum(
    minus.map((a, t) => (a.mean - plus[t].mean) ** 2 / (a.variance + plus[t].variance) || 0)
  )
  return chiSquared > 2 * size + 8 * Math.sqrt(2 * size)
}

/** Null where the states do not differ. A wide gap earns no more than a clear one, since clocks and assigned labels give it too. */
function pointsOf({ samples: { minus, plus, unlabelled } }: Part): number | null {
  if (!minus || !plus) return unlabelled && isTwoPeaked(unlabelled) ? MOST_WITHOUT_LABELS : 0
  const { distance, isSignificant } = contrastOf(minus, plus)
  if (!isSignificant)
    return minus.traces && plus.traces && meanTracesDiffer(minus.traces, plus.traces)
      ? MOST_FOR_CONTRAST / 2
      : null
  // Decay can leave + with two peaks.
  const mixing = Number(isTwoPeaked(minus)) + Number(isTwoPeaked(plus)) / 4
  return MOST_FOR_CONTRAST * Math.tanh(distance / 2.5) + TWO_POPULATIONS * mixing
}

function pointsOfSome(parts: Part[]): (number | null)[] {
  const step = Math.ceil(parts.length / PARTS_TO_JUDGE)
  return parts.filter((_, i) => i % step === 0).map(pointsOf)
}

/** Not so where I and Q are read as two qubits, and the states differ in only one of them. */
export function mostlyHasContrast({ parts }: Outcome): boolean {
  const each = pointsOfSome(parts)
  return 2 * each.filter((points) => points !== null).length > each.length
}

function areLookalikes(mapping: Mapping, parts: Part[]): boolean {
  const groups = qubitGroups(mapping)
  const isUnnamed = isAxisName(mapping.qubit) || (groups.length > 1 && !qubitInName(groups[0].join(' ')))
  if (!isUnnamed || mapping.by !== null || mapping.qubitValues || parts.length < 2) return false
  return havePeaksAlike(parts)
}

export function weighShots(mapping: Mapping, { parts, payload }: Outcome): Weighing {
  if (payload.purpose !== 'calibration') return { points: 0, hasContrast: true }
  const each = pointsOfSome(parts)
  if (each.every((points) => points === null)) return { points: NO_CONTRAST, hasContrast: false }
  // The poor end of a sweep says nothing against the reading.
  const missing = mapping.by === null ? NO_CONTRAST : 0
  const mean = sum(each.map((points) => points ?? missing)) / each.length
  const usable = parts.length / payload.sets.length
  const alike = areLookalikes(mapping, parts.slice(0, PARTS_TO_JUDGE)) ? LOOKALIKE_QUBITS : 0
  return { points: usable * mean + (1 - usable) * NO_CONTRAST + alike, hasContrast: true }
}

export function weighDoubts({ parts, findings }: Outcome): number {
  const doubted = new Set(findings.filter(isObjection).map(({ part }) => part))
  return DOUBT * (doubted.has(undefined) ? 1 : Math.sqrt(doubted.size / parts.length))
}
