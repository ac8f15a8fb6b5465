import { times } from '../../../numerics/arrays'
import type { QubitData } from '../../../shots/calibration-data'
import { joined, pick, type QubitGroups, type Sample } from '../../../shots/sample'

function withHerald(samples: Sample[], shots: number[]): Sample {
  const heralds = samples.flatMap(({ herald }) => (herald ? { ...herald, weight: null, width: null } : []))
  return {
    ...pick(joined(samples), shots),
    ...(heralds.length > 0 && { herald: pick(joined(heralds), shots) })
  }
}

/** Each qubit's calibration shots, with a group for each joint state in the order 00, 01, 10, 11. Null unless all were prepared. */
export function jointPointsOf(sets: QubitData[]): QubitGroups[] | null {
  const labelled = sets.flatMap(({ qubit, samples, sequence }) =>
    sequence && 'minus' in samples ? { qubit: qubit ?? '', samples, sequence } : []
  )
  if (labelled.length < Math.max(2, sets.length)) return null
  const ofStates = times(2 ** sets.length, (): number[] => [])
  labelled[0].sequence.forEach((_, shot) =>
    ofStates[labelled.reduce((state, { sequence }) => 2 * state + (sequence[shot] & 1), 0)].push(shot)
  )
  if (ofStates.some((shots) => shots.length === 0)) return null
  return labelled.map(({ qubit, samples: { minus, plus }, sequence }) => {
    const placeOf = (shot: number): number => (sequence[shot] >> 1) + (sequence[shot] & 1) * minus.x.length
    return {
      qubit,
      groups: ofStates.map((shots, key) => ({ key, sample: withHerald([minus, plus], shots.map(placeOf)) }))
    }
  })
}
