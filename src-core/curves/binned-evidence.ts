import { normalised, sum, times } from '../numerics/arrays'
import { findRoot } from '../numerics/optimise'
import { STATES, type Pair } from '../values'
import type { Derivatives, Evidence } from './evidence'
import type { Sweep } from './sweep'
import { columnTotals, type Tally } from './tally'

// A shot lands in a bin with the probability (1 − p)·P(bin|−) + p·P(bin|+). Those probabilities are not taken from the
// fitted densities, whose errors would bend p. They are unknowns, which the reference shots and the sweep fit together.
// As a list they are those of − and then those of +, each without its last bin, which has what the others leave.

interface Row {
  counts: number[]
  shots: number
  /** Below this probability the cost goes on as a parabola, which holds an empty bin at zero without a hard wall. */
  wall: number
  /** For errors, no state is taken to be rarer than this. Shots that are all alike would otherwise have none. */
  rarest: number
}

/** In shots. Points of fewer than `ofShots` get the same probabilities as points of that many. */
const FLOOR = { wall: 0.02, rarest: 0.5, ofShots: 200 }
/** How far p is sought beyond [0, 1] for a single point. */
const REACH = 20

function rowOf(counts: number[]): Row {
  const shots = sum(counts)
  const many = Math.max(shots, FLOOR.ofShots)
  return { counts, shots, wall: FLOOR.wall / many, rarest: FLOOR.rarest / many }
}

function costOf({ counts, shots, wall }: Row, bin: number, chance: number): number {
  const count = counts[bin]
  const at = Math.max(chance, wall)
  const misfit = shots * chance - count + (count > 0 ? count * Math.log(count / (shots * at)) : 0)
  const below = chance / wall - 1
  return below >= 0 ? misfit : misfit - count * below + ((count + shots * wall) * below * below) / 2
}

function slopeOf({ counts, shots, wall }: Row, bin: number, chance: number): number {
  const count = counts[bin]
  if (chance >= wall) return shots - count / chance
  return shots + ((count + shots * wall) * (chance / wall - 1) - count) / wall
}

function curvatureOf({ counts, shots, wall }: Row, bin: number, chance: number): number {
  const at = Math.max(chance, wall)
  return Math.max(shots / at, counts[bin] / (at * at))
}

/** The expected curvature for one shot. Its floor is in proportion to the bin, so that splitting a bin changes nothing. */
function weightOf({ rarest }: Row, chance: number, inBothStates: number): number {
  return 1 / Math.max(chance, rarest * Math.max(inBothStates, rarest))
}

export function binChances(readout: number[]): Pair<number[]> {
  const completed = (chances: number[]): number[] => [...chances, 1 - sum(chances)]
  const half = readout.length / 2
  return { minus: completed(readout.slice(0, half)), plus: completed(readout.slice(half)) }
}

/** The multinomial likelihood of a tally. With two bins it is the binomial likelihood of thresholded bits. */
export function binnedEvidence({ points }: Sweep, { counts, reference, heights }: Tally): Evidence {
  const ofPoints = points.map(({ groups }) => rowOf(columnTotals(groups.map((group) => counts[group]))))
  const rows = [...ofPoints, ...STATES.map((state) => rowOf(reference[state]))]
  const span = heights.plus - heights.minus
  const sharesOf = (curve: number[]): number[] => [...curve.map((y) => (y - heights.minus) / span), 0, 1]
  const last = reference.minus.length - 1

  function derivatives(curve: number[], readout: number[], use: 'search' | 'errors'): Derivatives {
    const { minus, plus } = binChances(readout)
    const bySlope = times(2, () => new Float64Array(last + 1))
    const byCurvature = times(3, () => new Float64Array(last + 1))
    const [slope, information, cross]: [number[], number[], number[][]] = [[], [], []]
    const mixed = new Float64Array(last + 1)
    sharesOf(curve).forEach((p, i) => {
      const row = rows[i]
      let [first, second] = [0, 0]
      for (let bin = 0; bin <= last; bin++) {
        const contrast = plus[bin] - minus[bin]
        const chance = minus[bin] + p * contrast
        const own = slopeOf(row, bin, chance)
        const weight =
          use === 'search'
            ? curvatureOf(row, bin, chance)
            : row.shots * weightOf(row, chance, minus[bin] + plus[bin])
        first += own * contrast
        second += weight * contrast * contrast
        mixed[bin] = (weight * contrast) / span
        bySlope[0][bin] += own * (1 - p)
        bySlope[1][bin] += own * p
        byCurvature[0][bin] += weight * (1 - p) * (1 - p)
        byCurvature[1][bin] += weight * (1 - p) * p
        byCurvature[2][bin] += weight * p * p
      }
      if (i >= curve.length) return
      slope.push(first / span)
      information.push(second / span ** 2)
      cross.push(readout.map((_, a) => (a < last ? 1 - p : p) * (mixed[a % last] - mixed[last])))
    })
    const gradient = readout.map((_, a) => bySlope[+(a >= last)][a % last] - bySlope[+(a >= last)][last])
    const curvature = readout.map((_, a) =>
      readout.map((_, b) => {
        const own = byCurvature[+(a >= last) + +(b >= last)]
        return own[last] + (a % last === b % last ? own[a % last] : 0)
      })
    )
    return { slope, information, cross, readout: { gradient, curvature } }
  }

  return {
    readout: STATES.flatMap((state) => normalised(reference[state]).slice(0, last)),
    derivatives,
    cost(curve, readout) {
      const { minus, plus } = binChances(readout)
      const shares = sharesOf(curve)
      let total = 0
      for (let i = 0; i < rows.length; i++) {
        for (let bin = 0; bin <= last; bin++)
          total += costOf(rows[i], bin, minus[bin] + shares[i] * (plus[bin] - minus[bin]))
      }
      return total
    },
    heights(readout) {
      const { minus, plus } = binChances(readout)
      const contrasts = plus.map((chance, bin) => chance - minus[bin])
      return ofPoints.map((row) => {
        const slopeAt = (p: number): number =>
          contrasts.reduce((total, each, bin) => total + each * slopeOf(row, bin, minus[bin] + p * each), 0)
        return heights.minus + span * findRoot(slopeAt, -REACH, 1 + REACH, 36)
      })
    },
    pulls(curve, readout) {
      const { minus, plus } = binChances(readout)
      const contrasts = plus.map((chance, bin) => (chance - minus[bin]) / span)
      return points.map(({ groups }, i) =>
        groups.map((group) => {
          const shots = sum(counts[group])
          const pull = { score: 0, information: 0 }
          contrasts.forEach((contrast, bin) => {
            const chance = minus[bin] + (curve[i] - heights.minus) * contrast
            const weight = contrast * weightOf(ofPoints[i], chance, minus[bin] + plus[bin])
            pull.score += weight * (counts[group][bin] - shots * chance)
            pull.information += weight * shots * contrast
          })
          return pull
        })
      )
    }
  }
}
