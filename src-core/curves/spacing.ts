/** The swept values in rising order, each once. */
export function distinctValues(x: number[]): number[] {
  const sorted = x.toSorted((a, b) => a - b)
  const rounding = 1e-10 * (sorted[sorted.length - 1] - sorted[0])
  return sorted.filter((value, i) => i === 0 || value - sorted[i - 1] > rounding)
}

/** The distances between neighbouring swept values, shortest first. */
export function stepsOf(x: number[]): number[] {
  const values = distinctValues(x)
  return values
    .slice(1)
    .map((value, i) => value - values[i])
    .sort((a, b) => a - b)
}

/** A value counts as on a grid within this share of a step, since files hold rounded numbers. */
const OFF_GRID = 0.02

/** The step of the even grid that holds every swept value, with or without gaps, or null if the spacing is uneven. */
export function gridStep(x: number[]): number | null {
  const values = distinctValues(x)
  const [shortest] = stepsOf(x)
  if (shortest === undefined) return null
  const places = [0]
  values.slice(1).forEach((value, i) => places.push(places[i] + Math.round((value - values[i]) / shortest)))
  const step = (values[values.length - 1] - values[0]) / places[places.length - 1]
  return values.every((value, i) => Math.abs((value - values[0]) / step - places[i]) < OFF_GRID) ? step : null
}
