import { minBy } from '../../numerics/arrays'
import { firstOf, meanTrace, type Batch } from '../batch'
import { bestCut } from '../cut'
import { HIGH, RESTING, WAITING, type Chain } from './chain'
import { pulseGuess, steadyGuess } from './first-guess'
import { Fitting } from './fitting'
import { GaussianFit } from './gaussian-fit'
import type { TraceModel } from './model'
import { arePhotons, CountFit } from './photons'
import { likelihoodRatio } from './ratio'

/** Both kinds of chain are tried on few values, and the better one is finished on more. */
const VALUES_TO_TRY = 2e5
const VALUES_TO_FIT = 1.6e6

function levelsFitFor(batch: Batch): GaussianFit | CountFit {
  return arePhotons(batch) ? new CountFit(batch) : new GaussianFit(batch)
}

function centredCounts({ traces }: Batch, shots: number): Float64Array[] {
  const centre = meanTrace(traces)
  return traces.slice(0, shots).map((trace) => trace.map((count, t) => count - centre[t]))
}

function started(batch: Batch, kind: Chain['kind'], shots: number): Fitting {
  const levelsFit = levelsFitFor(batch)
  const centred = 'mixed' in levelsFit ? levelsFit.mixed.slice(0, shots) : centredCounts(batch, shots)
  const some = { ...batch, labels: batch.labels.subarray(0, shots) }
  const guess = (kind === 'switching' ? steadyGuess : pulseGuess)(some, centred)
  const [high, scratch] = [new Float64Array(batch.length), new Float64Array(batch.length)]
  for (let round = 0; round < 2; round++) {
    for (let shot = 0; shot < shots; shot++) {
      levelsFit.weigh(shot, scratch)
      guess.high(shot, high)
      levelsFit.absorb(shot, high)
    }
    levelsFit.update(kind === 'tunnelling')
  }
  const rate = 1 / guess.duration
  const plusChance = batch.labels[0] < 0 ? { minus: 0.5, plus: 0.5 } : { minus: 0.01, plus: 0.99 }
  if (!('pulsed' in guess))
    return new Fitting(
      batch,
      levelsFit,
      { kind, rates: [rate, rate, 1] },
      { minus: RESTING, plus: HIGH },
      plusChance
    )
  const starts = guess.pulsed ? { minus: RESTING, plus: WAITING } : { minus: WAITING, plus: RESTING }
  return new Fitting(batch, levelsFit, { kind, rates: [0.02 / batch.length, rate, rate] }, starts, plusChance)
}

function errorOf({ model }: Fitting, { traces, labels }: Batch): number {
  return labels[0] < 0 ? 0 : bestCut(Float64Array.from(traces, likelihoodRatio(model)), labels).smoothError
}

/** The likelier kind, unless it only explains the noise better and tells the states apart clearly worse. */
function better(fittings: Fitting[], batch: Batch): Fitting {
  const errors = fittings.map((fitting) => errorOf(fitting, batch))
  const limit = 1.2 * Math.min(...errors) + 3 / batch.traces.length
  // A gap that changes freely always fits a little better.
  const cost = ({ logLikelihood, model }: Fitting): number =>
    (model.chain.kind === 'switching' ? 5 : 0) - (logLikelihood || -Infinity) * batch.traces.length
  return minBy(
    fittings.filter((_, i) => !(errors[i] > limit)),
    cost
  )
}

/** Uses about `samples` samples of each channel. */
export function fitModel(whole: Batch, samples = VALUES_TO_FIT): Fitting {
  const batch = firstOf(whole, samples * whole.channels)
  const some = firstOf(batch, VALUES_TO_TRY * whole.channels)
  const shots = some.traces.length
  const fittings = (['switching', 'tunnelling'] as const).map((kind) => started(batch, kind, shots))
  for (const fitting of fittings) fitting.converge(shots, 15)
  const best = better(fittings, some)
  best.converge(shots, 25)
  best.converge(batch.traces.length, 6)
  return best
}

/** Carries a model of traces like these over to about `samples` samples of each channel. */
export function refitModel(
  { levels, chain, starts, plusChance }: TraceModel,
  whole: Batch,
  samples: number
): Fitting {
  const batch = firstOf(whole, samples * whole.channels)
  const levelsFit = levels.noise === 'poisson' ? new CountFit(batch, levels) : new GaussianFit(batch, levels)
  const fitting = new Fitting(batch, levelsFit, chain, starts, plusChance)
  fitting.converge(batch.traces.length, 6)
  return fitting
}
