import { InputError } from '../../errors'
import { type ErrorModel, isSilent, type Symptom } from '../error-model'

/** List i is `items` from `starts[i]` up to, but without, `starts[i + 1]`. */
export interface Lists {
  starts: Int32Array
  items: Int32Array
}

/**
 * A node for each detector, and an edge for each symptom of an error or a misread. Errors with the same symptom share
 * an edge. Those that flip the same detectors but other observables do not, so a matching takes the likelier.
 */
export interface MatchingGraph {
  /** The number of detectors, which is also the index of the boundary's node. */
  detectors: number
  measurements: number
  /** Edge e joins `ends[2e]` and `ends[2e + 1]`. Both are the boundary if it flips only observables. */
  ends: Int32Array
  /** The mask of the observables that each edge flips. */
  observables: Int32Array
  /** The chance that the model's errors flip each edge. It is 0 where only a misread does. */
  probabilities: Float64Array
  /** The edges at each detector. */
  incident: Lists
  /** The far end of each item of `incident`. */
  neighbours: Int32Array
  /** For each edge, the measurements whose misreads flip it. */
  measurementsOn: Lists
  /** For each measurement, the edges that its misread flips. */
  edgesOf: Lists
  /** For each edge, the others that are parts of a decomposed error with it. */
  partners: Lists
  /** For each item of `partners`, the chance that such errors flip both edges. */
  jointProbabilities: Float64Array
}

interface Edge extends Symptom {
  index: number
  probability: number
  measurements: number[]
  partners: Map<number, number>
}

/** The search for a misread's edges tries every pairing of its detectors, so it must be kept short. */
const MOST_DETECTORS_TO_SPLIT = 12

/** The chance that exactly one of two independent things happens. */
export const eitherOf = (p: number, q: number): number => p + q - 2 * p * q

const namesOf = (detectors: number[]): string => detectors.map((detector) => `D${detector}`).join(' ')

/** `misreads` has what each measurement's misread flips. The model must not count those misreads itself. */
export function matchingGraph(model: ErrorModel, misreads: Symptom[] = []): MatchingGraph {
  const boundary = model.detectors
  const edges: Edge[] = []
  const edgesAt = Array.from({ length: boundary + 1 }, (): Edge[] => [])
  const byKey = new Map<string, Edge>()

  function edgeFor({ detectors, observables }: Symptom): Edge {
    const [a = boundary, b = boundary] = detectors
    const key = `${Math.min(a, b)} ${Math.max(a, b)} ${observables}`
    const known = byKey.get(key)
    if (known) return known
    const index = edges.length
    const edge: Edge = {
      index,
      detectors,
      observables,
      probability: 0,
      measurements: [],
      partners: new Map()
    }
    byKey.set(key, edge)
    edges.push(edge)
    for (const detector of detectors) edgesAt[detector].push(edge)
    return edge
  }

  for (const { probability, parts } of model.errors) {
    if (probability === 0) continue
    const wide = parts.find(({ detectors }) => detectors.length > 2)
    if (wide)
      throw new InputError(
        `An error flips ${wide.detectors.length} detectors at once (${namesOf(wide.detectors)}), and matching needs errors of at most two. ` +
          'Give a model whose errors are decomposed. A colour code has none, and cannot be matched.'
      )
    const flipped = parts.filter((part) => !isSilent(part)).map(edgeFor)
    for (const edge of flipped) {
      edge.probability = eitherOf(edge.probability, probability)
      for (const { index } of flipped)
        if (index !== edge.index)
          edge.partners.set(index, eitherOf(edge.partners.get(index) ?? 0, probability))
    }
  }

  // Narrow misreads go first, since a wide one may need the edges that they add.
  const narrow = misreads.map((misread) => {
    if (misread.detectors.length > 2) return null
    return isSilent(misread) ? [] : [edgeFor(misread)]
  })
  const edgesOf = misreads.map(({ detectors, observables }, measurement) => {
    const flipped =
      narrow[measurement] ??
      (detectors.length <= MOST_DETECTORS_TO_SPLIT ? splitInto(edgesAt, detectors, observables) : null)
    if (!flipped)
      throw new InputError(
        `A misread of measurement ${measurement} flips ${detectors.length} detectors (${namesOf(detectors)}), which could not be split into ` +
          'errors of at most two, so it cannot be matched. Define the detectors so that each measurement is in at most two.'
      )
    for (const edge of flipped) edge.measurements.push(measurement)
    return flipped.map(({ index }) => index)
  })

  const incident = edgesAt.slice(0, boundary)
  return {
    detectors: boundary,
    measurements: misreads.length,
    ends: Int32Array.from(edges.flatMap(({ detectors: [a = boundary, b = boundary] }) => [a, b])),
    observables: Int32Array.from(edges, (edge) => edge.observables),
    probabilities: Float64Array.from(edges, (edge) => edge.probability),
    incident: listsOf(incident.map((list) => list.map(({ index }) => index))),
    neighbours: Int32Array.from(
      incident.flatMap((list, node) =>
        list.map((edge) => edge.detectors.find((end) => end !== node) ?? boundary)
      )
    ),
    measurementsOn: listsOf(edges.map((edge) => edge.measurements)),
    edgesOf: listsOf(edgesOf),
    partners: listsOf(edges.map((edge) => [...edge.partners.keys()])),
    jointProbabilities: Float64Array.from(edges.flatMap((edge) => [...edge.partners.values()]))
  }
}

/** The fewest known edges that together flip just these detectors and observables, or null if none do. */
function splitInto(edgesAt: Edge[][], detectors: number[], observables: number): Edge[] | null {
  if (!detectors.length) return observables ? null : []
  let best: Edge[] | null = null
  for (const edge of edgesAt[detectors[0]]) {
    if (!edge.detectors.every((detector) => detectors.includes(detector))) continue
    const left = detectors.filter((detector) => !edge.detectors.includes(detector))
    const rest = splitInto(edgesAt, left, observables ^ edge.observables)
    if (rest && (!best || rest.length + 1 < best.length)) best = [edge, ...rest]
  }
  return best
}

function listsOf(lists: number[][]): Lists {
  const starts = new Int32Array(lists.length + 1)
  lists.forEach((list, i) => (starts[i + 1] = starts[i] + list.length))
  return { starts, items: Int32Array.from(lists.flat()) }
}
