import type { Calibration } from '../calibration/calibration'
import { cutsOf, type Cuts, type Ladder } from '../calibration/cuts'
import { heldOutChannel, scoredShots } from '../calibration/held-out'
import { PSEUDO_COUNT } from '../calibration/models/background'
import { minBy, sum, times } from '../numerics/arrays'
import { binCentres, cumulative } from '../numerics/bins'
import { thresholdErrors, type Channel } from '../readout/channel'
import { usefulCuts } from '../readout/cut-front'
import type { Threshold } from '../readout/threshold'
import { perState, type Pair } from '../values'
import { thresholdedError, votesNeeded } from './repetition'

/** Larger codes share a cut with others of much the same size, which costs next to nothing. */
const PLACED_FOR_EACH = 60

/** A threshold with its ε₋ and ε₊: exact ones, or those on shots that the choice of the cut never saw. */
export interface BitReadout {
  threshold: Threshold
  errors: Pair<number>
}

/** Picks the cut of least `cost`. When it picks again for each fold, `winner` has the errors of the pick on all shots. */
export type CutPicker = (cost: (errors: Pair<number>, winner?: Pair<number>) => number) => BitReadout

export function encodedErrors({ minus, plus }: Pair<number>, encodingError: number): Pair<number> {
  const contrast = 1 - minus - plus
  return { minus: minus + encodingError * contrast, plus: plus + encodingError * contrast }
}

/** A calibration of the first release has only its histogram along the threshold's axis to cut. */
function cutsIn({ cuts, histogram: { edges, observed }, frame, threshold, settings }: Calibration): Cuts {
  if (cuts) return cuts
  const x = new Float64Array(binCentres(edges))
  const width = x.map((_, i) => edges[i + 1] - edges[i])
  const samples = perState((state) => ({
    x,
    y: null,
    width,
    weight: Float64Array.from(observed[state], Math.round)
  }))
  return cutsOf(samples, frame, threshold, settings.seed)
}

/** The single-shot threshold stays wherever no other cut does better on held-out shots. */
export function heldOutPicker(calibration: Calibration, kind: keyof Cuts = 'one'): CutPicker {
  const usual = { threshold: calibration.threshold, errors: thresholdErrors(heldOutChannel(calibration)) }
  if (calibration.frame.binary) return () => usual
  const cuts = cutsIn(calibration)
  const { errors: rungs, folds }: Ladder = cuts[kind]
  if (rungs.length === 0 || folds.some(({ length }) => length === 0)) return () => usual
  const shots = scoredShots(calibration.scores)
  return (cost) => {
    const best = minBy(times(rungs.length, Number), (rung) => cost(rungs[rung]))
    const picked = folds.map((own) => minBy(own, ({ errors }) => cost(errors, rungs[best])))
    const errors = perState(
      (state) => sum(picked.map(({ misread }) => misread[state])) || PSEUDO_COUNT / (shots[state] + 1)
    )
    const threshold = kind === 'one' ? cuts.one.thresholds[best] : usual.threshold
    return errors.minus + errors.plus < 1 && cost(errors) < cost(usual.errors) ? { threshold, errors } : usual
  }
}

/** For a readout with known densities, whose outcomes rise along the signal and have + above. */
export function exactPicker(channel: Channel): CutPicker {
  const { signal, bit } = channel.plus
  const at = (outcome: number): Threshold => ({
    angle: 0,
    value: (signal[outcome - 1] + signal[outcome]) / 2,
    plusAbove: true
  })
  // Each tail is summed from its own end, which keeps the smallest errors exact.
  const minus = cumulative(channel.minus.weight.toReversed()).reverse()
  const plus = cumulative(channel.plus.weight)
  const cuts = usefulCuts(
    times(signal.length - 1, (i) => ({ outcome: i + 1, minus: minus[i + 1], plus: plus[i + 1] })),
    800
  )
  const usual = { threshold: at(Math.max(1, bit.indexOf(1))), errors: thresholdErrors(channel) }
  return (cost) => {
    const best = cuts.length > 0 ? minBy(cuts, (cut) => cost(cut)) : undefined
    if (!best || !(cost(best) < (1 - 1e-9) * cost(usual.errors))) return usual
    return { threshold: at(best.outcome), errors: { minus: best.minus, plus: best.plus } }
  }
}

/** The cut for a code of each size. For one qubit it is the single-shot threshold. */
export function cutsForCodes(pick: CutPicker, encodingError: number): (qubits: number) => BitReadout {
  const known = new Map<number, BitReadout>()
  const place = (qubits: number): BitReadout =>
    pick((errors, winner) => {
      if (qubits === 1) return 0
      // A code has a good cut for each number of votes, and the folds must not pick different ones.
      const votes = winner && votesNeeded(encodedErrors(winner, encodingError), qubits)
      return thresholdedError(encodedErrors(errors, encodingError), qubits, votes)
    })
  return (qubits) => {
    const steps = Math.round(Math.log(Math.min(qubits, 500) / PLACED_FOR_EACH) / Math.log(1.25))
    const size = qubits <= PLACED_FOR_EACH ? qubits : Math.round(PLACED_FOR_EACH * 1.25 ** steps)
    if (!known.has(size)) known.set(size, place(size))
    return known.get(size) as BitReadout
  }
}
