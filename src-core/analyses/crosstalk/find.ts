import { frameOf, toU, toV } from '../../calibration/frame'
import { heldOutBits } from '../../calibration/held-out-bits'
import { InputError } from '../../errors'
import { times } from '../../numerics/arrays'
import { binomialInterval } from '../../numerics/intervals'
import type { QubitData } from '../../shots/calibration-data'
import { valuesOf, type Sample } from '../../shots/sample'
import { jointStates, perState, STATES, type Pair } from '../../values'
import { influencesOn, sharedErrorsOf, type JointShots } from './pairs'
import type { Crosstalk } from './result'
import { crosstalkWarnings } from './warnings'

const MOST_IN_MATRIX = 4
/** Shots times pairs of qubits. */
const MOST_WORK = 3e7

/** Each qubit's values in the order of the joint shots. Null for one that cannot be fitted. */
function inJointOrder(
  { samples, sequence, qubit }: QubitData,
  used: number[],
  seed: number
): JointShots | null {
  if (!sequence || 'unlabelled' in samples) return null
  try {
    const frame = frameOf(samples)
    const ordered = (values: Pair<ArrayLike<number>>): Float64Array =>
      Float64Array.from(used, (shot) => values[STATES[sequence[shot] & 1]][sequence[shot] >> 1])
    const along = (axis: typeof toV): Float64Array =>
      ordered(perState((state) => valuesOf(samples[state] as Sample, axis(frame))))
    return {
      qubit: qubit ?? '',
      frame,
      states: Int8Array.from(used, (shot) => sequence[shot] & 1),
      bits: ordered(heldOutBits(samples, frame, seed)),
      u: along(toU),
      v: frame.dimensions === 2 ? along(toV) : null
    }
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

function matrixOf(qubits: JointShots[]): Crosstalk['matrix'] {
  const states = jointStates(qubits.length)
  const counts = states.map(() => states.map(() => 0))
  const stateOf = (key: 'states' | 'bits', shot: number): number =>
    qubits.reduce((state, each) => 2 * state + each[key][shot], 0)
  qubits[0].states.forEach((_, shot) => counts[stateOf('states', shot)][stateOf('bits', shot)]++)
  const rows = counts.flatMap((row, i) => {
    const shots = row.reduce((a, b) => a + b)
    return shots > 0
      ? [{ prepared: states[i], shots, assigned: row.map((n) => binomialInterval(n, shots)) }]
      : []
  })
  return { states, rows }
}

/** Null where no qubit was prepared both ways beside one state of another. */
export function crosstalkOf(sets: QubitData[], seed: number): Crosstalk | null {
  const usable = sets.filter(({ sequence, problem }) => sequence && !problem)
  const complete = times(usable[0]?.sequence?.length ?? 0, Number).filter((shot) =>
    usable.every(({ sequence }) => (sequence?.[shot] ?? -1) >= 0)
  )
  // The golden ratio thins the shots in step with no pattern of the labels.
  const share = MOST_WORK / usable.length ** 2 / complete.length
  const used = complete.filter((_, i) => (i * 0.6180339887) % 1 < share)
  const qubits = usable.flatMap((set) => inJointOrder(set, used, seed) ?? [])
  const influences = qubits.flatMap((own) => influencesOn(own, qubits))
  if (influences.length === 0) return null
  const sharedErrors = qubits.flatMap((first, i) =>
    qubits.slice(i + 1).flatMap((second) => sharedErrorsOf(first, second))
  )
  return {
    qubits: qubits.map(({ qubit }) => qubit),
    shots: used.length,
    matrix: qubits.length <= MOST_IN_MATRIX ? matrixOf(qubits) : null,
    influences,
    sharedErrors,
    warnings: crosstalkWarnings(influences, sharedErrors)
  }
}
