import { formatPercentInterval } from '../numbers'
import { clamp } from '../numerics/arrays'
import { mapInterval, perState, STATES, type Interval, type Pair, type Warning } from '../values'
import { MOST_FLIPS } from './chain'
import type { ChainFit } from './chain-fit'
import type { LeakageFit } from './leakage-fit'

const QND_DEFINITION =
  'The chance that the qubit starts the next readout in the state in which it started this one, averaged over both states: 1 − (P(− → +) + P(+ → −))/2, less the mean chance of a lasting leak where the records show one. Misreading does not count against it, unlike in the repeatability of two outcomes.'

/** What repeated readouts show of the qubit. Null stands for a number that they do not determine. */
export interface RepeatedFindings {
  /** Null as a whole when the flips were given. */
  flipIntervals: Pair<Interval | null> | null
  /** The fraction of records that are in + as the first readout begins. */
  initialPlusShare: Interval | null
  qnd: { fidelity: Interval | null; definition: string }
  /** The chance for each readout of a lasting leak from each state. Null if none is seen, and absent if none was looked for. */
  leakage?: Pair<Interval> | null
}

/** The initial probability of + counts as undetermined if its interval is wider than this. */
const WIDEST_INTERVAL = 0.8
/** A state that no record starts in is seen only after flips. Its rate is undetermined if they bound it no better than this. */
const USEFUL_BOUND = 0.01
const NOTABLE_PREPARATION_ERROR = 0.02

/** The optimiser stops just short of a bound of 0 or 1, so a value that close to one is put on it. */
function settled({ value, low, high }: Interval): Interval {
  const near = (high - low) / 30
  if (low === 0 && value < near) return { value: 0, low, high }
  return { value: high === 1 && 1 - value < near ? 1 : value, low, high }
}

/** An interval that ends at the model's own limit has no upper bound from the records. */
function flipRate(interval: Interval): Interval | null {
  return interval.high < MOST_FLIPS ? settled(interval) : null
}

export function findingsOf(fit: ChainFit, width: number, areFlipsGiven: boolean): RepeatedFindings {
  const mayNeverStart = { minus: fit.plusShare.high === 1, plus: fit.plusShare.low === 0 }
  const flips = perState((state) => {
    const { low, high } = fit.flips[state]
    const isUnseen = mayNeverStart[state] && low === 0 && high > USEFUL_BOUND
    return width === 1 || isUnseen ? null : flipRate(fit.flips[state])
  })
  const meanFlip = !areFlipsGiven &&
    flips.minus &&
    flips.plus && {
      ...fit.meanFlip,
      value: clamp((flips.minus.value + flips.plus.value) / 2, fit.meanFlip.low, fit.meanFlip.high)
    }
  return {
    flipIntervals: areFlipsGiven ? null : flips,
    initialPlusShare:
      fit.plusShare.high - fit.plusShare.low > WIDEST_INTERVAL ? null : settled(fit.plusShare),
    qnd: { fidelity: meanFlip ? mapInterval(meanFlip, (flip) => 1 - flip) : null, definition: QND_DEFINITION }
  }
}

/** The model with a leaked state replaces the rates of that with two, which takes a leak for a flip or for nothing. */
export function withLeakage(findings: RepeatedFindings, fit: LeakageFit | null): RepeatedFindings {
  if (!fit) return { ...findings, leakage: null }
  return {
    ...findings,
    flipIntervals: perState((state) => flipRate(fit.flips[state])),
    qnd: { ...findings.qnd, fidelity: mapInterval(fit.meanLoss, (loss) => 1 - loss) },
    leakage: perState((state) => settled(fit.leakage[state]))
  }
}

export function repeatedWarnings(
  { preparationError, flips }: ChainFit,
  findings: RepeatedFindings
): Warning[] {
  const warnings: Warning[] = []
  const { minus, plus } = preparationError
  if (minus.low + plus.low > 0 && minus.value + plus.value > NOTABLE_PREPARATION_ERROR) {
    warnings.push({
      code: 'shared-preparation',
      message: `All readouts of a record share one preparation, which in the calibration was wrong for ${formatPercentInterval(minus)} of − and ${formatPercentInterval(plus)} of +. LLRs refer to the intended state, so no number of readouts removes that error.`
    })
  }
  const open = STATES.filter((state) => findings.flipIntervals?.[state] === null)
  if (open.length > 0) {
    const which = open.map((state) => (state === 'plus' ? '+ → −' : '− → +')).join(' or ')
    const reason = open.every((state) => flips[state].low > MOST_FLIPS / 2)
      ? 'It is large, and may exceed the 50% that the model allows.'
      : 'That needs enough records that start in each state, each with enough readouts to tell a flip from a misreading.'
    warnings.push({
      code: 'undetermined-flips',
      message: `These records do not determine the chance of a flip ${which}. ${reason}`
    })
  }
  return warnings
}
