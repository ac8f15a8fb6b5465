import type { Calibration } from '../../../src-core/calibration/calibration'
import { crosstalkOf, type Crosstalk } from '../../../src-core/calibration/crosstalk'
import { sideBySide, type Contender, type SideBySide } from '../../../src-core/comparison/side-by-side'
import { meritsOf, type Merits } from '../../../src-core/comparison/tuning'
import type { QubitData } from '../../../src-core/shots/calibration-data'

export { tuningOf } from '../../../src-core/comparison/tuning'

export function merits({
  calibration,
  known
}: {
  calibration: Calibration
  known?: Merits['chernoffInformation']
}): Merits {
  return meritsOf(calibration, known)
}

export function crosstalk({ sets, seed }: { sets: QubitData[]; seed: number }): Crosstalk | null {
  return crosstalkOf(sets, seed)
}

export function setSideBySide({
  contenders,
  shareShots
}: {
  contenders: Contender[]
  shareShots: boolean
}): SideBySide {
  return sideBySide(contenders, shareShots)
}
