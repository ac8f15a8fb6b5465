import { physicalEstimate, type Calibration } from '../../calibration/calibration'
import type { Estimate } from '../../calibration/models/model'
import { determinedEstimate, hasPhysicalFigures } from '../../calibration/physics/determined'
import { perState, type Interval, type Pair } from '../../values'

/** What a history needs of one calibration. It leaves out the scores, which are most of a calibration's size. */
export interface Snapshot extends Pick<
  Calibration,
  'signal' | 'shots' | 'frame' | 'members' | 'threshold' | 'histogram' | 'moments' | 'cloud' | 'plane'
> {
  error: Interval
  isLabelled: boolean
  isOfTraces: boolean
  /** Each physical model defines its figures in its own way, so only those of one model are compared. */
  model: string | null
  peaks: Pair<Interval | null>
  snr: Interval | null
  decay: Estimate | null
  preparation: Pair<Estimate | null>
  leakage: Pair<Interval> | null
}

export function snapshotOf(calibration: Calibration): Snapshot {
  const { signal, shots, frame, members, threshold, histogram, moments, cloud, plane, merit } = calibration
  const bounded = (key: string): Estimate | null =>
    (hasPhysicalFigures(calibration) && physicalEstimate(calibration, key)) || null
  const determined = (key: string): Interval | null => {
    const estimate = determinedEstimate(calibration, key)
    return estimate && { value: estimate.value, low: estimate.low, high: estimate.high }
  }
  const ofStates = { minus: 'Minus', plus: 'Plus' }
  return {
    ...{ signal, shots, frame, members, threshold, histogram, moments, cloud, plane },
    error: calibration.error.mean,
    isLabelled: !calibration.plusShare,
    isOfTraces: Boolean(calibration.traces),
    model: merit.physicalModel,
    peaks: perState((state) =>
      merit.physicalModel === 'decay' ? determined(`mean${ofStates[state]}`) : null
    ),
    snr: determined('snr'),
    decay: bounded('decayRate'),
    preparation: perState((state) => bounded(`preparation${ofStates[state]}`)),
    leakage: merit.leakage
  }
}
