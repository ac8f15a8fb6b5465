import { sum, times } from '../../numerics/arrays'
import { sweepInTurns } from '../checks/turns'
import type { MappingChoices } from '../mapping'
import { MOST_ROWS_FOR_POINTS } from '../positions'
import { aside } from '../proposal'
import type { Lead, Rule } from './lead'
import { meansAlong, type Point, type PointMeans } from './point-means'
import { sweptColumns } from './swept-column'

const MOST_REPEATS = 10
const MOST_JOINT_QUBITS = 3
const SIGNALS_TO_JUDGE = 4
const FEWEST_SWEPT = 3
/** In standard errors: means nearer than the first are one state, and states are further apart than the second. */
const [ALIKE, APART] = [5, 12]

/** The positions of the points that were prepared alike, for each preparation. */
type Runs = number[][]

function distance([x0, y0]: Point, [x1, y1]: Point): number {
  return Math.hypot(x1 - x0, y1 - y0)
}

/** The last `count` runs of points, if each repeats one preparation as often as the very last does. */
function lastRuns(signals: PointMeans[], count: number): Runs | null {
  const points = signals[0].means.length
  const areAlike = (a: number, b: number): boolean =>
    signals.every(({ means, noise }) => distance(means[a], means[b]) < ALIKE * noise)
  let repeats = 1
  while (repeats < Math.min(MOST_REPEATS, points) && areAlike(points - 1, points - 1 - repeats)) repeats++
  const first = points - count * repeats
  if (first < FEWEST_SWEPT) return null
  const runs = times(count, (run) => times(repeats, (i) => first + run * repeats + i))
  return runs.every((run) => run.every((point) => areAlike(run[0], point))) ? runs : null
}

/** Whether every point before `minus` lies about between it and `plus`, as mixtures of two states do. */
function spanTheRest({ means, noise }: PointMeans, minus: number, plus: number): boolean {
  const [[x0, y0], [x1, y1]] = [means[minus], means[plus]]
  const length = Math.hypot(x1 - x0, y1 - y0)
  const isBetween = ([x, y]: Point): boolean => {
    const along = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / length
    const across = ((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) / length
    return Math.max(-along, along - length, Math.abs(across) / 3) < 0.1 * length + 4 * noise
  }
  return length > APART * noise && means.slice(0, minus).every(isBetween)
}

/** Points of 0 and 1, or of 0, 1 and 2, as the first signal shows them. Where both fit, the likelier comes first. */
function levelPoints(signals: PointMeans[]): Runs[] {
  const [{ means, noise }] = signals
  const [two, three] = [2, 3].map((count) => {
    const runs = lastRuns(signals, count)
    return runs && spanTheRest(signals[0], runs[0][0], runs[1][0]) ? [runs] : []
  })
  if (three.length === 0) return two
  const [zero, one, third] = three[0].map(([point]) => means[point])
  if (distance(zero, third) < APART * noise) return two
  // The sweep's last point would lie on the line from 0 to 1.
  const detour = distance(one, zero) + distance(zero, third) - distance(one, third)
  return detour < ALIKE * noise ? [...two, ...three] : [...three, ...two]
}

/** Points of every joint state, which begin with 00…0 and end with 11…1. They come back in the states' order. */
function jointPoints(signals: PointMeans[]): Runs | undefined {
  const runs = lastRuns(signals, 2 ** signals.length)
  if (!runs) return undefined
  const [minus, plus] = [runs[0], runs[runs.length - 1]]
  const stateOf = (point: number): number[] =>
    signals.map(({ means, noise }) =>
      [minus[0], plus[0]].findIndex(
        (own) =>
          distance(means[own], means[point]) < 0.15 * distance(means[minus[0]], means[plus[0]]) + 4 * noise
      )
    )
  const states = runs.map(([point]) => stateOf(point))
  const areAll = !states.flat().includes(-1) && new Set(states.map(String)).size === runs.length
  return areAll && signals.every((signal) => spanTheRest(signal, minus[0], plus[0]))
    ? runs.toSorted(([a], [b]) => stateOf(a).join().localeCompare(stateOf(b).join()))
    : undefined
}

function pointsOfSweep({ files, mapping: given, choices }: Lead, sweep: MappingChoices): MappingChoices[] {
  const mapping = { ...given, ...sweep } as Lead['mapping']
  const meansOf = (groups: string[][]): PointMeans[] =>
    meansAlong(files.tables(mapping), mapping, mapping.by as string, groups)
  const { signal } = mapping
  // Instruments with one weighted channel a qubit still call the two I and Q.
  const qubits = signal.length === 1 && !choices.signal ? signal[0].map((name) => [name]) : signal
  const joint = qubits.length > 1 && qubits.length <= MOST_JOINT_QUBITS && jointPoints(meansOf(qubits))
  if (joint) return [{ ...sweep, signal: qubits, joint: true, calibrationPoints: joint }]
  return levelPoints(meansOf(signal.slice(0, SIGNALS_TO_JUDGE))).map((calibrationPoints) => ({
    ...sweep,
    calibrationPoints
  }))
}

/** A sweep whose last points look prepared in known states. */
export const calibrationPoints: Rule = (lead) => {
  const { purpose, mapping, choices, tables } = lead
  if (purpose !== 'estimation' || choices.calibrationPoints || mapping.signal.length === 0) return []
  if (mapping.content !== 'shots' || sum(tables.map(({ rows }) => rows)) > MOST_ROWS_FOR_POINTS) return []
  const named = (mapping.by ? [mapping.by] : sweptColumns(lead, 5).slice(0, 2)).map((by) => ({ by }))
  const sweeps = named.length > 0 ? named : [sweepInTurns(mapping, tables) ?? []].flat()
  return sweeps.flatMap((sweep) => pointsOfSweep(lead, sweep)).map((found) => aside(found))
}
