import type { EdgeWeights } from './edge-weights'
import { EXHAUSTED, Flood, TOUCHED } from './flood'
import type { MatchingGraph } from './graph'
import { NONE, Paths, reversed } from './paths'
import { FROZEN, GROWING, Regions, SHRINKING } from './regions'

/**
 * Edmonds' blossom algorithm, run on the detector graph itself as Higgott and Gidney describe (arXiv:2303.15933).
 *
 * Every unmatched region is the root of an alternating tree. The root grows, its children shrink, their mates grow, and so
 * on. Regions outside the trees are matched and frozen. Relations are kept as paths between fired detectors, and the
 * region at the far end is whichever covers that detector now, so they outlast the making and breaking of blossoms.
 */
export class SparseBlossom {
  /** After `match`, its `traced` edges are the matching. */
  readonly paths = new Paths()
  private readonly regions: Regions
  private readonly flood: Flood
  private readonly boundary: number
  /** The path from an outermost region to its mate or the boundary. It is NONE for a root. */
  private readonly toMate: Int32Array
  /** The path from a shrinking region to its parent. A growing region's parent is its mate. */
  private readonly toParent: Int32Array
  /** The path from a region in a blossom to its `sibling`. */
  private readonly toSibling: Int32Array
  /** For a region in a tree, the detector that began the tree, and its neighbours in a ring of all the tree's regions. */
  private readonly tree: Int32Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  /** All 0, except within `commonAncestor`. */
  private readonly isAncestor: Uint8Array
  /** Scratch space for a list of regions. */
  private readonly pending: Int32Array
  private trees = 0

  constructor(graph: MatchingGraph, weights: EdgeWeights) {
    this.boundary = graph.detectors
    this.regions = new Regions(graph.detectors)
    this.flood = new Flood(graph, weights, this.regions, this.paths)
    const { capacity } = this.regions
    this.toMate = new Int32Array(capacity)
    this.toParent = new Int32Array(capacity)
    this.toSibling = new Int32Array(capacity)
    this.tree = new Int32Array(capacity)
    this.next = new Int32Array(capacity)
    this.previous = new Int32Array(capacity)
    this.isAncestor = new Uint8Array(capacity)
    this.pending = new Int32Array(capacity)
  }

  /** Matches the first `count` of `fired`, which must differ. Returns NONE, or a detector that cannot be matched. */
  match(fired: Int32Array, count: number): number {
    const { regions, flood } = this
    this.paths.clear()
    this.trees = count
    for (let i = 0; i < count; i++) {
      const detector = fired[i]
      regions.addBall(detector)
      this.toMate[detector] = NONE
      this.tree[detector] = this.next[detector] = this.previous[detector] = detector
    }
    try {
      flood.start(fired, count)
      while (this.trees) {
        const event = flood.advance()
        if (event === EXHAUSTED) return this.firstUnmatched(fired)
        if (event === TOUCHED) this.touch(flood.subject)
        else if (flood.subject < regions.firstBlossom) this.bridge(flood.subject)
        else this.shatter(flood.subject)
      }
      this.traceMatching(fired, count)
      return NONE
    } finally {
      regions.clear(fired, count)
    }
  }

  private firstUnmatched(fired: Int32Array): number {
    let i = 0
    while (this.toMate[this.regions.owner[fired[i]]] !== NONE) i++
    return fired[i]
  }

  /** The outermost region at the end of a path, or NONE at the boundary. */
  private regionAt(path: number): number {
    return this.regions.owner[this.paths.end(path)]
  }

  private touch(path: number): void {
    const region = this.regionAt(reversed(path))
    const other = this.regionAt(path)
    if (other === NONE) return this.augment(region, path)
    if (this.regions.rate[other] === GROWING) {
      if (this.tree[other] === this.tree[region]) return this.formBlossom(path)
      this.augment(other, reversed(path))
      return this.augment(region, path)
    }
    const mate = this.regionAt(this.toMate[other])
    if (mate === NONE) {
      this.toMate[other] = reversed(path)
      return this.augment(region, path)
    }
    this.toParent[other] = reversed(path)
    this.enterTree(other, region, SHRINKING)
    this.enterTree(mate, region, GROWING)
    this.flood.watch(other)
    this.flood.watch(mate)
  }

  /** Matches a growing region along `path`, swaps the matches from there to the root, and freezes the tree. */
  private augment(first: number, path: number): void {
    const { regions, toMate } = this
    for (let region = first; ;) {
      const old = toMate[region]
      toMate[region] = path
      if (old === NONE) break
      const parent = this.regionAt(old)
      toMate[parent] = this.toParent[parent]
      region = this.regionAt(toMate[parent])
      path = reversed(toMate[parent])
    }
    let region = first
    do {
      const wasShrinking = regions.rate[region] === SHRINKING
      regions.setRate(region, FROZEN)
      if (wasShrinking) this.flood.watch(region)
      region = this.next[region]
    } while (region !== first)
    this.trees--
  }

  /** Two growing regions of one tree touch along `path`, which closes an odd cycle through their common ancestor. */
  private formBlossom(path: number): void {
    const { regions, toSibling, pending } = this
    const { sibling } = regions
    const near = this.regionAt(reversed(path))
    const far = this.regionAt(path)
    const base = this.commonAncestor(near, far)
    for (let region = near; region !== base; region = sibling[region]) {
      toSibling[region] = this.upward(region)
      sibling[region] = this.parentOf(region)
    }
    for (let region = far; region !== base;) {
      const parent = this.parentOf(region)
      toSibling[parent] = reversed(this.upward(region))
      sibling[parent] = region
      region = parent
    }
    toSibling[far] = reversed(path)
    sibling[far] = near

    let turned = 0
    for (let region = sibling[base]; region !== base; region = sibling[region]) {
      if (regions.rate[region] === SHRINKING) pending[turned++] = region
      regions.setRate(region, FROZEN)
      this.leaveTree(region)
    }
    regions.setRate(base, FROZEN)
    const blossom = regions.addBlossom(base)
    this.toMate[blossom] = this.toMate[base]
    this.enterTree(blossom, base, GROWING)
    this.leaveTree(base)
    while (turned) this.flood.watch(pending[--turned])
  }

  /** A shrinking ball has reached radius 0, so its mate and its parent touch across its detector. */
  private bridge(ball: number): void {
    const { paths } = this
    const down = this.toMate[ball]
    const up = this.toParent[ball]
    this.formBlossom(paths.add(paths.end(down), paths.end(up), down, NONE, up))
  }

  /** A shrinking blossom has reached radius 0. The way round its cycle that has an even number of steps takes its place in the tree. */
  private shatter(blossom: number): void {
    const { regions, toParent, toSibling } = this
    const { sibling } = regions
    const entry = regions.childWith(blossom, this.paths.start(toParent[blossom]))
    const exit = this.matchInside(blossom)
    regions.setRate(blossom, FROZEN)
    regions.removeBlossom(blossom)

    let isForward = true
    for (let region = entry; region !== exit; region = sibling[region]) isForward = !isForward
    const last = isForward ? exit : entry
    let region = isForward ? entry : exit
    while (region !== last) {
      const outer = sibling[region]
      this.enterTree(region, blossom, SHRINKING)
      this.enterTree(outer, blossom, GROWING)
      if (isForward) toParent[sibling[outer]] = reversed(toSibling[outer])
      else toParent[region] = toSibling[region]
      region = sibling[outer]
    }
    this.enterTree(last, blossom, SHRINKING)
    toParent[entry] = toParent[blossom]
    this.leaveTree(blossom)
    do {
      this.flood.watch(region)
      region = sibling[region]
    } while (region !== last)
  }

  /** Passes a blossom's match to the region of its cycle where that starts, which it returns, and pairs off the others. */
  private matchInside(blossom: number): number {
    const { toMate, toSibling } = this
    const { sibling } = this.regions
    const exit = this.regions.childWith(blossom, this.paths.start(toMate[blossom]))
    toMate[exit] = toMate[blossom]
    for (let region = sibling[exit]; region !== exit; region = sibling[sibling[region]]) {
      toMate[region] = toSibling[region]
      toMate[sibling[region]] = reversed(toSibling[region])
    }
    return exit
  }

  private traceMatching(fired: Int32Array, count: number): void {
    const { regions, paths, pending, toMate } = this
    for (let i = 0; i < count; i++) {
      const outermost = regions.owner[fired[i]]
      // Of a blossom's detectors, the one at which its match starts stands for it.
      if (paths.start(toMate[outermost]) !== fired[i]) continue
      pending[0] = outermost
      for (let left = 1; left;) {
        const region = pending[--left]
        if (region < this.boundary) {
          // Each pair is traced from its lower end. The boundary has the highest index.
          if (region < paths.end(toMate[region])) paths.trace(toMate[region])
          continue
        }
        const first = this.matchInside(region)
        let child = first
        do {
          pending[left++] = child
          child = regions.sibling[child]
        } while (child !== first)
      }
    }
  }

  /** The path from a region of a tree to its parent, or NONE at the root. */
  private upward(region: number): number {
    return this.regions.rate[region] === GROWING ? this.toMate[region] : this.toParent[region]
  }

  private parentOf(region: number): number {
    const path = this.upward(region)
    return path === NONE ? NONE : this.regionAt(path)
  }

  private commonAncestor(a: number, b: number): number {
    const { isAncestor } = this
    for (let region = a; region !== NONE; region = this.parentOf(region)) isAncestor[region] = 1
    while (!isAncestor[b]) b = this.parentOf(b)
    for (let region = a; region !== NONE; region = this.parentOf(region)) isAncestor[region] = 0
    return b
  }

  /** Adds a region to the tree that has `member`. */
  private enterTree(region: number, member: number, rate: number): void {
    const { next, previous } = this
    this.tree[region] = this.tree[member]
    next[region] = next[member]
    previous[region] = member
    previous[next[member]] = region
    next[member] = region
    this.regions.setRate(region, rate)
  }

  private leaveTree(region: number): void {
    const { next, previous } = this
    next[previous[region]] = next[region]
    previous[next[region]] = previous[region]
  }
}
