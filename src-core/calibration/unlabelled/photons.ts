import { perState } from '../../values'
import { fromFrame, type Frame } from '../frame'
import { countsFamily } from '../models/counts'
import type { Values } from '../models/likelihood'
import type { Grid } from './grid'
import { mainSplit, splitsOf, type Bounds, type Search } from './search'

function valuesAt({ rootMinus, rootPlus, switchMinus, switchPlus }: Values): Values {
  return { meanMinus: rootMinus ** 2, meanPlus: rootPlus ** 2, switchMinus, switchPlus }
}

/** Poisson counts, with switching both ways. The roots of the means have the same noise at any brightness. */
export function photonSearch(grid: Grid, frame: Frame): Search {
  const means: Bounds = { rootMinus: [1e-3, 200], rootPlus: [1e-3, 200] }
  return {
    variants: [
      { model: 'poisson', bounds: means },
      { model: 'counts', bounds: { ...means, switchPlus: [0, 1] } },
      { model: 'counts', bounds: { ...means, switchMinus: [0, 1] } },
      { model: 'counts', bounds: { ...means, switchMinus: [0, 1], switchPlus: [0, 1] } }
    ],
    starts: [mainSplit(frame), ...splitsOf(grid, [0.06, 0.5, 0.94])].map(({ plusShare, mean }) => {
      const root = perState((state) => Math.sqrt(Math.max(0.05, fromFrame(frame, mean[state], 0)[0])))
      return { plusShare, rootMinus: root.minus, rootPlus: root.plus, switchMinus: 0, switchPlus: 0 }
    }),
    densitiesAt: (coordinates) => countsFamily.densities(valuesAt(coordinates), frame),
    restraints: ({ rootMinus, rootPlus }) => [
      100 * Math.max(0, Math.sign(frame.along[0]) * (rootMinus - rootPlus))
    ],
    figures: { family: countsFamily, valuesAt }
  }
}
