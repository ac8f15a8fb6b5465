import { dot, minBy, sum } from '../../numerics/arrays'
import { profileEnd } from '../../numerics/profile-likelihood'
import { UNLABELLED } from '../../tuned-factors'
import type { Pair } from '../../values'
import type { Frame } from '../frame'
import { AUTO, modelNamed } from '../models'
import type { Values } from '../models/likelihood'
import { blobSearch } from './blobs'
import { cameraSearch } from './camera'
import type { Grid } from './grid'
import { distinct, likeliest, optimaOf } from './optima'
import { photonSearch } from './photons'
import { pulseSearch } from './pulses'
import { Mixture, type Solution } from './solution'
import { SMALLEST_PEAK } from './two-peaks'

export interface Explanations {
  /** The simplest solution that no other beats decisively. It gives the best values. */
  preferred: Solution
  /** Rival solutions, out to the edge of the 95% profile likelihood. */
  allowed: Solution[]
  /** The χ² that even the likeliest solution leaves, beyond chance. */
  misfit: number
}

const SEARCHES = {
  gaussian: blobSearch,
  decay: blobSearch,
  poisson: photonSearch,
  counts: photonSearch,
  peak: pulseSearch
}
export const UNLABELLED_MODELS: string[] = Object.keys(SEARCHES)

function sizeOf({ variant }: Solution): number {
  return Object.keys(variant.bounds).length
}

function misfitOf(optima: Solution[]): number {
  const { mixture, values } = likeliest(optima)
  return mixture.misfit(values)
}

/** The optima of every family that is tried: only that of a named model, and only Poisson counts if they fit. */
function candidates(grid: Grid, frame: Frame, model: string): Solution[] {
  const fit = (searchOf: typeof blobSearch): Solution[] =>
    optimaOf(new Mixture(searchOf(grid, frame), grid, frame))
  if (model !== AUTO) return fit(SEARCHES[model as keyof typeof SEARCHES])
  if (frame.dimensions === 2) return fit(blobSearch)
  const photons = modelNamed('counts').isPlausible(frame) ? fit(photonSearch) : []
  if (photons.length > 0 && misfitOf(photons) < UNLABELLED.decisive) return photons
  return [...photons, ...[blobSearch, pulseSearch, cameraSearch].flatMap(fit)]
}

/** The logarithms of the quantities that are profiled: ε₋, ε₊ and their mean at the preferred solution's cut, and the SNR. */
function quantitiesOf({ mixture }: Solution, cut: Pair<Float64Array>): ((values: Values) => number)[] {
  // A change of less than a shot is of no interest.
  const least = 2 / sum(mixture.grid.counts)
  const error = (minusPart: number) => (values: Values) => {
    const { minus, plus } = mixture.masses(values)
    return Math.log(least + minusPart * dot(minus, cut.plus) + (1 - minusPart) * dot(plus, cut.minus))
  }
  const { figures } = mixture.search
  const snr = figures
    ? [(values: Values): number => Math.log(figures.family.snr(figures.valuesAt(values)) + 1e-3)]
    : []
  return [error(1), error(0), error(0.5), ...snr]
}

/** The fits along the profile likelihood of a quantity, up (1) or down (−1), whose deviance stays below `ceiling`. */
function profileFits(
  start: Solution,
  quantity: (values: Values) => number,
  direction: number,
  ceiling: number
): Solution[] {
  const room = ceiling - start.deviance
  const origin = quantity(start.values)
  const distanceOf = (values: Values): number => direction * (quantity(values) - origin)
  const { tried } = profileEnd({
    start: { fit: start, rise: 0 },
    refit(target, from) {
      // A penalty holds the quantity. It is soft enough to let the other parameters follow in a few iterations.
      const stiffness = (3 * Math.sqrt(room)) / (target - from.distance)
      const fit = start.mixture.fit(
        start.variant,
        from.fit.values,
        4,
        (values) => stiffness * (distanceOf(values) - target)
      )
      return { fit, distance: distanceOf(fit.values), rise: (fit.deviance - start.deviance) / 2 }
    },
    firstStep: 0.2,
    // Only the fits themselves are used, so the search aims just below the ceiling.
    mostRise: (0.92 * room) / 2,
    tolerance: 0.04,
    mostFits: 7
  })
  return tried.map(({ fit }) => fit).filter(({ deviance }) => deviance <= ceiling)
}

export function explain(grid: Grid, frame: Frame, model: string): Explanations {
  const optima = candidates(grid, frame, model)
  const misfit = misfitOf(optima)
  const rise = UNLABELLED.rise + UNLABELLED.risePerMisfit * misfit
  const price = UNLABELLED.price + UNLABELLED.pricePerMisfit * misfit
  // The user says that both states are there, and a model that does not fit cannot overrule that.
  const lacksState = ({ values: { plusShare } }: Solution): boolean =>
    Math.min(plusShare, 1 - plusShare) * sum(grid.counts) < SMALLEST_PEAK
  const preferred = minBy(
    optima.filter(({ variant }) => model === AUTO || variant.model === model),
    (each) => each.deviance + price * sizeOf(each) + (lacksState(each) ? 2 * misfit : 0)
  )
  const { minus, plus } = preferred.mixture.masses(preferred.values)
  const readsPlus = plus.map((mass, cell) => Number(mass > minus[cell]))
  const cut = { plus: readsPlus, minus: readsPlus.map((bit) => 1 - bit) }

  // A spare parameter gains 1 by chance.
  const merit = (each: Solution): number => each.deviance + sizeOf(each)
  const bar = Math.min(...optima.map(merit)) + rise + UNLABELLED.decisive / 2
  const contenders = optima.filter((each) => merit(each) < bar)
  const allowed = [...new Set(contenders.map(({ mixture }) => mixture))].flatMap((mixture) => {
    const fullest = optima.filter(({ variant }) => variant === mixture.search.variants.at(-1))
    const ceiling = likeliest(fullest).deviance + rise
    const profiles = distinct(fullest)
      .filter(({ deviance }) => deviance < ceiling - 0.1)
      .slice(0, 2)
      .flatMap((start) =>
        quantitiesOf(start, cut).flatMap((quantity) =>
          [-1, 1].flatMap((way) => profileFits(start, quantity, way, ceiling))
        )
      )
    return [likeliest(fullest), ...profiles]
  })
  return { preferred, allowed: [preferred, ...contenders, ...allowed], misfit }
}
