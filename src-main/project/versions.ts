import type { Mapping } from '../../src-core/importing/mapping'
import type { NewItem } from '../../src-core/project/items'
import { holdsTraces, type Payload } from '../../src-core/shots/payload'
import { PLAIN_VERSION } from './schema'

const KINDS_OF_VERSION_1 = ['dataset', 'calibration', 'comparison', 'decoding', 'estimation', 'model']

/** The oldest format that can hold an item. A project moves on only as far as it must, so that older releases open it. */
export function versionFor(item: NewItem, payload: Payload | null): number {
  const { herald, joint, calibrationPoints } =
    'mapping' in item.value ? item.value.mapping : ({} as Partial<Mapping>)
  if (!KINDS_OF_VERSION_1.includes(item.kind) || herald || joint || calibrationPoints) return 3
  const hasFilter = item.kind === 'calibration' && 'traces' in item.value
  return hasFilter || (payload && holdsTraces(payload)) ? 2 : PLAIN_VERSION
}
