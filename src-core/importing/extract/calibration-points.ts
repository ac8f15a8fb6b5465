import { InputError } from '../../errors'
import { plural } from '../../numbers'
import { sum } from '../../numerics/arrays'
import type { CalibrationData } from '../../shots/calibration-data'
import { joined, shotCount, type Group, type Sample } from '../../shots/sample'
import { compareKeys } from '../column'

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

/** Takes the calibration's shots out of points that are in the order taken. The rest come in the order of their values. */
export function splitCalibrationPoints(
  all: Group[],
  positions: number[][]
): Pick<CalibrationData, 'samples'> & { groups: Group[]; description: string } {
  const places = placesAmong(all.length, positions)
  const [minus, plus, third] = places.map((own) => pooled(own.map((place) => all[place].sample)))
  const groups = all.filter((_, place) => !places.flat().includes(place))
  const described = places.map((own, level) => {
    const keys = [...new Set(own.map((place) => (all[place].key === '' ? 'no value' : all[place].key)))]
    const at = keys.length > 2 ? `${keys[0]} to ${keys.at(-1)}` : keys.join(' and ')
    return `${plural(sum(own.map((place) => shotCount(all[place].sample))), 'shot')} of state ${level}, where the sweep says ${at}`
  })
  const keys = new Set(groups.map(({ key }) => key))
  if (keys.size === groups.length && groups.every(({ key }) => typeof key === 'number'))
    groups.sort((a, b) => compareKeys(a.key ?? '', b.key ?? ''))
  return {
    samples: { minus, plus, ...(third && { third }) },
    groups,
    description: `The calibration points are ${described.join('; ')}.`
  }
}
