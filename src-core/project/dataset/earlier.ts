import { namedAxes } from '../../importing/named-axes'
import type { DatasetSummary } from '../../importing/summary'
import type { Payload, View } from '../../shots/payload'

/** Up to project format 3, a data set was imported for one view, and had no axes. */
export type EarlierSummary = Omit<DatasetSummary, 'axes' | 'view'> & { purpose: View }

/** `labels` is the stored view, which need not have its values. */
export function withAxes({ purpose, ...summary }: EarlierSummary, labels: Payload): DatasetSummary {
  const { mapping, sweepUnit } = summary
  const axes = namedAxes(labels, summary, (name) => ({ name, unit: name === mapping.by ? sweepUnit : '' }))
  return { ...summary, view: purpose, axes, isFixed: true }
}
