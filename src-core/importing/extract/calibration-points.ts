import { InputError } from '../../errors'
import { plural } from '../../numbers'
import { sum, times } from '../../numerics/arrays'
import type { QubitData } from '../../shots/calibration-data'
import { joined, shotCount, type Group, type Sample } from '../../shots/sample'
import { compareKeys } from '../column'
import { namesOfPoints } from '../positions'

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

/** Takes the calibration's shots out of points that are in the order taken. The rest come in the order of their values. */
export function splitCalibrationPoints(
  all: Group[],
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
  const points = places.map((own) => own.map((at) => all[at].sample))
  const groups = all.filter((_, place) => !places.flat().includes(place))
  const described = places.map((own, level) => {
    const keys = [...new Set(own.map((place) => (all[place].key === '' ? 'no value' : all[place].key)))]
    const at = keys.length > 2 ? `${keys[0]} to ${keys.at(-1)}` : keys.join(' and ')
    return `${plural(sum(own.map((place) => shotCount(all[place].sample))), 'shot')} of state ${namesOfPoints(positions)[level]} (at the sweep's value${keys.length > 1 ? 's' : ''} ${at})`
  })
  const keys = new Set(groups.map(({ key }) => key))
  if (keys.size === groups.length && groups.every(({ key }) => typeof key === 'number'))
    groups.sort((a, b) => compareKeys(a.key ?? '', b.key ?? ''))
  return {
    calibration: areJoint && place ? ofJointStates(points, place) : ofLevels(points),
    groups,
    description: `The calibration points are ${described.join('; ')}.`
  }
}
