// A qubit's readout as a lab would use it for a sweep or for tomography, with its finite calibration.
import { Random } from '../../src-core/numerics/random'
import { otherState, perState } from '../../src-core/values'
import { calibrationOf, scaled } from './experiment'
import { logBetween, PLATFORMS, sometimes } from './readouts'

const MOST_KEPT = 4
const kept = new Map()

function drawApparatus(seed) {
  const random = new Random(seed, 7100)
  const platform = ['transmon', 'transmon', 'gaussian', 'counts'][random.below(4)]
  const snr = logBetween(random, 0.7, 10)
  const shots = Math.round(logBetween(random, 1000, 20_000))
  const readout = PLATFORMS[platform](random, snr)
  const preparation = perState(() => sometimes(random, 0.7, 0.002, 0.05))
  const prepared = perState((state) => [
    ...scaled(readout.parts[state], 1 - preparation[state]),
    ...scaled(readout.parts[otherState(state)], preparation[state])
  ])
  let calibration
  return {
    readout,
    preparation,
    prepared,
    regions: [platform, snr < 3 ? 'r 0.7 to 3' : 'r > 3'],
    calibration: () =>
      (calibration ??= calibrationOf({ seed, shots, readout, prepared, isLabelled: true, plusShare: 0.5 }))
  }
}

/** The last few are kept, since every model's sweep of a seed, and the tomography of its neighbours, use the same. */
export function apparatusOf(seed) {
  if (!kept.has(seed)) kept.set(seed, drawApparatus(seed))
  const apparatus = kept.get(seed)
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value)
  return apparatus
}
