import { InputError } from '../../errors'
import { EdgeWeights, STEPS_PER_UNIT } from './edge-weights'
import type { MatchingGraph } from './graph'
import { NONE } from './paths'
import { SparseBlossom } from './sparse-blossom'

/** No set of the graph's errors gives a shot's detection events. */
export class UnmatchableShot extends InputError {
  constructor(detector: number) {
    super(
      `No errors of the model explain a shot's detection events: D${detector} can be joined neither to another event nor to the boundary. ` +
        'Check that the shots come from this circuit, and that it has noise wherever the device does.'
    )
  }
}

/** Finds the likeliest set of edges that explains a shot's detection events, and the observables that it flips. */
export class Matcher {
  /**
   * The sum of ln((1 − p)/p) over the edges of the last matching, each rounded to 10⁻⁶. For a correlated one, it has the
   * second pass's weights.
   */
  weight = 0
  private readonly graph: MatchingGraph
  private readonly weights: EdgeWeights
  private readonly search: SparseBlossom
  /** The first `eventCount` are the detectors that the search must match. */
  private readonly events: Int32Array
  private eventCount = 0
  /** For each detector, its index in `events` plus 1, or 0. */
  private readonly places: Int32Array

  constructor(graph: MatchingGraph) {
    this.graph = graph
    this.weights = new EdgeWeights(graph)
    this.search = new SparseBlossom(graph, this.weights)
    this.events = new Int32Array(graph.detectors)
    this.places = new Int32Array(graph.detectors)
  }

  /** Sets each measurement's chance of a misread, for shots that come without LLRs. All are 0 at first. */
  setMisreadRates(rates: ArrayLike<number>): void {
    this.weights.setMisreadRates(rates)
  }

  /**
   * The mask of the observables that flipped, given that the first `count` of `fired` did. With `llrs`, each measurement
   * was misread with the chance 1/(1 + e^|LLR|). A correlated matching matches twice: the edges of the first pass make
   * those lighter that share a decomposed error with them.
   */
  decode(
    fired: ArrayLike<number>,
    count: number,
    llrs: Float64Array | null = null,
    isCorrelated = false
  ): number {
    const { weights, graph } = this
    const { paths } = this.search
    weights.startShot(llrs)
    this.setEvents(fired, count)
    this.match()
    if (isCorrelated) {
      for (let i = 0; i < paths.tracedCount; i++) weights.assumeFlipped(paths.traced[i])
      this.match()
    }

    let observables = 0
    let steps = 0
    for (let i = 0; i < paths.tracedCount; i++) {
      observables ^= graph.observables[paths.traced[i]]
      steps += weights.steps(paths.traced[i])
    }
    const { likelyEdges } = weights
    for (let i = 0; i < likelyEdges.length; i++) {
      observables ^= graph.observables[likelyEdges[i]]
      steps -= weights.steps(likelyEdges[i])
    }
    this.weight = steps / STEPS_PER_UNIT
    return observables
  }

  private match(): void {
    const unmatched = this.search.match(this.events, this.eventCount)
    if (unmatched !== NONE) throw new UnmatchableShot(unmatched)
  }

  /** The events are the fired detectors, less what the edges with p above ½ explain. */
  private setEvents(fired: ArrayLike<number>, count: number): void {
    const { detectors, ends } = this.graph
    while (this.eventCount) this.places[this.events[--this.eventCount]] = 0
    for (let i = 0; i < count; i++) {
      if (!(fired[i] >= 0 && fired[i] < detectors))
        throw new InputError(
          `A shot fires D${fired[i]}, but the model has ${detectors} detectors. Use the model of the circuit that made the shots.`
        )
      this.toggle(fired[i])
    }
    const { likelyEdges } = this.weights
    for (let i = 0; i < likelyEdges.length; i++)
      for (let end = 2 * likelyEdges[i]; end < 2 * likelyEdges[i] + 2; end++)
        if (ends[end] < detectors) this.toggle(ends[end])
  }

  private toggle(detector: number): void {
    const { events, places } = this
    const place = places[detector]
    if (place) {
      const last = events[--this.eventCount]
      events[place - 1] = last
      places[last] = place
      places[detector] = 0
    } else {
      events[this.eventCount++] = detector
      places[detector] = this.eventCount
    }
  }
}
