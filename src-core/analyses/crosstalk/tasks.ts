import { crosstalkOf } from './find'
import type { QubitData } from '../../shots/calibration-data'
import type { Crosstalk } from './result'

export function find({ sets, seed }: { sets: QubitData[]; seed: number }): Crosstalk | null {
  return crosstalkOf(sets, seed)
}
