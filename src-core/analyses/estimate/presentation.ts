import { formatFixed, plural } from '../../numbers'
import type { Presentation } from '../analysis'
import type { Estimation } from './result'
import { estimationSheet } from './sheet'

export const presentation: Presentation<Estimation> = {
  sheet: ({ value }) => estimationSheet(value),
  glance: ({ groups, isAveraged }) => ({
    figure:
      groups.length > 1
        ? plural(groups.length, 'point')
        : `⟨σz⟩ ${formatFixed(groups[0][isAveraged ? 'softAverage' : 'softDecoded'].value, 2)}`
  }),
  methods: (estimates) => [
    estimates.some(({ isAveraged }) => isAveraged) &&
      "From values that are means of several shots, ⟨σz⟩ was estimated by the soft average, with 95% intervals that include the calibration's uncertainty.",
    estimates.some(({ isAveraged }) => !isAveraged) &&
      "⟨σz⟩ was estimated by maximum likelihood on [−1, 1] and by the bias-corrected thresholded and soft averages, with 95% intervals that include the calibration's uncertainty.",
    estimates.some(({ settings }) => settings.removePreparationError) &&
      "The calibration's fitted preparation error was removed.",
    estimates.some(({ settings }) => !settings.removePreparationError) &&
      "Unless stated otherwise, ⟨σz⟩ is relative to the calibration's states as they were prepared."
  ]
}
