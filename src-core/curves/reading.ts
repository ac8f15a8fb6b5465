import type { Calibration } from '../calibration/calibration'
import { InputError } from '../errors'
import type { ReportProgress, Warning } from '../values'
import { binnedEvidence } from './binned-evidence'
import { calibratedTally } from './calibrated-tally'
import type { Evidence } from './evidence'
import { meanEvidence, meanSignal, type Orientation } from './mean-signal'
import type { CurveModel } from './model'
import { ownTally } from './own-tally'
import type { Basis } from './result'
import type { Sweep } from './sweep'
import { thresholded, type Tally } from './tally'

/** A sweep's shots as each method sees them. */
export interface Reading {
  basis: Basis
  soft: Evidence
  bits: Evidence
  /** The first of the soft method's bins that reads as the other bit. */
  cut: number
  warnings: Warning[]
}

function binned(sweep: Sweep, tally: Tally): Pick<Reading, 'soft' | 'bits' | 'cut'> {
  return {
    soft: binnedEvidence(sweep, tally),
    bits: binnedEvidence(sweep, thresholded(tally)),
    cut: tally.cut
  }
}

export function calibratedReading(sweep: Sweep, calibration: Calibration, report: ReportProgress): Reading {
  const { tally, warnings } = calibratedTally(sweep, calibration, report)
  return { ...binned(sweep, tally), basis: 'calibration', warnings }
}

/** A Rabi oscillation and a line rise from the ground state. Everything else falls. */
export function orientationOf(name: CurveModel['name'] | 'auto'): Orientation {
  return { startsAt: name === 'rabi' ? 'zero' : 'first', isHigh: name !== 'rabi' && name !== 'lorentzian' }
}

export function uncalibratedReading(sweep: Sweep, orientation: Orientation): Reading {
  const signal = meanSignal(sweep, orientation)
  if (signal.means.every((mean) => mean === signal.means[0]))
    throw new InputError(
      'There is no signal: its mean is exactly the same at every swept value. Check the signal column.'
    )
  const { tally, hasClouds } = ownTally(sweep, signal)
  const reading: Reading = { ...binned(sweep, tally), basis: 'own-clouds', warnings: [] }
  return hasClouds ? reading : { ...reading, basis: 'mean-signal', soft: meanEvidence(sweep, signal) }
}
