import { clamp, linearSpace, quantiles, sum, times } from '../numerics/arrays'
import type { Payload, View } from '../shots/payload'
import { countBetween, joined, shotCount, thinned, type Sample } from '../shots/sample'
import type { SignalDescription } from '../shots/signal'
import type { Setting } from './named-axes'
import { outcomesAt, type Label } from './parts'
import { type SweepCurve, sweepCurve } from './sweep-curve'
import { firstOutcomes, meanTraces, someShots, type Chosen, type MeanTraces } from './traces/means'

/** A histogram of one-dimensional shots, with bin edges in `x` and densities in `y`; or a few IQ shots. */
export interface Sketch {
  label: Label
  x: number[]
  y: number[]
}

/** A first look at some shots. */
export interface Picture {
  /** The view of the shots that it shows. */
  view: View
  signal: SignalDescription
  /** If the shots are groups along a sweep. */
  curve?: SweepCurve
  /** Of one qubit, which `sketched` names if there are several. */
  sketches: Sketch[]
  sketched: string | null
  /** If the shots are traces. The sketches then show their integrals. */
  traces?: MeanTraces
}

type Labelled = [Label, Sample][]

const SHOTS_TO_BIN = 100_000
const SHOTS_TO_DOT = 1500

function edgesFor(samples: Sample[]): number[] {
  const pooled = joined(samples.map((sample) => thinned(sample, 10_000)))
  const [first, low, high, last] = quantiles(pooled.x, pooled.weight, [0, 0.002, 0.998, 1])
  const binWidth = pooled.width
    ? quantiles(pooled.width, null, [0.5])[0]
    : Number(pooled.x.every(Number.isInteger))
  const [from, to] = [Math.max(first, low - (high - low) / 4), Math.min(last, high + (high - low) / 4)]
  const bins = clamp(Math.round(1.5 * Math.sqrt(shotCount(samples[0]))), 16, 90)
  if (binWidth === 0) return to > from ? linearSpace(from, to, bins + 1) : [from - 0.5, from + 0.5]
  const step = binWidth * Math.ceil((to - from) / bins / binWidth || 1)
  return times(Math.floor((to - from) / step) + 2, (i) => from - binWidth / 2 + i * step)
}

export function sketchesOf(all: Labelled): Sketch[] {
  const labelled = all.filter(([, sample]) => shotCount(sample) > 0)
  if (labelled.length === 0) return []
  if (labelled[0][1].y) {
    return labelled.map(([label, sample]) => {
      const { x, y } = thinned(sample, SHOTS_TO_DOT)
      return { label, x: Array.from(x), y: Array.from(y ?? []) }
    })
  }
  const edges = edgesFor(labelled.map(([, sample]) => sample))
  return labelled.map(([label, sample]) => {
    const counts = countBetween(thinned(sample, SHOTS_TO_BIN), (x) => x, edges)
    const total = sum(counts)
    return {
      label,
      x: edges,
      y: counts.slice(1, -1).map((count, i) => count / total / (edges[i + 1] - edges[i]))
    }
  })
}

function tracesAmong(all: Labelled, share = 1): Chosen[] {
  return all.flatMap(([label, { traces }]): Chosen[] =>
    traces ? [[label, traces, someShots(traces, share)]] : []
  )
}

export function pictureOf(
  payload: Payload,
  signal: SignalDescription,
  swept: Setting = { name: 'point', unit: '' }
): Picture {
  const picture = (samples: object, traces: Chosen[], sketched: string | null = null): Picture => ({
    view: payload.purpose,
    signal,
    sketches: sketchesOf(Object.entries(samples) as Labelled),
    sketched,
    ...(traces.length > 0 && { traces: meanTraces(traces) })
  })
  if (payload.purpose === 'records') {
    const { records } = payload
    return picture(
      outcomesAt(records, 0, SHOTS_TO_BIN),
      records.traces ? firstOutcomes(records, records.traces) : []
    )
  }
  if (payload.purpose === 'estimation') {
    const each = Math.ceil(SHOTS_TO_BIN / payload.groups.length)
    const all: Labelled = payload.groups.map(({ sample }) => ['unlabelled', sample])
    const { qubits = [{ qubit: '', groups: payload.groups }] } = payload
    return {
      ...picture(
        { unlabelled: joined(all.map(([, sample]) => thinned(sample, each))) },
        tracesAmong(all, 1 / all.length),
        qubits[0].qubit || null
      ),
      ...(payload.groups.some(({ key }) => key !== payload.groups[0].key) && {
        curve: sweepCurve(qubits, swept.name, swept.unit)
      })
    }
  }
  const usable = payload.sets.filter(({ problem }) => !problem)
  // A sweep tends to start where there is nothing to see.
  const points = usable.filter(({ point }) => point && point.qubit === usable[0].point?.qubit)
  const { samples, qubit } = points[points.length >> 1] ?? usable[0]
  return picture(samples, tracesAmong(Object.entries(samples) as Labelled), qubit)
}
