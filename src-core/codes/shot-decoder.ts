import { logistic } from '../numerics/elementary'
import { perDecoder, type Decoders } from '../values'
import { combined, isSilent, type Symptom } from './error-model'
import { flipAfter, type Experiment } from './experiment'
import { matchingGraph } from './matching/graph'
import { Matcher } from './matching/matcher'
import { flipShare, type CodeReadout } from './readout'

/** In `readings`: the measurement has no outcome. Its bit then counts as 0, and both decoders know that it says nothing. */
export const MISSING = 2
const READINGS = [0, 1, MISSING]

export interface Verdict {
  /** The observables that are predicted to have flipped, in the thresholded record. */
  observables: number
  weight: number
}

function weightOf(chance: number): number {
  return Math.log((1 - chance) / chance)
}

/** The chance that a reading is wrong if both states are as likely beforehand, and the share of real flips in that. */
function doubtOf({ errors, flips }: CodeReadout, reading: number): { wrong: number; flipped: number } {
  if (reading === MISSING) return { wrong: 0.5, flipped: 0 }
  const [own, other] = reading ? (['plus', 'minus'] as const) : (['minus', 'plus'] as const)
  return {
    wrong: errors[other] / (errors[other] + 1 - errors[own]) || 0,
    flipped: flips[other] / errors[other] || 0
  }
}

/** The detection events after one more error. */
function changed(fired: Int32Array, symptom: Symptom): Int32Array {
  return Int32Array.from(combined({ detectors: Array.from(fired), observables: 0 }, symptom).detectors)
}

/** Decodes a shot both ways. Fill in `readings` and `llrs` before each. */
export class ShotDecoder {
  /** For each measurement, the state that the threshold reads. */
  readonly readings: Uint8Array
  readonly llrs: Float64Array
  private readonly verdicts: Decoders<Verdict> = perDecoder(() => ({ observables: 0, weight: 0 }))
  private readonly matcher: Matcher
  /** The measurements that are read out. */
  private readonly analog: number[]
  /** The log odds against each misread, and then against each real flip that fires other detectors than the misread. */
  private readonly weights: Float64Array
  /** For each measurement, the place of its real flip in `weights`, or 0. */
  private readonly flipAt: Int32Array
  /** For each of `weights`, what it is to the thresholded decoder after each reading. */
  private readonly byReading: Float64Array
  /** Both readings are as sure, so that the thresholded decoder's weights are the same in every shot. */
  private readonly isSymmetric: boolean

  constructor(
    private readonly experiment: Experiment,
    private readonly isCorrelated: boolean
  ) {
    const { circuit, model, readouts, readoutOf } = experiment
    this.readings = new Uint8Array(circuit.measurements)
    this.llrs = new Float64Array(circuit.measurements)
    this.flipAt = new Int32Array(circuit.measurements)
    this.byReading = new Float64Array(2 * READINGS.length * circuit.measurements)
    this.analog = [...readoutOf.keys()].filter((at) => readoutOf[at] >= 0)
    const symptoms = this.analog.length > 0 ? [...circuit.misreads] : []
    const errors = [...model.errors]
    for (const at of this.analog) {
      const readout = readouts[readoutOf[at]]
      const [early, late] = [circuit.flipsBefore[at], flipAfter(circuit, at)]
      const probability = (readout.flips.minus + readout.flips.plus) / 2
      const isApart =
        probability > 0 && !isSilent(late) && [early, late].every(({ detectors }) => detectors.length <= 2)
      if (isApart) {
        this.flipAt[at] = symptoms.push(early) - 1
        errors.push({ probability, parts: [late] })
      }
      for (const reading of READINGS) {
        const { wrong, flipped } = doubtOf(readout, reading)
        this.byReading[3 * at + reading] = weightOf(isApart ? wrong * (1 - flipped) : wrong)
        if (isApart) this.byReading[3 * this.flipAt[at] + reading] = weightOf(wrong * flipped)
      }
    }
    this.weights = new Float64Array(symptoms.length).fill(Infinity)
    this.matcher = new Matcher(matchingGraph({ ...model, errors }, symptoms))
    this.isSymmetric = readouts.every(
      ({ errors, flips }) => Math.abs(errors.minus - errors.plus) < 1e-12 && flips.minus === flips.plus
    )
    this.weighReadings()
    this.matcher.setMisreadRates(this.weights.map((weight) => logistic(-weight)))
  }

  private weighReadings(): void {
    const { weights, readings, byReading, flipAt, analog } = this
    for (let i = 0; i < analog.length; i++) {
      const at = analog[i]
      weights[at] = byReading[3 * at + readings[at]]
      if (flipAt[at] > 0) weights[flipAt[at]] = byReading[3 * flipAt[at] + readings[at]]
    }
  }

  /** Returns what changes where the likelier state is not the one that the threshold reads. */
  private weighOutcomes(): Symptom | null {
    const { weights, readings, llrs, flipAt, analog } = this
    const { circuit, readouts, readoutOf } = this.experiment
    let change: Symptom | null = null
    for (let i = 0; i < analog.length; i++) {
      const at = analog[i]
      const llr = llrs[at]
      weights[at] = Math.abs(llr)
      if (llr * (2 * readings[at] - 1) < 0)
        change = change ? combined(change, circuit.misreads[at]) : circuit.misreads[at]
      if (flipAt[at] === 0) continue
      const wrong = logistic(-Math.abs(llr))
      const flipped = flipShare(llr, llr > 0 ? 'minus' : 'plus', readouts[readoutOf[at]].flipOdds)
      weights[at] = weightOf(wrong * (1 - flipped))
      weights[flipAt[at]] = weightOf(wrong * flipped)
    }
    return change
  }

  /** `fired` are the detection events of the thresholded record, in ascending order. The next shot overwrites the result. */
  decode(fired: Int32Array): Decoders<Verdict> {
    const { matcher, weights, isCorrelated, verdicts } = this
    const { thresholded, soft } = verdicts
    const isFixed = this.isSymmetric && !this.readings.includes(MISSING)
    if (!isFixed) this.weighReadings()
    const predicted = matcher.decode(fired, fired.length, isFixed ? null : weights, isCorrelated)
    thresholded.observables = soft.observables = predicted
    thresholded.weight = soft.weight = matcher.weight
    if (this.analog.length === 0) return verdicts

    const change = this.weighOutcomes()
    const own = change ? changed(fired, change) : fired
    soft.observables = matcher.decode(own, own.length, weights, isCorrelated) ^ (change?.observables ?? 0)
    soft.weight = matcher.weight
    return verdicts
  }
}
