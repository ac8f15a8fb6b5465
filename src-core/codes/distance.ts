import type { Symptom } from './error-model'

/** The fewest of these errors, each of at most two detectors, that flip an observable and no detector. Null if none do. */
export function distanceOf(symptoms: Symptom[], detectors: number): number | null {
  const boundary = detectors
  const neighbours = Array.from({ length: detectors + 1 }, () => [] as [node: number, observables: number][])
  const starts = new Map<number, number>()
  for (const { detectors: ends, observables } of symptoms) {
    if (ends.length > 2) continue
    const [first = boundary, second = boundary] = ends
    neighbours[first].push([second, observables])
    neighbours[second].push([first, observables])
    if (observables) starts.set(second, observables | (starts.get(second) ?? 0))
  }
  // Such errors form a loop, which passes an end of some edge that flips the observable.
  let shortest = Infinity
  for (const [start, observables] of starts) {
    for (let bit = 0; observables >>> bit > 0; bit++) {
      if (!((observables >>> bit) & 1)) continue
      const seen = new Set([2 * start])
      let front = [2 * start]
      for (let length = 1; length < shortest && front.length > 0; length++) {
        front = front.flatMap((at) =>
          neighbours[at >> 1]
            .map(([node, flipped]) => 2 * node + ((at ^ (flipped >>> bit)) & 1))
            .filter((next) => !seen.has(next) && seen.add(next))
        )
        if (seen.has(2 * start + 1)) shortest = length
      }
    }
  }
  return shortest < Infinity ? shortest : null
}
