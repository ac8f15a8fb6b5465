import { InputError } from '../../errors'
import { plural } from '../../numbers'
import { sum, times } from '../../numerics/arrays'
import type { QubitData } from '../../shots/calibration-data'
import { joined, shotCount, type Group, type Sample } from '../../shots/sample'
import { compareKeys } from '../column'
import { channelsOf } from '../parts'
import { namesOfPoints, positionsText } from '../positions'
import { OpenQuestion } from '../question'

const HINT = { hint: { calibrationPoints: null } }

function placesAmong(count: number, positions: number[][]): number[][] {
  const missing = positions.flat().find((position) => position >= count || position < -count)
  if (missing !== undefined)
    throw new InputError(
      `There is no point at position ${missing}: the data has ${plural(count, 'point')}, counted from 0.${count === 1 ? ' Say what is swept.' : ''}`,
      count === 1 ? { hint: { by: null } } : HINT
    )
  const places = positions.map((own) => own.map((position) => (position + count) % count))
  const taken = new Set(places.flat()).size
  if (taken < places.flat().length)
    throw new InputError(
      'A point is named twice among the calibration points. Give each state its own.',
      HINT
    )
  if (taken === count)
    throw new InputError(
      'Every point is a calibration point, so nothing is left to estimate. Import the file as a calibration.',
      HINT
    )
  return places
}

function pooled(samples: Sample[]): Sample {
  if (samples.length === 1) return samples[0]
  if (samples[0].traces)
    throw new InputError(
      'With traces, each state can have only one calibration point. Name one for each.',
      HINT
    )
  const heralds = samples.flatMap(({ herald }) => (herald ? { ...herald, weight: null, width: null } : []))
  return { ...joined(samples), ...(heralds.length > 0 && { herald: joined(heralds) }) }
}

/** Which of several qubits that are read together this one is. */
export interface Place {
  qubit: number
  qubits: number
}

/** A qubit's part of the points of all joint states, with the order of its states along the joint shots. */
function ofJointStates(
  points: Sample[][],
  { qubit, qubits }: Place
): Pick<QubitData, 'samples' | 'sequence'> {
  const bits = points.map((_, state) => (state >> (qubits - 1 - qubit)) & 1)
  const [minus, plus] = [0, 1].map((bit) => pooled(points.filter((_, state) => bits[state] === bit).flat()))
  const next = [0, 0]
  const codes = points.flatMap((own, state) =>
    times(sum(own.map(shotCount)), () => 2 * next[bits[state]]++ + bits[state])
  )
  return { samples: { minus, plus }, sequence: Int32Array.from(codes) }
}

function ofLevels(points: Sample[][]): Pick<QubitData, 'samples'> {
  const [minus, plus, third] = points.map(pooled)
  return { samples: { minus, plus, ...(third && { third }) } }
}

/** How far apart the means of a qubit's shots lie when the joint states are split by one of their bits, in squared standard errors. */
function contrastOf(states: Sample[][], bit: number): number {
  const halves = [0, 1].map((value) =>
    joined(states.filter((_, state) => ((state >> bit) & 1) === value).flat())
  )
  const contrasts = channelsOf(halves[0]).map((_, part) => {
    const [minus, plus] = halves.map((half) => {
      const values = channelsOf(half)[part]
      const mean = sum(values) / values.length
      return { mean, error: sum(values.map((value) => (value - mean) ** 2)) / values.length ** 2 }
    })
    return (plus.mean - minus.mean) ** 2 / (minus.error + plus.error) || 0
  })
  return sum(contrasts)
}

/** The mirrored order must separate each qubit's states by five standard errors, and three times as well as the given one. */
const MIRRORED = { least: 5 ** 2, ratio: 3 ** 2 }

/** Qiskit counts joint states with the first qubit on the right. Read from the left, no qubit's states then differ. */
export function requireBitOrder(qubits: Group[][][], positions: number[][]): void {
  if (positions.length <= 3) return
  const last = qubits.length - 1
  const isMirrored = qubits.every((points, qubit) => {
    const states = positions.map((own) =>
      own.flatMap((at) => points.at(at) ?? []).map(({ sample }) => sample)
    )
    const least = Math.max(MIRRORED.least, MIRRORED.ratio * contrastOf(states, last - qubit))
    return 2 * qubit === last || contrastOf(states, qubit) > least
  })
  if (!isMirrored) return
  const mirrored = positions.map(
    (_, state) => positions[sum(times(last + 1, (bit) => ((state >> bit) & 1) << (last - bit)))]
  )
  throw new OpenQuestion(
    `The calibration points seem to count the joint states with the first qubit on the right, as Qiskit does. Give them with the first qubit on the left: ${positionsText(mirrored)}.`,
    { calibrationPoints: positionsText(mirrored).split(',') }
  )
}

/** Takes the calibration's shots out of points that are in the order taken. The rest come in the order of their values. */
export function splitCalibrationPoints(
  all: Group[][],
  positions: number[][],
  place: Place | null
): { calibration: Pick<QubitData, 'samples' | 'sequence'>; groups: Group[]; description: string } {
  const areJoint = positions.length > 3
  if (areJoint && positions.length !== 2 ** (place?.qubits ?? 1))
    throw new InputError(
      `Calibration points of ${positions.length} states are for a joint estimate of ${Math.log2(positions.length)} qubits, but this is ${place ? `one of ${place.qubits}` : 'not joint'}. Check the points and the signals.`,
      { hint: { calibrationPoints: null, ...(!place && { joint: null }) } }
    )
  const places = placesAmong(all.length, positions)
  const points = places.map((own) => own.flatMap((at) => all[at].map(({ sample }) => sample)))
  const rest = all.filter((_, place) => !places.flat().includes(place))
  const described = places.map((own, level) => {
    const keys = [...new Set(own.map((place) => (all[place][0].key === '' ? 'no value' : all[place][0].key)))]
    const at = keys.length > 2 ? `${keys[0]} to ${keys.at(-1)}` : keys.join(' and ')
    return `${plural(sum(points[level].map(shotCount)), 'shot')} of state ${namesOfPoints(positions)[level]} (at the sweep's value${keys.length > 1 ? 's' : ''} ${at})`
  })
  const keys = new Set(rest.map(([{ key }]) => key))
  if (keys.size === rest.length && [...keys].every((key) => typeof key === 'number'))
    rest.sort(([a], [b]) => compareKeys(a.key ?? '', b.key ?? ''))
  return {
    calibration: areJoint && place ? ofJointStates(points, place) : ofLevels(points),
    groups: rest.flat(),
    description: `The calibration points are ${described.join('; ')}.`
  }
}
