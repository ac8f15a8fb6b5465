import { times } from '../../numerics/arrays'
import type { Records } from '../../shots/records'
import { readTrace, type Traces } from '../../shots/traces'
import { STATES } from '../../values'
import type { Label } from '../parts'

/** Each state's mean trace, for a first look. */
export interface MeanTraces {
  /** Of each point, in samples. A point of a long trace is the mean of several. */
  positions: number[]
  sampleTime: number | null
  /** O, or I and Q. */
  means: { label: Label; channels: number[][] }[]
}

/** Some of the shots of some traces. */
export type Chosen = [label: Label, traces: Traces, shots: number[]]

const MOST_POINTS = 400
const SAMPLES_TO_AVERAGE = 2e6

export function someShots({ count, length }: Traces, share = 1): number[] {
  const kept = Math.min(count, Math.ceil((share * SAMPLES_TO_AVERAGE) / length))
  return times(kept, (i) => Math.floor((i * count) / kept))
}

/** The first outcome of the records, by their labels. */
export function firstOutcomes({ width, x, labels }: Records, traces: Traces): Chosen[] {
  const shots: number[][] = [[], [], []]
  const every = width * Math.ceil(x.length / width / (SAMPLES_TO_AVERAGE / traces.length))
  for (let at = 0, shot = 0; at < x.length; at++) {
    if (!Number.isFinite(x[at])) continue
    if (at % every === 0) shots[(labels?.[at / width] ?? -1) + 1].push(shot)
    shot++
  }
  return (['unlabelled', ...STATES] as const).map((label, i) => [label, traces, shots[i]])
}

export function meanTraces(all: Chosen[]): MeanTraces {
  const [[, { length, channels, sampleTime }]] = all
  const merged = Math.ceil(length / MOST_POINTS)
  const points = Math.floor(length / merged)
  const trace = new Float64Array(length * channels)
  const meanOf = (chosen: Chosen[]): number[][] => {
    const totals = new Float64Array(points * channels)
    let count = 0
    for (const [, traces, shots] of chosen) {
      for (const shot of shots) {
        readTrace(traces, shot, trace)
        for (let channel = 0; channel < channels; channel++)
          for (let t = 0; t < points * merged; t++)
            totals[channel * points + Math.floor(t / merged)] += trace[channel * length + t]
      }
      count += shots.length * merged
    }
    return times(channels, (channel) => times(points, (i) => totals[channel * points + i] / count))
  }
  const filled = all.filter(([, traces, shots]) => shots.length > 0 && traces.length === length)
  return {
    positions: times(points, (i) => i * merged + (merged - 1) / 2),
    sampleTime,
    means: [...new Set(filled.map(([label]) => label))].map((label) => ({
      label,
      channels: meanOf(filled.filter(([own]) => own === label))
    }))
  }
}
