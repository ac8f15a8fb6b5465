import { hasWarning } from '../../calibration/calibration'
import { RANGES } from '../../limits'
import { plural } from '../../numbers'
import { isFeatureless } from '../../presentation/warning-titles'
import type { Presentation } from '../analysis'
import type { Comparison } from './result'
import { comparisonSheet } from './sheet'

export function qubitsFigure(comparison: Comparison): string {
  const { soft, thresholded } = comparison.qubitsNeeded
  if (isFeatureless(comparison) || hasWarning(comparison, 'no-gain')) return 'no gain'
  if (soft === null) return 'target out of reach'
  return soft === thresholded
    ? `${plural(soft, 'qubit')} either way`
    : `${plural(soft, 'qubit')}, not ${thresholded ?? `over ${RANGES.maxQubits.max}`}`
}

export function bestCutMethod(comparisons: Comparison[]): string | false {
  return (
    comparisons.some(({ bestCut }) => bestCut) &&
    'As a second baseline, the cut was placed to minimise the error of the code of each size.'
  )
}

export const presentation: Presentation<Comparison> = {
  sheet: ({ value }) => comparisonSheet(value),
  glance: (comparison) => ({ figure: qubitsFigure(comparison) }),
  methods: (comparisons) => [
    "Repetition-code errors were computed by convolving the distribution of the shots' log-likelihood ratios, which assumes independent qubits; their 95% intervals come from a paired Bayesian bootstrap.",
    bestCutMethod(comparisons)
  ]
}
