import { hasWarning, type Calibration } from '../../calibration/calibration'
import { FOLDS } from '../../calibration/folds'
import { formatRoughPercent } from '../../numbers'
import { LEAST_NAMED_WEIGHT } from '../../presentation/glossary'
import type { Presentation } from '../analysis'
import { calibrationJson } from './json'
import { overviewSheet } from './overview'
import { calibrationSheet } from './sheet'

function methods(calibrations: Calibration[]): (string | false)[] {
  const labelled = calibrations.filter(({ plusShare }) => !plusShare)
  const blended = calibrations.flatMap(({ members }) => members)
  const models = new Set(blended.flatMap(({ model, weight }) => (weight >= LEAST_NAMED_WEIGHT ? model : [])))
  const filters = new Set(calibrations.flatMap(({ traces }) => traces?.filter.name ?? []))
  return [
    filters.size > 0 &&
      `Each time trace was reduced to one value O by a filter (${[...filters].join(', ')}) that was fitted without the shots that scored it.`,
    filters.has('optimal') &&
      'The optimal filter is the log-likelihood ratio of a hidden Markov model of the traces.',
    `The conditional distributions P(O|±) were fitted to calibration shots (model${models.size > 1 ? 's' : ''}: ${[...models].join(', ')}).`,
    labelled.some(({ members }) => members.length > 1) &&
      "The models' densities were averaged with weights set by cross-validated log loss.",
    labelled.length < calibrations.length &&
      'Where the shots carried no state labels, the results rest on the fitted model.',
    labelled.length > 0 &&
      `Error rates come from ${FOLDS}-fold cross-validation, so that no shot was scored by a fit to itself.`,
    calibrations.some(({ heralding }) => heralding) &&
      "Shots were heralded on an earlier readout, by the calibration's own posterior for the ground state."
  ]
}

export const presentation: Presentation<Calibration> = {
  sheet: ({ value }) => calibrationSheet(value),
  glance(calibration) {
    const { value, high } = calibration.error.mean
    const figure = hasWarning(calibration, 'no-overlap')
      ? `error < ${formatRoughPercent(high)}`
      : `error ${formatRoughPercent(value)}`
    return { figure, error: value }
  },
  methods,
  overview: overviewSheet,
  json: calibrationJson
}
