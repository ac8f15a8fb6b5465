import { pick, type Sample } from '../shots/sample'
import { Random } from '../numerics/random'
import { perState, type Pair } from '../values'

export const FOLDS = 5

export interface FoldedSample extends Sample {
  fold: Uint8Array
}

/** Deals each run of five shots to the five folds in random order; splits a bin's count at random. */
export function intoFolds(sample: Sample, random: Random): FoldedSample {
  const { weight } = sample
  if (!weight) {
    const fold = new Uint8Array(sample.x.length + FOLDS)
    for (let start = 0; start < sample.x.length; start += FOLDS) {
      let digits = random.word() >>> 2
      for (let i = 1; i < FOLDS; i++) {
        const place = digits % (i + 1)
        digits = (digits / (i + 1)) | 0
        fold[start + i] = fold[start + place]
        fold[start + place] = i
      }
    }
    return { ...sample, fold: fold.subarray(0, sample.x.length) }
  }
  const bins = new Uint32Array(weight.length * FOLDS).map((_, i) => i / FOLDS)
  const counts = new Float64Array(bins.length)
  weight.forEach((count, bin) => {
    for (let fold = 0, left = count; fold < FOLDS; fold++) {
      left -= counts[bin * FOLDS + fold] = random.binomial(left, 1 / (FOLDS - fold))
    }
  })
  return { ...pick(sample, bins), weight: counts, fold: new Uint8Array(bins.length).map((_, i) => i % FOLDS) }
}

/** The folds of a calibration, which its models, cuts and held-out bits must share. */
export function statesInFolds(samples: Pair<Sample>, seed: number): Pair<FoldedSample> {
  return perState((state, row) => intoFolds(samples[state], new Random(seed, 100 + row)))
}
