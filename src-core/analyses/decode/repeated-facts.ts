import { formatPercent, formatPercentInterval } from '../../numbers'
import { HELP } from '../../presentation/glossary'
import { fact, present, type Fact } from '../../presentation/sheet'
import { STATES, type Interval } from '../../values'
import type { Decoding } from './result'

const DIRECTION = { minus: '− → +', plus: '+ → −' }
const WITH_INTERVAL = "The 95% interval includes the calibration's uncertainty."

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

/** What repeated readouts show of the qubit; nothing for other records. */
export function repeatedFacts(decoding: Decoding): Fact[] {
  const { flipIntervals, qnd, initialPlusShare } = decoding
  return present([
    ...flipFacts(decoding),
    flipIntervals && qnd && fact('QND fidelity', describe(qnd.fidelity), qnd.definition),
    initialPlusShare !== undefined &&
      fact(
        'Initial share of + (fitted)',
        describe(initialPlusShare),
        `The chance that a record is in + as its first readout begins. ${WITH_INTERVAL}`
      )
  ])
}
