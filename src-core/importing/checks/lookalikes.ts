import { likely } from '../proposal'
import { quantiles } from '../../numerics/arrays'
import { contrastOf } from '../contrast'
import { qubitGroups } from '../mapping'
import type { Label, Part } from '../parts'
import { namelessAxis } from '../recasting'
import type { Check } from './check'

const MANY_ENTRIES = 12

/** How far two qubits' peaks are apart. Decay during a readout moves + alone, so that counts half. */
function stepBetween(first: Part, second: Part): number {
  const steps = Object.entries(first.samples).map(([label, sample]) => {
    const other = second.samples[label as Label]
    const contrast = other && !other.y === !sample.y ? contrastOf(sample, other) : undefined
    return contrast?.isSignificant ? contrast.distance / (label === 'plus' ? 2 : 1) : 0
  })
  return Math.max(...steps)
}

/** Real qubits have their peaks in different places. Samples of a trace, and readouts of one qubit, do not. */
export function havePeaksAlike(parts: Part[]): boolean {
  const steps = parts.slice(1).map((part, i) => stepBetween(parts[i], part))
  return quantiles(steps, null, [0.5])[0] < 0.3
}

/** The rows of an array of histograms are nearly always a scan. */
export const histogramRows: Check = ({ mapping, choices, purpose, tables }) => {
  const isChosen = choices.qubit || choices.columnAxis !== undefined || choices.signal || choices.stateColumns
  if (purpose !== 'calibration' || mapping.content !== 'histogram' || mapping.by || isChosen) return []
  const { axis, length } = namelessAxis(tables, mapping.qubit) ?? {
    axis: mapping.columnAxis,
    length: qubitGroups(mapping).length
  }
  if (axis === null || length < MANY_ENTRIES) return []
  const by = `axis${axis}`
  const message = `The histograms along axis ${axis} are read as qubits, though so many are likelier to be a sweep. Group by that axis, or name it as the qubit.`
  return [{ message, hint: { by, qubit: by }, remedies: [likely({ by, columnAxis: null })] }]
}

/** A long axis that only a convention makes the qubit. */
export const lookalikes: Check = ({ mapping, choices, purpose, parts }) => {
  const axis = /^axis(\d+)$/.exec(mapping.qubit ?? '')?.[1]
  if (purpose !== 'calibration' || !axis || choices.qubit || mapping.by !== null) return []
  if (
    parts.length < MANY_ENTRIES * qubitGroups(mapping).length ||
    !havePeaksAlike(parts.slice(0, 2 * MANY_ENTRIES))
  )
    return []
  const timeAxis = Number(axis)
  const message = `The entries along axis ${axis} are read as qubits, yet their peaks lie in the same places, as with the samples of traces. If time runs along it, say so; if they are qubits, name it as the qubit.`
  return [{ message, hint: { timeAxis, qubit: mapping.qubit }, remedies: [likely({ timeAxis })] }]
}
