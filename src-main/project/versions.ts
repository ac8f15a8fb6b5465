import type { Calibration } from '../../src-core/calibration/calibration'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { CALIBRATION, type NewItem } from '../../src-core/items'
import { typeOf } from '../../src-core/project/kinds'
import { holdsTraces, type Payload } from '../../src-core/shots/payload'

/** The oldest format that can hold an item. A project moves on only as far as it must, so that older releases open it. */
export function versionFor({ kind, value }: NewItem, payload: Payload | null): number {
  const { herald, joint, calibrationPoints } = (value as Partial<DatasetSummary>).mapping ?? {}
  if (herald || joint || calibrationPoints) return 3
  const hasTraces = kind === CALIBRATION ? (value as Calibration).traces : payload && holdsTraces(payload)
  return hasTraces ? 2 : typeOf(kind).projectFormat
}
