import { settingText } from '../comparison/tuning'
import { hasWarning } from '../calibration/calibration'
import { CROSSTALK } from '../calibration/crosstalk/warnings'
import type { Comparison } from '../comparison/comparison'
import { RANGES } from '../limits'
import { formatFixed, formatRoughPercent, plural } from '../numbers'
import { sum } from '../numerics/arrays'
import type { Glance, Item } from '../project/items'
import { leadingQuantity } from './sheets/populations'
import { isFeatureless, notableTitles } from './warning-titles'

function comparisonFigure(comparison: Comparison): string {
  const { soft, thresholded } = comparison.qubitsNeeded
  if (isFeatureless(comparison) || hasWarning(comparison, 'no-gain')) return 'no gain'
  if (soft === null) return 'target out of reach'
  return soft === thresholded
    ? `${plural(soft, 'qubit')} either way`
    : `${plural(soft, 'qubit')}, not ${thresholded ?? `over ${RANGES.maxQubits.max}`}`
}

function keyFigure(item: Item): string {
  switch (item.kind) {
    case 'dataset':
      return plural(
        sum(Object.values(item.value.counts)),
        item.value.purpose === 'records' ? 'record' : 'shot'
      )
    case 'calibration': {
      const { value, high } = item.value.error.mean
      return hasWarning(item.value, 'no-overlap')
        ? `error < ${formatRoughPercent(high)}`
        : `error ${formatRoughPercent(value)}`
    }
    case 'comparison':
      return comparisonFigure(item.value)
    case 'model':
      return comparisonFigure(item.value.comparison)
    case 'decoding': {
      const errors = item.value.measured?.at(-1)
      if (!errors) return plural(item.value.disagreements, 'disagreement')
      return `${formatRoughPercent(errors.soft.value)} wrong, against ${formatRoughPercent(errors.thresholded.value)}`
    }
    case 'estimation': {
      const { groups } = item.value
      return groups.length > 1
        ? plural(groups.length, 'point')
        : `⟨σz⟩ ${formatFixed(groups[0].softDecoded.value, 2)}`
    }
    case 'populations': {
      const { groups } = item.value
      const { label, soft } = leadingQuantity(groups[0])
      if (groups.length > 1) return plural(groups.length, 'point')
      return soft.high - soft.low > 2
        ? 'too few shots'
        : `${label} ${formatFixed(soft.value, soft.high - soft.low < 0.05 ? 3 : 2)}`
    }
    case 'tuning': {
      const { qubits } = item.value
      if (qubits.length > 2) return plural(qubits.length, 'qubit')
      return qubits
        .map((tuning) => (tuning.best ? settingText(tuning, tuning.best.thresholded) : 'none'))
        .join(', ')
    }
    case 'crosstalk':
      return hasWarning(item.value, CROSSTALK) ? 'found' : 'none found'
    case 'sideBySide':
      return item.value.sides
        .map(({ measures }) => formatRoughPercent(measures.error?.value ?? NaN))
        .join(', ')
  }
}

export function glanceOf(item: Item): Glance {
  const { warnings } = item.kind === 'model' ? item.value.comparison : item.value
  return {
    figure: keyFigure(item),
    warnings: notableTitles(warnings),
    ...(item.kind === 'calibration' && { error: item.value.error.mean.value })
  }
}
