import { sum } from '../numerics/arrays'
import { binomialInterval } from '../numerics/intervals'
import { DECODERS, perDecoder, type Decoders, type Interval } from '../values'
import type { CompiledCircuit } from './circuit/circuit'
import type { Verdict } from './shot-decoder'
import type { Failures } from './statistics'

/** Counts of decoded shots. They are whole numbers, so their sums do not depend on which thread took which shot. */
export interface Tally {
  /** By the bin of the matching's weight. */
  shots: Decoders<Float64Array>
  failures: Decoders<Float64Array>
  bothFailed: number
  /** For each measurement, how often it was read as 1. */
  ones: Float64Array
  /** For each detector. */
  events: Float64Array
  /** For each round, the sum over shots of its squared number of events. */
  squaredEvents: Float64Array
}

/** The results of single shots, in shared memory. */
export interface ShotRows {
  actual: Int32Array
  predicted: Decoders<Int32Array>
  weight: Decoders<Float64Array>
}

/** Weights that differ by a quarter of a percent get different bins. */
const BINS_PER_LOG_WEIGHT = 400
const WEIGHT_BINS = 5000
const SHARES_KEPT = [1, 0.99, 0.98, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1]

export function roomForRows(shots: number): ShotRows {
  const masks = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * shots))
  return {
    actual: masks(),
    predicted: perDecoder(masks),
    weight: perDecoder(() => new Float64Array(new SharedArrayBuffer(8 * shots)))
  }
}

export class Counter {
  readonly tally: Tally
  private readonly inRound: Int32Array

  constructor(
    private readonly circuit: CompiledCircuit,
    private readonly rows: ShotRows | null
  ) {
    const rounds = circuit.roundOf.reduce((most, round) => Math.max(most, round + 1), 0)
    this.inRound = new Int32Array(rounds)
    this.tally = {
      shots: perDecoder(() => new Float64Array(WEIGHT_BINS)),
      failures: perDecoder(() => new Float64Array(WEIGHT_BINS)),
      bothFailed: 0,
      ones: new Float64Array(circuit.measurements),
      events: new Float64Array(circuit.detectors),
      squaredEvents: new Float64Array(rounds)
    }
  }

  add(
    shot: number,
    readings: Uint8Array,
    fired: Int32Array,
    actual: number,
    verdicts: Decoders<Verdict>
  ): void {
    const { tally, inRound, rows } = this
    const { ones, events, squaredEvents } = tally
    for (let at = 0; at < readings.length; at++) ones[at] += readings[at] & 1
    inRound.fill(0)
    for (let i = 0; i < fired.length; i++) {
      const round = this.circuit.roundOf[fired[i]]
      events[fired[i]]++
      squaredEvents[round] += 2 * inRound[round]++ + 1
    }
    if (rows) rows.actual[shot] = actual
    for (const decoder of DECODERS) {
      const { observables, weight } = verdicts[decoder]
      const bin = Math.min(WEIGHT_BINS - 1, Math.ceil(BINS_PER_LOG_WEIGHT * Math.log1p(Math.max(0, weight))))
      tally.shots[decoder][bin]++
      if (observables !== actual) tally.failures[decoder][bin]++
      if (!rows) continue
      rows.predicted[decoder][shot] = observables
      rows.weight[decoder][shot] = weight
    }
    if (verdicts.thresholded.observables !== actual && verdicts.soft.observables !== actual)
      tally.bothFailed++
  }
}

export function addedTallies(first: Tally, second: Tally): Tally {
  const added = (of: (tally: Tally) => Float64Array): Float64Array =>
    of(first).map((count, i) => count + of(second)[i])
  return {
    shots: perDecoder((decoder) => added(({ shots }) => shots[decoder])),
    failures: perDecoder((decoder) => added(({ failures }) => failures[decoder])),
    bothFailed: first.bothFailed + second.bothFailed,
    ones: added(({ ones }) => ones),
    events: added(({ events }) => events),
    squaredEvents: added(({ squaredEvents }) => squaredEvents)
  }
}

export function failuresIn({ failures, bothFailed }: Tally): Failures {
  return { ...perDecoder((decoder) => sum(failures[decoder])), both: bothFailed }
}

/** The logical error as the shots with the heaviest matchings are dropped. Shots of equal weight go together. */
export function postSelection(tally: Tally): Decoders<{ kept: number; error: Interval }[]> {
  return perDecoder((decoder) => {
    const total = sum(tally.shots[decoder])
    const wanted = [...SHARES_KEPT]
    const points = []
    for (let bin = 0, kept = 0, failed = 0; wanted.length > 0; bin++) {
      kept += tally.shots[decoder][bin]
      failed += tally.failures[decoder][bin]
      const left = wanted.findLastIndex((share) => share * total > kept) + 1
      if (wanted.splice(left).length > 0)
        points.push({ kept: kept / total, error: binomialInterval(failed, kept) })
    }
    return points.reverse()
  })
}
