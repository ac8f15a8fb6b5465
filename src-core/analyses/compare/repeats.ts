import type { RepeatPrediction, Repeats } from './result'
import type { CompareSettings } from './settings'
import { dirichlet } from '../../calibration/bootstrap'
import { hasWarning, physicalEstimate, type Calibration } from '../../calibration/calibration'
import { designEffect, scoredShots } from '../../calibration/held-out'
import { PSEUDO_COUNT } from '../../calibration/models/background'
import { determinedEstimate } from '../../calibration/physics/determined'
import { estimatedPreparationErrors } from '../../calibration/preparation'
import { asBits, bestOfCuts, repeatErrors } from '../../decoding/repeat-errors'
import { qubitsToReach, type AnyDecoder } from '../../decoding/repetition'
import { RANGES } from '../../limits'
import { clamp, quantiles, times } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { Random } from '../../numerics/random'
import { REPEAT_BANDS } from '../../tuned-factors'
import {
  exactly,
  mapInterval,
  otherState,
  perDecoder,
  perState,
  type Interval,
  type Pair
} from '../../values'
import {
  bitTransitions,
  outcomeKinds,
  possibleCuts,
  softTransitions,
  withinErrors,
  type Causes,
  type DecoderView,
  type FlipModel,
  type OutcomeKinds
} from './repeat-outcomes'

const REPEATS_ASSUMPTION =
  'The readouts follow one preparation back to back, with independent noise. The qubit flips only as often as it is seen to within a readout, and no leakage lasts. Gaps between readouts make the error larger. Noise that skews a peak towards the other passes for flips, and then it is smaller.'

/** The range of 60 draws holds a further draw with a probability of 59/61, or 97%. */
const DRAWS = 60
/** An error that falls by less than this fraction in as many readouts again has levelled off. */
const LEVEL = 0.01
const FEWEST_TO_LEVEL = 16

interface Physics extends Record<keyof Causes, Pair<Interval>> {
  model: FlipModel
}

function flipModelOf({ members, merit }: Calibration): FlipModel | null {
  const member = members.find(({ model }) => model === merit.physicalModel)
  if (member?.parameters.form !== 'named') return null
  const { values } = member.parameters
  const rateKeys =
    'switchPlus' in values
      ? { minus: 'switchMinus', plus: 'switchPlus' }
      : perState((state) => ((state === 'minus') === Boolean(values.mirrored) ? 'decayRate' : null))
  return { model: member.model, values, rateKeys }
}

/** The figures that a prediction rests on, or why there can be none. */
function physicsOf(calibration: Calibration): Physics | string {
  if (calibration.plusShare)
    return 'The shots have no labels, so they show neither preparation errors nor flips.'
  if (calibration.traces)
    return "A filter's output does not show how often the qubit flips during a whole trace."
  if (hasWarning(calibration, 'indistinguishable')) return 'The two states cannot be told apart.'
  if (hasWarning(calibration, 'no-overlap'))
    return 'No shot was misread, so preparation errors and flips are too rare to measure with these shots.'
  if (!['decayRate', 'switchPlus'].some((key) => physicalEstimate(calibration, key)))
    return 'No model with a rate of decay or switching describes these shots.'
  const model = flipModelOf(calibration)
  if (!model) return 'The chosen model has no rate of decay or switching. The automatic choice includes one.'
  const { minus, plus } = perState((state) => {
    const key = model.rateKeys[state]
    const upward = state === 'minus' && determinedEstimate(calibration, 'excitationRate')
    const rate = key ? upward || determinedEstimate(calibration, key) : exactly(0)
    return rate && mapInterval(rate, (each) => -Math.expm1(-each))
  })
  const preparation = estimatedPreparationErrors(calibration)
  if (minus && plus && preparation) return { model, preparation, flips: { minus, plus } }
  return `These shots do not determine ${preparation ? 'how often the qubit flips' : 'the preparation error'}, which repeating cannot remove. That needs more shots or better separated peaks.`
}

function causesWith({ preparation, flips }: Physics, pick: (figure: Interval) => number): Causes {
  return {
    preparation: perState((state) => pick(preparation[state])),
    flips: perState((state) => pick(flips[state]))
  }
}

/** Draws from a split normal distribution with this 95% interval. If the interval reaches zero, some draws are exactly zero. */
function drawFrom({ value, low, high }: Interval, random: Random): number {
  const z = random.normal() / Z95
  if (low === 0 && z < REPEAT_BANDS.zeroBelow) return 0
  return clamp(value + z * (z > 0 ? high - value : value - low), 0, Math.max(high, 0.49))
}

/** As in the comparison's bootstrap, each state gets half a shot that looks like the other. */
function redrawn(kinds: OutcomeKinds, { scores }: Calibration, random: Random): OutcomeKinds {
  const [shots, effect] = [scoredShots(scores), designEffect(scores)]
  const probabilities = perState((state) =>
    dirichlet(
      kinds.probabilities[state].map(
        (own, kind) =>
          (shots[state] * own + PSEUDO_COUNT * kinds.probabilities[otherState(state)][kind]) / effect
      ),
      random
    )
  )
  return { ...kinds, probabilities }
}

function perAnyDecoder<T>(make: (decoder: AnyDecoder) => T): Record<AnyDecoder, T> {
  return { ...perDecoder(make), bestCut: make('bestCut') }
}

/** The bits of the cut for each number of readouts. The calibration's LLRs place it, and not the errors that score it. */
function cutPlacer(kinds: OutcomeKinds, causes: Causes): (readouts: number) => number[] {
  const { believed } = softTransitions(kinds, withinErrors(kinds, causes))
  const cuts = possibleCuts(kinds)
  const nextBest = bestOfCuts(cuts.map((bits) => asBits(believed, bits)))
  const placed: number[] = []
  return (readouts) => {
    while (placed.length < readouts) placed.push(nextBest())
    return cuts[placed[readouts - 1]]
  }
}

/** The error on the first state for any number of readouts, each worked out once. */
function errorCurve({ actual, believed }: DecoderView): (readouts: number) => number {
  const nextError = repeatErrors(actual, believed)
  const errors: number[] = []
  return (readouts) => {
    while (errors.length < readouts) errors.push(nextError())
    return errors[readouts - 1]
  }
}

/** Each decoder's error on the intended state for N = 1, 2, …, until `isDone`. The preparation and η count once. */
function errorCurves(
  kinds: OutcomeKinds,
  drawn: Causes,
  cutFor: (readouts: number) => number[],
  encodingError: number,
  isDone: (errors: number[]) => boolean
): Record<AnyDecoder, number[]> {
  const causes = withinErrors(kinds, drawn)
  const soft = softTransitions(kinds, causes)
  const ofCuts = new Map<number[], (readouts: number) => number>()
  const withCut = (bits: number[]): ((readouts: number) => number) => {
    const curve = ofCuts.get(bits) ?? errorCurve(bitTransitions(soft.actual, bits, kinds))
    ofCuts.set(bits, curve)
    return curve
  }
  const curves = {
    thresholded: withCut(kinds.bit),
    bestCut: (readouts: number): number => withCut(cutFor(readouts))(readouts),
    soft: errorCurve(soft)
  }
  const { minus, plus } = causes.preparation
  return perAnyDecoder((decoder) => {
    const errors: number[] = []
    do {
      const error = (minus + plus) / 2 + (1 - minus - plus) * curves[decoder](errors.length + 1)
      errors.push(encodingError + (1 - 2 * encodingError) * error)
    } while (!isDone(errors))
    return errors
  })
}

function hasLevelledOff(errors: number[]): boolean {
  const count = errors.length
  return count >= FEWEST_TO_LEVEL && errors[count - 1] > (1 - LEVEL) * errors[count >> 1]
}

/**
 * Spans the draws, both as they are and with their median moved onto `value`. They are biased to one side: a decoder
 * that is given noisy rates does worse, and rates that are limited to the errors seen come out small.
 */
function rangeAbout(value: number, draws: number[], allowance: number): Interval {
  const [least, middle, most] = quantiles(draws.filter(Number.isFinite), null, [0, 0.5, 1])
  const below = value - Math.min(value, least, middle > 0 ? (value * least) / middle : 0)
  const above = Math.max(0, most - value, most - middle)
  return {
    value,
    low: Math.max(0, value - Math.hypot(below || 0, allowance * value)),
    high: value + Math.hypot(above || 0, allowance * value)
  }
}

function predict(calibration: Calibration, physics: Physics, settings: CompareSettings): RepeatPrediction {
  const { maxQubits, encodingError, target, seed } = settings
  const causes = causesWith(physics, ({ value }) => value)
  const kinds = outcomeKinds(calibration, physics.model, causes.preparation)
  const most = RANGES.maxQubits.max
  const cutFor = cutPlacer(kinds, causes)
  const search = errorCurves(
    kinds,
    causes,
    cutFor,
    encodingError,
    (errors) => errors[errors.length - 1] <= target || errors.length === most || hasLevelledOff(errors)
  )
  const needed = perAnyDecoder((decoder) => qubitsToReach(search[decoder], target))
  const count = Math.min(most, Math.max(maxQubits, ...Object.values(needed).map((each) => 2 * (each ?? 0))))
  const curves = (own: OutcomeKinds, drawn: Causes): Record<AnyDecoder, number[]> =>
    errorCurves(own, drawn, cutFor, encodingError, ({ length }) => length === count)

  const random = new Random(seed, 310)
  const best = curves(kinds, causes)
  const draws = times(DRAWS, () =>
    curves(
      redrawn(kinds, calibration, random),
      causesWith(physics, (figure) => drawFrom(figure, random))
    )
  )
  // A model that misfits may take a skewed peak for flips, which repeating would in truth average away.
  if (hasWarning(calibration, 'physical-misfit'))
    draws.push(
      curves(
        kinds,
        causesWith(physics, () => 0)
      )
    )
  const errors = times(count, (n) => ({
    repeats: n + 1,
    ...perAnyDecoder((decoder) =>
      rangeAbout(
        best[decoder][n],
        draws.map((draw) => draw[decoder][n]),
        n > 0 ? REPEAT_BANDS.discretisation : 0
      )
    )
  }))
  return {
    errors: errors.slice(0, maxQubits),
    needed: perAnyDecoder((decoder) => {
      const reach = (edge: keyof Interval): number | null =>
        qubitsToReach(
          errors.map((row) => row[decoder][edge]),
          target
        )
      const value = needed[decoder]
      return value === null ? null : { value, low: reach('low') ?? value, high: reach('high') }
    }),
    assumption: REPEATS_ASSUMPTION
  }
}

/** The error against the number of readouts of one qubit, from the calibration's own preparation errors and flips. */
export function predictRepeats(calibration: Calibration, settings: CompareSettings): Repeats {
  const physics = physicsOf(calibration)
  return typeof physics === 'string' ? { problem: physics } : predict(calibration, physics, settings)
}
