import { formatPercent, formatPercentInterval } from '../../numbers'
import { HELP } from '../../presentation/glossary'
import { fact, present, type Fact } from '../../presentation/sheet'
import { STATE_SIGN, STATES, type Interval } from '../../values'
import type { Decoding } from './result'

const DIRECTION = { minus: '− → +', plus: '+ → −' }
const WITH_INTERVAL = "The 95% interval includes the calibration's uncertainty."

const LEAKAGE_HELP =
  'The chance for each readout that the qubit goes to a third state and stays there. The test needs three or more analog readouts with one calibration. A leaked state that reads like the state it came from cannot be seen, and the true QND fidelity is then lower.'

function describe(interval: Interval | null): string {
  return interval ? formatPercentInterval(interval) : 'not determined'
}

function flipFacts({ flips, flipIntervals, settings }: Decoding): Fact[] {
  if (flipIntervals) {
    return STATES.map((state) =>
      fact(
        `Flips ${DIRECTION[state]} (fitted)`,
        describe(flipIntervals[state]),
        `${HELP.flips} ${WITH_INTERVAL}`
      )
    )
  }
  if (!flips) return []
  // The flips were given, or the result was stored without intervals.
  const rates = STATES.map((state) => formatPercent(flips[state] ?? 0, 2)).join(' / ')
  return [fact(`Flips − → + / + → −${settings.flips ? '' : ' (fitted)'}`, rates, HELP.flips)]
}

/** The QND fidelity is too high by any leakage that it misses, so what is known of that stands beside it. */
function leakageFacts({ leakage, qnd }: Decoding): Fact[] {
  if (!qnd?.fidelity) return []
  if (leakage)
    return STATES.map((state) =>
      fact(`Leakage from ${STATE_SIGN[state]} (fitted)`, describe(leakage[state]), LEAKAGE_HELP)
    )
  const finding = leakage === null ? 'none seen' : 'not tested'
  return [fact('Lasting leakage', `${finding}; QND assumes none`, LEAKAGE_HELP)]
}

/** What repeated readouts show of the qubit; nothing for other records. */
export function repeatedFacts(decoding: Decoding): Fact[] {
  const { flipIntervals, qnd, initialPlusShare } = decoding
  return present([
    ...flipFacts(decoding),
    flipIntervals && qnd && fact('QND fidelity', describe(qnd.fidelity), qnd.definition),
    ...leakageFacts(decoding),
    initialPlusShare !== undefined &&
      fact(
        'Initial share of + (fitted)',
        describe(initialPlusShare),
        `The chance that a record is in + as its first readout begins. ${WITH_INTERVAL}`
      )
  ])
}
