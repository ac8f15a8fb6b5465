/** No path, edge, node or region. */
export const NONE = -1

/** The same path, walked the other way. */
export const reversed = (path: number): number => path ^ 1

function doubled(array: Int32Array): Int32Array {
  const larger = new Int32Array(2 * array.length)
  larger.set(array)
  return larger
}

/**
 * The paths that one search has found. Each is up to two earlier paths and an edge, so making one takes constant time,
 * and none is ever changed. Paths 2i and 2i + 1 are the two directions of the same one.
 */
export class Paths {
  /** The edges that `trace` has listed since `clear` are the first `tracedCount`. */
  traced: Int32Array = new Int32Array(64)
  tracedCount = 0
  /** Twice the number of paths. The three arrays have one length, and grow only when a shot needs more than any before. */
  private size = 0
  /** The node at which each path starts. */
  private starts: Int32Array = new Int32Array(64)
  /** At 2i and 2i + 1, the earlier paths within path 2i, or NONE. */
  private parts: Int32Array = new Int32Array(64)
  /** At 2i, the edge that path 2i adds to its parts, or NONE. At 2i + 1, `trace` notes where it came from. */
  private edges: Int32Array = new Int32Array(64)

  clear(): void {
    this.size = 0
    this.tracedCount = 0
  }

  add(start: number, end: number, first: number, edge: number, second: number): number {
    const path = this.size
    if (path === this.starts.length) this.grow()
    this.size += 2
    this.starts[path] = start
    this.starts[path + 1] = end
    this.parts[path] = first
    this.parts[path + 1] = second
    this.edges[path] = edge
    return path
  }

  start(path: number): number {
    return this.starts[path]
  }

  end(path: number): number {
    return this.starts[reversed(path)]
  }

  /** Appends the path's edges to `traced`, in no particular order. */
  trace(path: number): void {
    const { parts, edges } = this
    // The paths whose second part is still to be walked form a stack. None contains itself, so none is on it twice.
    let waiting = NONE
    for (;;) {
      while (path !== NONE) {
        path &= ~1
        if (edges[path] !== NONE) {
          if (this.tracedCount === this.traced.length) this.traced = doubled(this.traced)
          this.traced[this.tracedCount++] = edges[path]
        }
        edges[path + 1] = waiting
        waiting = path
        path = parts[path]
      }
      if (waiting === NONE) return
      path = parts[waiting + 1]
      waiting = edges[waiting + 1]
    }
  }

  private grow(): void {
    this.starts = doubled(this.starts)
    this.parts = doubled(this.parts)
    this.edges = doubled(this.edges)
  }
}
