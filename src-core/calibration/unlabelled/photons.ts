import { perState, type Pair } from '../../values'
import { fromFrame, type Frame } from '../frame'
import { countLattice } from '../models/components'
import { countsModel } from '../models/counts'
import type { Values } from '../models/likelihood'
import { pointsOnAxis, type Grid, type Points } from './grid'
import { alongAxis, mainSplit, overlapOf, splitsOf, type Bounds, type Shape } from './shape'

const UNGUARDED = {
  ...{ preparationMinus: 0, preparationPlus: 0, outliersMinus: 0, outliersPlus: 0 },
  ...{ offAxisMinus: 0, offAxisPlus: 0, acrossSigma: 1 }
}

function figures({ rootMinus, rootPlus, switchMinus, switchPlus }: Values): Values {
  const snr = (rootPlus - rootMinus) ** 2
  return { meanMinus: rootMinus ** 2, meanPlus: rootPlus ** 2, switchMinus, switchPlus, snr }
}

function densities(values: Values, points: Points, frame: Frame): Pair<Float64Array> {
  const logDensities = countsModel.logDensities(
    { form: 'named', values: { ...UNGUARDED, ...figures(values) } },
    frame
  )
  return alongAxis(points, (u, out) => {
    logDensities(u, 0, out)
    out[0] = Math.exp(out[0])
    out[1] = Math.exp(out[1])
  })
}

/** Poisson counts, with switching both ways. The roots of the means have the same noise at any brightness. */
export function photonShape(grid: Grid, frame: Frame): Shape {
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
    densities: (values, points) => densities(values, points, frame),
    restraints: ({ rootMinus, rootPlus }) => [
      100 * Math.max(0, Math.sign(frame.along[0]) * (rootMinus - rootPlus))
    ],
    figures,
    overlap: (values) => overlapOf(densities(values, pointsOnAxis(countLattice(frame)), frame), frame.step)
  }
}
