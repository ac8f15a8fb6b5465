import type { EdgeWeights } from './edge-weights'
import { EventQueue } from './event-queue'
import type { MatchingGraph } from './graph'
import { NONE, type Paths } from './paths'
import { FROZEN, GROWING, type Regions, SHRINKING } from './regions'

/** A growing region has touched another or the boundary. `Flood.subject` is the path from the one to the other. */
export const TOUCHED = 0
/** A shrinking region's radius has reached 0. `Flood.subject` is that region. */
export const VANISHED = 1
/** Nothing more can happen. */
export const EXHAUSTED = 2

/**
 * Moves time on, while regions take and release nodes, until something happens that concerns the matching.
 *
 * For every edge along which a gap is closing, one of its ends is queued no later than the gap closes. Slowing a region
 * down keeps that true, and only makes some events early, so each is checked when it is due. Speeding one up needs `watch`.
 */
export class Flood {
  subject = NONE
  private readonly regions: Regions
  private readonly paths: Paths
  private readonly weights: EdgeWeights
  private readonly boundary: number
  /** The graph's `incident` and `neighbours`. A slot is an index into the last two. */
  private readonly slotStarts: Int32Array
  private readonly edges: Int32Array
  private readonly neighbours: Int32Array
  /** Holds nodes by their indices, and shrinking regions by theirs plus `boundary`. */
  private readonly queue: EventQueue
  /** For a queued node, the slot of the edge that it waits for. */
  private readonly awaited: Int32Array
  /** For a covered node, the fired detector from which it was reached, and the shortest path from there, or NONE at the detector. */
  private readonly source: Int32Array
  private readonly trail: Int32Array

  constructor(graph: MatchingGraph, weights: EdgeWeights, regions: Regions, paths: Paths) {
    this.regions = regions
    this.paths = paths
    this.weights = weights
    this.boundary = graph.detectors
    this.slotStarts = graph.incident.starts
    this.edges = graph.incident.items
    this.neighbours = graph.neighbours
    this.queue = new EventQueue(this.boundary + regions.capacity)
    this.awaited = new Int32Array(this.boundary)
    this.source = new Int32Array(this.boundary + 1).fill(this.boundary)
    this.trail = new Int32Array(this.boundary + 1).fill(NONE)
  }

  /** Starts from the balls of the first `count` of `fired`. */
  start(fired: Int32Array, count: number): void {
    this.queue.clear()
    for (let i = 0; i < count; i++) {
      const detector = fired[i]
      this.source[detector] = detector
      this.trail[detector] = NONE
      this.watchNode(detector)
    }
  }

  /** Queues what lies ahead of a region that has begun to grow or to shrink, or has stopped shrinking. */
  watch(region: number): void {
    const { regions } = this
    if (regions.enclosing[region] === NONE && regions.rate[region] === SHRINKING)
      this.queue.set(this.boundary + region, this.shrinkTime(region))
    else for (let i = regions.listNodes(region) - 1; i >= 0; i--) this.watchNode(regions.listed[i])
  }

  advance(): typeof TOUCHED | typeof VANISHED | typeof EXHAUSTED {
    const { queue, regions, boundary } = this
    while (queue.size) {
      const item = queue.firstItem
      regions.now = queue.firstTime
      if (item < boundary) {
        if (this.cross(item)) return TOUCHED
      } else if (this.shrink(item - boundary)) return VANISHED
    }
    return EXHAUSTED
  }

  /** Acts on the edge that a node waited for. After a touch, which returns true, the node stays due. */
  private cross(node: number): boolean {
    const { regions, source, trail } = this
    const { owner, rate, intercept, offset, now } = regions
    const slot = this.awaited[node]
    const isOutward = owner[node] !== NONE && rate[owner[node]] === GROWING
    const from = isOutward ? node : this.neighbours[slot]
    const to = isOutward ? this.neighbours[slot] : node
    const region = owner[from]
    const other = owner[to]
    if (
      region !== NONE &&
      region !== other &&
      rate[region] === GROWING &&
      (other === NONE || rate[other] !== SHRINKING)
    ) {
      const edge = this.edges[slot]
      let gap = this.weights.table[edge] - (intercept[region] + now + offset[from])
      if (other !== NONE) gap -= intercept[other] + rate[other] * now + offset[to]
      if (gap <= 0) {
        if (other !== NONE || to === this.boundary) {
          this.subject = this.paths.add(source[from], source[to], trail[from], edge, trail[to])
          return true
        }
        regions.take(region, to)
        source[to] = source[from]
        trail[to] = this.paths.add(source[from], to, trail[from], edge, NONE)
        if (isOutward) this.watchNode(to)
      }
    }
    this.watchNode(node)
    return false
  }

  /** Releases a node of a shrinking region, or returns true if the region has vanished. */
  private shrink(region: number): boolean {
    const { regions, queue } = this
    const item = this.boundary + region
    const node = regions.lastTaken[region]
    const isShrinking = regions.rate[region] === SHRINKING
    if (!isShrinking || node === NONE || node === region) {
      queue.remove(item)
      this.subject = region
      return isShrinking
    }
    regions.release(region)
    queue.set(item, this.shrinkTime(region))
    this.watchNode(node)
    return false
  }

  /** When a shrinking region leaves its last node. A ball is then at radius 0, as is a blossom with no shell. */
  private shrinkTime(region: number): number {
    const { intercept, offset, lastTaken } = this.regions
    return intercept[region] + (lastTaken[region] === NONE ? 0 : offset[lastTaken[region]])
  }

  /** Queues a node for the first of its edges whose gap closes. Only those edges need their weights. */
  private watchNode(node: number): void {
    const { neighbours, edges, weights } = this
    const { owner, rate, intercept, offset } = this.regions
    const { table } = weights
    const region = owner[node]
    const ownRate = region === NONE ? FROZEN : rate[region]
    const reach = region === NONE ? 0 : intercept[region] + offset[node]
    const end = ownRate === SHRINKING ? 0 : this.slotStarts[node + 1]
    let first = Infinity
    let awaited = NONE
    for (let slot = this.slotStarts[node]; slot < end; slot++) {
      const neighbour = neighbours[slot]
      const other = owner[neighbour]
      const closing = other === NONE ? ownRate : ownRate + rate[other]
      if (closing <= 0 || other === region) continue
      let time = table[edges[slot]]
      if (time < 0) time = weights.compute(edges[slot])
      time -= reach
      if (other !== NONE) {
        time -= intercept[other] + offset[neighbour]
        if (closing === 2) time *= 0.5
      }
      if (time < first) {
        first = time
        awaited = slot
      }
    }
    this.awaited[node] = awaited
    if (awaited === NONE) this.queue.remove(node)
    else this.queue.set(node, first)
  }
}
