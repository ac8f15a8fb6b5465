/** The numbered pieces of some work. Each thread takes the next that is free, so that a slow core holds no other up. */
export interface WorkQueue {
  count: number
  taken: Int32Array
}

export function newQueue(count: number): WorkQueue {
  return { count, taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) }
}

/** The pieces that fall to this thread. */
export function* takeFrom({ count, taken }: WorkQueue): Generator<number> {
  for (let index; (index = Atomics.add(taken, 0, 1)) < count;) yield index
}
