import { formatPercent, plural } from '../../numbers'
import type { Presentation } from '../analysis'
import { FALSE_ALARMS } from './causes'
import type { History } from './result'
import { hasChanged, historySheet } from './sheet'

export const presentation: Presentation<History> = {
  sheet: ({ value }) => historySheet(value),
  glance({ qubits, runs }) {
    const changed = qubits.filter(hasChanged).length
    return { figure: `${plural(runs.length, 'run')}, ${changed || 'none'} changed` }
  },
  methods: (results) => [
    `Each calibration run was compared with the one before, and the last with the first, in the positions of the peaks and the fitted causes of error. Holm's method over all qubits, runs and figures set the chance of any false alarm to ${formatPercent(FALSE_ALARMS, 1)}.`,
    results.some(({ qubits }) =>
      qubits.some(({ steps }) => steps.some((step) => step.errorWithPreviousCut && !step.isCounted))
    ) &&
      "Where a run's shots were not at hand, the error of the previous cut came from the run's fitted densities."
  ]
}
