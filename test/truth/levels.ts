// Three levels in the IQ plane or on a line, each of which may decay to the one below, with a calibration of their own.
import { assignmentMatrix } from '../../src-core/calibration/levels'
import { levelDensities, likeliestLevel } from '../../src-core/calibration/levels/densities'
import { InputError } from '../../src-core/errors'
import { estimateLevels } from '../../src-core/analyses/populations/levels/levels'
import { DEFAULT_ESTIMATE } from '../../src-core/estimation/settings'
import { times } from '../../src-core/numerics/arrays'
import { indexSampler, Random } from '../../src-core/numerics/random'
import { fit, sampleOf } from '../support/simulate'
import { drawPopulations } from './joint'
import { between, logBetween, sometimes } from './readouts'

const MOST_SHOTS = 30_000
/** The true assignment is counted on this many times the calibration's shots, so its own noise is small beside the interval. */
const TRUTH_FACTOR = 20

function drawReadout(random, snr) {
  const [gap, isPlane] = [2 * Math.sqrt(snr), random.uniform() < 0.8]
  const [reach, turn] = [gap * between(random, 0.5, 1.3), isPlane ? between(random, -2.3, 2.3) : 0]
  const centres = [
    [0, 0],
    [gap, 0],
    [gap + reach * Math.cos(turn), reach * Math.sin(turn)]
  ]
  const [decayRate, wrong] = [sometimes(random, 0.7, 0.005, 0.2), sometimes(random, 0.6, 0.002, 0.06)]
  return (prepared) => {
    const level = random.uniform() < wrong ? Math.abs(prepared - 1) : prepared
    const held = level ? Math.min(1, random.exponential() / (level * decayRate)) : 1
    const shot = centres[level].map(
      (each, axis) => held * each + (1 - held) * centres[Math.max(0, level - 1)][axis] + random.normal()
    )
    return isPlane ? shot : shot[0]
  }
}

export function levelChecks({ seed, snr, shots, isLabelled }) {
  if (!isLabelled) return {}
  const random = new Random(seed, 7020)
  const draw = drawReadout(random, snr)
  const [minus, plus, third] = times(3, (level) =>
    sampleOf(times(Math.min(shots, MOST_SHOTS), () => draw(level)))
  )
  const calibration = fit({ minus, plus, third })
  const populations = drawPopulations(random, 3)
  const drawLevel = indexSampler(populations)
  const sample = sampleOf(times(Math.round(logBetween(random, 30, 30_000)), () => draw(drawLevel(random))))
  let group = null
  try {
    group = estimateLevels([{ key: null, sample }], null, calibration, DEFAULT_ESTIMATE).groups[0]
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
  const [prepared, read, level] = times(3, () => random.below(3))
  const [densities, logs] = [
    levelDensities(calibration.levels.mixture, calibration.frame),
    new Float64Array(3)
  ]
  const count = TRUTH_FACTOR * Math.min(shots, MOST_SHOTS)
  let hits = 0
  for (let i = 0; i < count; i++) {
    const shot = draw(prepared)
    densities(shot[0] ?? shot, shot[1] ?? 0, logs)
    hits += Number(likeliestLevel(logs) === read)
  }
  return {
    'level population, thresholded': [group?.populations[level].thresholded ?? null, populations[level]],
    'level population, soft': [group?.populations[level].soft ?? null, populations[level]],
    'assignment matrix entry': [assignmentMatrix(calibration.levels)[prepared][read], hits / count]
  }
}
