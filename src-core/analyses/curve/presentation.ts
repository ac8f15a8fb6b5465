import { hasWarning } from '../../calibration/calibration'
import { ofKind } from '../../items'
import type { Presentation } from '../analysis'
import type { Curve } from './result'
import { chipSheet, curveSheet } from './sheet'
import { mainParameters, statement } from './wording'

export const presentation: Presentation<Curve> = {
  sheet: ({ value }) => curveSheet(value),
  glance(curve) {
    const [main] = mainParameters(curve)
    return {
      figure:
        hasWarning(curve, 'curve-no-signal') || !main
          ? 'no signal'
          : statement(main, curve).replace(/ \(.*\)/, '')
    }
  },
  overview: (items) => chipSheet(ofKind<Curve>(items, 'curve')),
  methods: (curves) => [
    `Sweeps were fitted with ${[...new Set(curves.map(({ formula }) => formula))].join(' and with ')}.`,
    curves.some(({ basis }) => basis === 'calibration') &&
      'The fit maximised the likelihood of the single shots, (1 − p)·P(O|−) + p·P(O|+) with p the curve; the thresholded fit beside it maximised the binomial likelihood of the bits.',
    curves.some(({ basis }) => basis === 'own-clouds') &&
      "Without a calibration, the two states' distributions were found in the sweep's own shots.",
    curves.some(({ basis }) => basis === 'mean-signal') &&
      'Where the two states could not be told apart in single shots, the mean signal was fitted.',
    "The 95% intervals of the curves' main parameters come from the profile likelihood, and include the calibration's uncertainty and any scatter beyond shot noise."
  ]
}
