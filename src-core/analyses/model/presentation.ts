import type { Presentation } from '../analysis'
import { bestCutMethod, qubitsFigure } from '../compare/presentation'
import type { ModelRun } from './result'
import { modelSheet } from './sheet'

export const presentation: Presentation<ModelRun> = {
  sheet: ({ value }) => modelSheet(value),
  glance: ({ comparison }) => ({ figure: qubitsFigure(comparison), warnings: comparison.warnings }),
  methods: (runs) => [
    "For the model readouts, errors were computed by numerical convolution of the log-likelihood ratio's exact distribution.",
    bestCutMethod(runs.map(({ comparison }) => comparison))
  ],
  json: ({ comparison, ideal, peak, singleShotError, fisherInformation, overlapIntegral, closedForms }) => ({
    ...comparison,
    readout: { ...ideal, ...peak },
    singleShotError,
    fisherInformation,
    overlapIntegral,
    closedForms
  })
}
