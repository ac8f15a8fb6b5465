import type { Calibration } from '../../src-core/calibration/calibration'
import { CALIBRATION, DATASET, type NewItem } from '../../src-core/items'
import { typeOf } from '../../src-core/project/kinds'

/** The oldest format that can hold an item. A project moves on only as far as it must, so that older releases open it. */
export function versionFor({ kind, value }: NewItem): number {
  if (kind === DATASET) return 4
  return kind === CALIBRATION && (value as Calibration).traces ? 2 : typeOf(kind).projectFormat
}
