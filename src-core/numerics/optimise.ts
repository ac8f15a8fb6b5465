import { sum } from './arrays'

export interface Minimum {
  point: number[]
  value: number
}

/** Nelder–Mead. It stops when the simplex has shrunk to `tolerance` times the first `steps`. */
export function minimise(
  cost: (point: number[]) => number,
  start: number[],
  steps: number[],
  tolerance = 1e-5
): Minimum {
  const at = (point: number[]): Minimum => {
    const value = cost(point)
    return { point, value: Number.isNaN(value) ? Infinity : value }
  }
  const last = start.length
  let simplex = [start, ...steps.map((step, i) => start.map((x, j) => (i === j ? x + step : x)))].map(at)
  for (let iteration = 0; iteration < 300 * last; iteration++) {
    simplex.sort((a, b) => a.value - b.value)
    const best = simplex[0]
    const worst = simplex[last]
    const isNear = ({ point }: Minimum): boolean =>
      point.every((x, i) => Math.abs(x - best.point[i]) <= tolerance * steps[i])
    if (simplex.every(isNear)) break

    const centre = start.map((_, i) => sum(simplex.slice(0, last).map(({ point }) => point[i])) / last)
    const along = (factor: number): Minimum => at(centre.map((x, i) => x + factor * (x - worst.point[i])))
    const reflected = along(1)
    if (reflected.value < best.value) {
      const expanded = along(2)
      simplex[last] = expanded.value < reflected.value ? expanded : reflected
    } else if (reflected.value < simplex[last - 1].value) {
      simplex[last] = reflected
    } else {
      const contracted = along(reflected.value < worst.value ? 0.5 : -0.5)
      if (contracted.value < Math.min(worst.value, reflected.value)) simplex[last] = contracted
      else simplex = simplex.map(({ point }) => at(point.map((x, i) => (x + best.point[i]) / 2)))
    }
  }
  return simplex.sort((a, b) => a.value - b.value)[0]
}

/** Where `f` changes sign between the two ends, by bisection. */
export function findRoot(f: (x: number) => number, from: number, to: number, halvings = 48): number {
  const startsPositive = f(from) > 0
  for (let i = 0; i < halvings; i++) {
    const middle = (from + to) / 2
    if (f(middle) > 0 === startsPositive) from = middle
    else to = middle
  }
  return (from + to) / 2
}
