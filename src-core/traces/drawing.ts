import { times } from '../numerics/arrays'
import type { Random } from '../numerics/random'
import { readTrace, type Traces } from '../shots/traces'
import type { Batch } from './batch'

/** Filters are fitted and ranked on at most this many values and shots. The chosen one then gets them all. */
const MOST_VALUES = 2.4e7
const MOST_SHOTS = 100_000

/** Which shot of which traces a trace of a batch is. */
export interface Origin {
  source: number
  shot: number
}

/** Some shots from all over the file, so that no run of consecutive ones biases them. */
export interface Drawn extends Batch {
  origins: Origin[]
}

function shuffled(count: number, kept: number, random: Random): Uint32Array {
  const order = Uint32Array.from({ length: count }, (_, i) => i)
  for (let i = 0; i < kept; i++) {
    const other = i + random.below(count - i)
    const shot = order[other]
    order[other] = order[i]
    order[i] = shot
  }
  return order.subarray(0, kept)
}

/**
 * Draws from the traces of − and +, or from those of one mix. The states take turns, so that any
 * first part of the batch holds both.
 */
export function drawBatch(sources: Traces[], random: Random): Drawn {
  const [{ length, channels, sampleTime }] = sources
  const size = length * channels
  const most = Math.max(200, Math.floor(Math.min(MOST_SHOTS, MOST_VALUES / size) / sources.length))
  const origins = sources
    .flatMap(({ count }, source) =>
      Array.from(shuffled(count, Math.min(count, most), random), (shot, i) => ({ source, shot, turn: i }))
    )
    .sort((a, b) => a.turn - b.turn)
  const room = new Float64Array(origins.length * size)
  const traces = times(origins.length, (i) => room.subarray(i * size, (i + 1) * size))
  origins.forEach(({ source, shot }, i) => readTrace(sources[source], shot, traces[i]))
  return {
    ...{ length, channels, sampleTime, areCounts: sources.every(({ areCounts }) => areCounts) },
    traces,
    origins,
    labels: Int8Array.from(origins, ({ source }) => (sources.length === 1 ? -1 : source))
  }
}

/** The batch's shots at these places. */
export function partOf(batch: Batch, places: number[]): Batch {
  return {
    ...batch,
    traces: places.map((place) => batch.traces[place]),
    labels: Int8Array.from(places, (place) => batch.labels[place])
  }
}
