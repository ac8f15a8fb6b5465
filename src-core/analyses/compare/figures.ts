import { decodersOf, type ErrorsAt } from '../../decoding/repetition'
import { UNMEASURABLE } from '../../estimation/asymptotic'
import { ESTIMATORS, type Estimator } from '../../estimation/estimators'
import { formatCount } from '../../numbers'
import {
  atX,
  atY,
  byQubits,
  curve,
  uncertain,
  unseen,
  type Axis,
  type Figure,
  type Series
} from '../../presentation/figure'
import { DECODER_NAMES, ESTIMATOR_HUES, ESTIMATOR_NAMES } from '../../presentation/glossary'
import { STATE_SIGN, STATES } from '../../values'
import type { DensityCurves } from '../model/result'
import type { Comparison, RepeatPrediction } from './result'

export const QUBITS_AXIS: Axis = { label: 'Number of qubits N', whole: true }
export const ERROR_AXIS: Axis = { label: 'Logical error', log: true }
export const MSE_LABEL = 'Scaled MSE, N·ζ'

/** Counted errors with their intervals. Where none was counted, the upper bound is drawn open. */
export function countedErrors(rows: ErrorsAt[], suffix: string): Series[] {
  return decodersOf(rows[0]).map((decoder) => ({
    label: `${DECODER_NAMES[decoder]}, ${suffix}`,
    hue: decoder,
    mark: 'points',
    points: rows.map((row) => {
      const error = row[decoder] ?? row.thresholded
      return error.value > 0 ? uncertain(row.qubits, error) : unseen(row.qubits, error)
    })
  }))
}

/** How the soft error would come out under each model alone, beside that of their blend. */
export function singleModelsFigures({ otherModels, repetition }: Comparison): Figure[] {
  if (otherModels.length === 0) return []
  const blend = repetition.map(({ qubits, soft }) => uncertain(qubits, soft))
  const series = otherModels.map(({ model, soft }, variant): Series => ({
    label: model,
    hue: 'other',
    variant,
    mark: 'line',
    points: byQubits(soft)
  }))
  return [
    {
      id: 'single-models',
      title: 'Soft decoding with each model',
      caption:
        'The error of a repetition code if one model alone gave P(O|±). A model with the wrong tails does worse.',
      x: QUBITS_AXIS,
      y: ERROR_AXIS,
      series: [...series, { label: 'The calibration', hue: 'soft', mark: 'line-points', points: blend }]
    }
  ]
}

export function errorsFigure({
  repetition,
  simulated,
  trials,
  settings,
  basis,
  qubitsNeeded
}: Comparison): Figure {
  const main = decodersOf(repetition[0]).map((decoder): Series => ({
    label: DECODER_NAMES[decoder],
    hue: decoder,
    mark: simulated ? 'line' : 'line-points',
    points: repetition.map((row) => ({
      ...uncertain(row.qubits, row[decoder] ?? row.thresholded),
      hollow: row.extrapolated[decoder]
    }))
  }))
  const caption = [
    basis === 'exact'
      ? 'Exact error of a repetition code.'
      : `Error of a repetition code of independent qubits, from ${basis === 'model' ? 'the fitted model' : 'held-out shots'}, with 95% bands.`,
    repetition[0].bestCut ? 'The best cut is a threshold moved for each N.' : '',
    !simulated && main.some(({ points }) => points.some(({ hollow }) => hollow))
      ? 'Open points are extrapolated from too few shots.'
      : '',
    Object.values(qubitsNeeded).some((qubits) => qubits !== null && qubits > repetition.length)
      ? `A decoder reaches the target only beyond the N = ${repetition.length} drawn here.`
      : '',
    trials ? `Points are ${formatCount(trials)} simulated records; open ones are upper bounds.` : ''
  ]
  return {
    id: 'repetition-code',
    title: 'Repetition code',
    caption: caption.filter(Boolean).join(' '),
    x: QUBITS_AXIS,
    y: ERROR_AXIS,
    series: [...main, ...(simulated ? countedErrors(simulated, 'simulated') : [])],
    guides: [atY(settings.target, 'Target')]
  }
}

export function repeatsFigure({ errors }: RepeatPrediction, code: ErrorsAt[], target: number): Figure {
  return {
    id: 'predicted-repeats',
    title: 'Repeated readouts',
    caption:
      "Predicted from the calibration's preparation errors and flips, with 95% bands, for readouts back to back with no flips between them. The dotted line is a code of as many qubits.",
    x: { label: 'Number of readouts', whole: true },
    y: { label: 'Error', log: true },
    series: [
      ...decodersOf(errors[0]).map((decoder): Series => ({
        label: DECODER_NAMES[decoder],
        hue: decoder,
        mark: 'line-points',
        points: errors.map((row) => uncertain(row.repeats, row[decoder] ?? row.thresholded))
      })),
      {
        label: 'Soft, code',
        hue: 'soft',
        variant: 1,
        mark: 'line',
        points: byQubits(code.map(({ soft }) => soft.value))
      }
    ],
    guides: [atY(target, 'Target')]
  }
}

export function mseFigure({ mseCurve, finiteMse, basis }: Comparison): Figure {
  const seriesOf = (estimator: Estimator): Series[] => {
    const [label, hue] = [ESTIMATOR_NAMES[estimator], ESTIMATOR_HUES[estimator]]
    const measurable = mseCurve.filter((row) => row[estimator].high < UNMEASURABLE)
    const line: Series = {
      label,
      hue,
      mark: 'line',
      points: measurable.map((row) => uncertain(row.s0, row[estimator]))
    }
    if (!finiteMse) return [line]
    return [
      line,
      {
        label: `${label}, simulated`,
        hue,
        mark: 'points',
        unlisted: true,
        points: [uncertain(finiteMse.s0, finiteMse[estimator].scaledMse)]
      }
    ]
  }
  const simulated = finiteMse ? ` Points are simulated records of ${finiteMse.shotsPerRecord} shots.` : ''
  return {
    id: 'mean-squared-error',
    title: 'Estimating ⟨σz⟩',
    caption: `Mean squared error times the number of shots, for many shots${basis === 'exact' ? '' : ', with 95% bands'}. Lower needs fewer shots.${simulated}`,
    x: { label: 'True ⟨σz⟩ = P(+) − P(−), s₀', min: -1, max: 1 },
    y: { label: MSE_LABEL },
    series: ESTIMATORS.flatMap(seriesOf)
  }
}

export function idealDensitiesFigure(densities: DensityCurves, title = 'Readout'): Figure {
  return {
    id: 'densities',
    title,
    caption: 'P(O|±), and the threshold with the least single-shot error.',
    x: { label: 'Signal O', min: densities.signal[0], max: densities.signal.at(-1) },
    y: { label: 'Probability density' },
    series: STATES.map((state) => ({
      label: `P(O|${STATE_SIGN[state]})`,
      hue: state,
      mark: 'line',
      points: curve(densities.signal, densities[state])
    })),
    guides: [atX(densities.threshold, 'Threshold')]
  }
}
