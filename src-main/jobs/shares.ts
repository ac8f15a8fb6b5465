/** The pieces of some work. Each thread takes the next that is free, so that a slow core holds no other up. */
export interface Shares {
  count: number
  taken: Int32Array
}

export function newShares(count: number): Shares {
  return { count, taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) }
}

/** The pieces that fall to this thread. */
export function* ownShares({ count, taken }: Shares): Generator<number> {
  for (let index; (index = Atomics.add(taken, 0, 1)) < count;) yield index
}
