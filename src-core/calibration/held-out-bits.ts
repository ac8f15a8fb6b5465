import { projection, readsPlus, type Threshold } from '../readout/threshold'
import type { Sample } from '../shots/sample'
import { perState, type Pair } from '../values'
import { ALL_FOLDS, binShots, foldsExcept } from './cells'
import { statesInFolds, type FoldedSample } from './folds'
import type { Frame } from './frame'
import { foldThresholds, placeCut } from './threshold'

/** 1 for each shot that reads +, by the threshold that was placed without its fold. */
function bitsByFold({ x, y, fold }: FoldedSample, thresholds: Threshold[]): Uint8Array {
  const projections = thresholds.map(projection)
  return fold.map((own, i) => Number(readsPlus(thresholds[own], projections[own](x[i], y ? y[i] : 0))))
}

/** The held-out bit of every shot, in the shots' order, without fitting any model. */
export function heldOutBits(samples: Pair<Sample>, frame: Frame, seed: number): Pair<Uint8Array> {
  const folded = statesInFolds(samples, seed)
  const select = binShots([folded.minus, folded.plus], frame)
  const training = ALL_FOLDS.map((fold) => select(foldsExcept(fold)))
  const thresholds = foldThresholds(training, placeCut(select(ALL_FOLDS), frame), frame, samples.minus)
  return perState((state) => bitsByFold(folded[state], thresholds))
}
