import { InputError } from '../errors'
import { STATE_SIGN, STATES, type Pair } from '../values'
import { shotCount, type Sample } from './sample'
import type { SignalDescription } from './signal'

/** One qubit's calibration shots. */
export interface CalibrationData {
  signal: SignalDescription
  samples: (Pair<Sample> & { third?: Sample }) | { unlabelled: Sample }
  skipped: number
  /** What the file calls the states, where it names them. */
  stateNames?: Pair<string> & { third?: string }
}

export interface SweptValue {
  name: string
  key: string | number
  unit: string
}

/** One value of a swept readout setting. With two settings, its key and name are those of the pair. */
export interface SweepPoint extends SweptValue {
  qubit: string | null
  /** Each of two settings. */
  values?: SweptValue[]
}

export interface QubitData extends CalibrationData {
  /** Tells it from the data's other qubits and points; null when there are none. */
  qubit: string | null
  point?: SweepPoint
  /** Where each readout of a record is calibrated by itself: which one this is, and of which qubit. */
  place?: { qubit: string | null; readout: string | number }
  /** Why it cannot be fitted. */
  problem?: string
  /**
   * Where qubits were read together but prepared differently: for each joint shot, twice its place in
   * this qubit's sample, plus 1 if that is the sample of +. It is −1 where neither sample has that shot.
   */
  sequence?: Int32Array
}

export function titleOf({
  qubit,
  point,
  place
}: Pick<QubitData, 'qubit' | 'point' | 'place'>): string | null {
  return qubit === null || (point ?? place)?.qubit === null ? qubit : `Qubit ${qubit}`
}

export function isMadeOfTraces({ samples }: CalibrationData): boolean {
  return Object.values(samples).some(({ traces }: Sample) => traces !== undefined)
}

export const FEWEST_SHOTS = 20

export function requireEnoughShots({ samples }: CalibrationData): void {
  const named: [string, Sample][] =
    'unlabelled' in samples
      ? [['in all', samples.unlabelled]]
      : STATES.map((state) => [`of the ${STATE_SIGN[state]} state`, samples[state]])
  for (const [which, sample] of named) {
    const shots = shotCount(sample)
    if (shots === 0 && named.length === 2) {
      throw new InputError(
        `The data holds only one state: there are no shots ${which}. A calibration needs shots prepared in both states; add the other state's file or check the labels.`
      )
    }
    if (shots < FEWEST_SHOTS) {
      throw new InputError(
        `Too few shots: ${shots} ${which}. A fit needs at least ${FEWEST_SHOTS} a state, and thousands to learn the tails.`
      )
    }
  }
}
