import { NONE } from './paths'

export const GROWING = 1
export const FROZEN = 0
export const SHRINKING = -1

/**
 * Which nodes each region covers. A region is a ball around a fired detector, and then has that detector's index, or a
 * blossom: an odd cycle of frozen regions with a shell of its own around them. Radii are the dual variables of Edmonds'
 * algorithm. Regions never overlap, and two are matched only along a path on which they touch.
 */
export class Regions {
  /** The time of the search, in steps of weight. */
  now = 0
  /** A region's radius is `intercept + rate × now`, and never negative. */
  readonly intercept: Float64Array
  readonly rate: Int8Array
  /** The blossom whose cycle a region is in, or NONE. */
  readonly enclosing: Int32Array
  /** For a blossom, one region of its cycle. */
  readonly child: Int32Array
  /** For a region in a blossom, the next in the cycle. */
  readonly sibling: Int32Array
  /** The node that a region took last, or NONE. `takenBefore` leads on to the rest of its shell. */
  readonly lastTaken: Int32Array

  /** The outermost region that covers each node, or NONE. Nothing covers the boundary. */
  readonly owner: Int32Array
  /** A covered node's owner reaches past it by the owner's radius plus this. The sum is never negative. */
  readonly offset: Float64Array
  private readonly takenBefore: Int32Array

  /** Filled by `listNodes`. */
  readonly listed: Int32Array
  /** Blossoms have the indices from `firstBlossom` up to `blossomEnd`, except the first `spareCount` of `spare`. */
  readonly firstBlossom: number
  private blossomEnd: number
  private readonly spare: Int32Array
  private spareCount = 0

  /** The most regions at once. Each blossom joins at least three regions into one. */
  readonly capacity: number

  constructor(detectors: number) {
    const nodes = detectors + 1
    this.firstBlossom = this.blossomEnd = nodes
    this.capacity = nodes + (nodes >> 1)
    this.intercept = new Float64Array(this.capacity)
    this.rate = new Int8Array(this.capacity)
    this.enclosing = new Int32Array(this.capacity)
    this.child = new Int32Array(this.capacity)
    this.sibling = new Int32Array(this.capacity)
    this.lastTaken = new Int32Array(this.capacity).fill(NONE)
    this.owner = new Int32Array(nodes).fill(NONE)
    this.offset = new Float64Array(nodes)
    this.takenBefore = new Int32Array(nodes)
    this.listed = new Int32Array(nodes)
    this.spare = new Int32Array(nodes >> 1)
  }

  /** Uncovers every node. The first `count` of `fired` are the detectors that were given to `addBall`. */
  clear(fired: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) this.emptyShell(fired[i])
    while (this.blossomEnd > this.firstBlossom) this.emptyShell(--this.blossomEnd)
    this.spareCount = 0
    this.now = 0
  }

  addBall(detector: number): void {
    this.startGrowing(detector)
    this.take(detector, detector)
  }

  /** Wraps the cycle that `sibling` leads around from `first` in a growing blossom. Its regions must be frozen. */
  addBlossom(first: number): number {
    const blossom = this.spareCount ? this.spare[--this.spareCount] : this.blossomEnd++
    this.startGrowing(blossom)
    this.child[blossom] = first
    let region = first
    do {
      this.handOver(region, blossom, 1)
      this.enclosing[region] = blossom
      region = this.sibling[region]
    } while (region !== first)
    return blossom
  }

  /** Sets free the regions of a blossom whose radius is 0. They stay frozen, and keep their `sibling`. */
  removeBlossom(blossom: number): void {
    const first = this.child[blossom]
    let region = first
    do {
      this.handOver(region, region, -1)
      this.enclosing[region] = NONE
      region = this.sibling[region]
    } while (region !== first)
    this.spare[this.spareCount++] = blossom
  }

  setRate(region: number, rate: number): void {
    this.intercept[region] += (this.rate[region] - rate) * this.now
    this.rate[region] = rate
  }

  /** A growing region covers a node that it has just reached. */
  take(region: number, node: number): void {
    this.owner[node] = region
    this.offset[node] = -(this.intercept[region] + this.now)
    this.takenBefore[node] = this.lastTaken[region]
    this.lastTaken[region] = node
  }

  /** Uncovers the node that the region took last. */
  release(region: number): void {
    const node = this.lastTaken[region]
    this.owner[node] = NONE
    this.lastTaken[region] = this.takenBefore[node]
  }

  /** The region of the blossom's cycle that holds a fired detector. */
  childWith(blossom: number, detector: number): number {
    let region = detector
    while (this.enclosing[region] !== blossom) region = this.enclosing[region]
    return region
  }

  /** Puts the nodes of a region and of all inside it into `listed`, and returns their number. */
  listNodes(outermost: number): number {
    const { listed, takenBefore, enclosing, child, sibling } = this
    let count = 0
    // Blossoms can nest too deeply for recursion.
    for (let region = outermost; ;) {
      for (let node = this.lastTaken[region]; node !== NONE; node = takenBefore[node]) listed[count++] = node
      if (region >= this.firstBlossom) region = child[region]
      else {
        while (region !== outermost && sibling[region] === child[enclosing[region]])
          region = enclosing[region]
        if (region === outermost) return count
        region = sibling[region]
      }
    }
  }

  private startGrowing(region: number): void {
    this.intercept[region] = -this.now
    this.rate[region] = GROWING
    this.enclosing[region] = NONE
  }

  /** Gives a frozen region's nodes to `owner`, and adds its radius to their offsets or takes it off. */
  private handOver(region: number, owner: number, sign: number): void {
    const shift = sign * this.intercept[region]
    for (let i = this.listNodes(region) - 1; i >= 0; i--) {
      this.owner[this.listed[i]] = owner
      this.offset[this.listed[i]] += shift
    }
  }

  private emptyShell(region: number): void {
    while (this.lastTaken[region] !== NONE) this.release(region)
  }
}
