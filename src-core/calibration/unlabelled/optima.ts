import { minBy } from '../../numerics/arrays'
import { UNLABELLED } from '../../tuned-factors'
import type { Values } from '../models/likelihood'
import type { Variant } from './search'
import type { Mixture, Solution } from './solution'

/** Every start gets a few iterations, and the best few are then fitted to the end. */
const FIRST_STEPS = 6
const LAST_STEPS = 40
const FINALISTS = 3

export function likeliest(solutions: Solution[]): Solution {
  return minBy(solutions, ({ deviance }) => deviance)
}

function areAlike(a: Solution, b: Solution): boolean {
  const [first, second] = [a, b].map(({ values: { plusShare } }) => Math.log(plusShare / (1 - plusShare)))
  return Math.abs(first - second) < 0.2
}

/** Best first, and one for each share of +. */
export function distinct(solutions: Solution[]): Solution[] {
  return solutions
    .toSorted((a, b) => a.deviance - b.deviance)
    .filter((each, i, sorted) => !sorted.slice(0, i).some((better) => areAlike(each, better)))
}

function optimaFrom(mixture: Mixture, variant: Variant, starts: Values[]): Solution[] {
  const begun = distinct(starts.map((start) => mixture.fit(variant, start, FIRST_STEPS)))
  return distinct(begun.slice(0, FINALISTS).map(({ values }) => mixture.fit(variant, values, LAST_STEPS)))
}

/** The local optima of every variant. Each starts from those of the simpler ones, so none of them can beat it. */
export function optimaOf(mixture: Mixture): Solution[] {
  const found: Solution[] = []
  for (const variant of mixture.search.variants) {
    const nested = found.filter((each) =>
      Object.keys(each.variant.bounds).every((key) => key in variant.bounds)
    )
    const simpler = distinct(nested)
      .slice(0, FINALISTS)
      .map(({ values }) => values)
    const starts =
      nested.length > 0 ? [...simpler, ...(variant.startsFrom?.(simpler[0]) ?? [])] : mixture.search.starts
    const optima = optimaFrom(mixture, variant, starts)
    const farFetched = optimaFrom(mixture, variant, variant.farFetched?.(simpler[0]) ?? [])
    found.push(
      ...optima,
      ...farFetched.filter(({ deviance }) => deviance < optima[0].deviance - UNLABELLED.decisive / 2)
    )
  }
  return found
}
