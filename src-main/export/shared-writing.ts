import { closeSync, openSync, writeSync } from 'node:fs'

const [TAKEN, PLACED, END] = [0, 1, 2]
const GIVEN_UP = -1n

/** What the threads that fill one file share: how many pieces are taken, how many have their place, and where those end. */
export function newTurns(): BigInt64Array {
  return new BigInt64Array(new SharedArrayBuffer(3 * BigInt64Array.BYTES_PER_ELEMENT))
}

/** Sends away the threads that wait for one that failed. */
export function giveUp(turns: BigInt64Array): void {
  Atomics.store(turns, PLACED, GIVEN_UP)
  Atomics.notify(turns, PLACED)
}

/** Where a piece goes, once all before it have their place; null if another thread has failed. */
function placeOf(turns: BigInt64Array, piece: bigint, bytes: number): number | null {
  for (let placed; (placed = Atomics.load(turns, PLACED)) !== piece; Atomics.wait(turns, PLACED, placed))
    if (placed === GIVEN_UP) return null
  const start = Atomics.add(turns, END, BigInt(bytes))
  Atomics.compareExchange(turns, PLACED, piece, piece + 1n)
  Atomics.notify(turns, PLACED)
  return Number(start)
}

/** Makes and writes the pieces that no other thread has taken. The file must exist. */
export function writeInTurns(
  path: string,
  pieces: (() => Uint8Array)[],
  turns: BigInt64Array,
  onProgress: (fraction: number) => void
): void {
  const descriptor = openSync(path, 'r+')
  try {
    for (let piece; (piece = Atomics.add(turns, TAKEN, 1n)) < pieces.length;) {
      const bytes = pieces[Number(piece)]()
      const start = placeOf(turns, piece, bytes.length)
      if (start === null) return
      for (let done = 0; done < bytes.length;)
        done += writeSync(descriptor, bytes, done, bytes.length - done, start + done)
      onProgress(Number(piece) / pieces.length)
    }
  } finally {
    closeSync(descriptor)
  }
}
