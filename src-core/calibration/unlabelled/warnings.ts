import { InputError } from '../../errors'
import { formatPercent } from '../../numbers'
import type { Interval, Warning } from '../../values'
import type { Calibration } from '../calibration'

type Findings = Omit<Calibration, 'warnings'>

/** Widths of the interval on the share of +. */
const AMBIGUOUS = 0.2
const UNDETERMINED = 0.5

const REMEDY =
  'Import shots prepared in each of the two states, or name the model if you know the kind of readout.'

export function undetermined(): InputError {
  return new InputError(
    `The shots have no state labels, and the error cannot be determined: they allow a readout no better than guessing. ${REMEDY}`
  )
}

export function isShareUndetermined({ low, high }: Interval): boolean {
  return high - low > UNDETERMINED
}

export function unlabelled({ plusShare }: Findings): Warning | null {
  return (
    plusShare && {
      code: 'unlabelled',
      message:
        'The shots have no state labels, so every result rests on the model: nothing could be checked on held-out shots, and preparation errors cannot be seen. The intervals span the rival models that fit, and take + to be the state that decays or leaks.'
    }
  )
}

export function rivalSolutions({ plusShare, error: { mean } }: Findings): Warning | null {
  if (!plusShare || plusShare.high - plusShare.low < AMBIGUOUS) return null
  const share = isShareUndetermined(plusShare) ? ' The share of + cannot be determined.' : ''
  return {
    code: 'rival-solutions',
    message: `Very different solutions fit these shots, with errors from ${formatPercent(mean.low, 2)} to ${formatPercent(mean.high, 2)}.${share} The best values are only those of the simplest one, so quote the intervals. ${REMEDY}`
  }
}
