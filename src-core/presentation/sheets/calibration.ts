import { hasWarning, leadingModel, physicalEstimate, type Calibration } from '../../calibration/calibration'
import { isShareUndetermined } from '../../calibration/unlabelled/warnings'
import { narrowestSpread } from '../../calibration/frame'
import { clamp } from '../../numerics/arrays'
import { mapInterval, STATE_SIGN, STATES } from '../../values'
import { calibrationFigures } from '../figures/calibration'
import { HELP, INTERVAL_NOTE } from '../glossary'
import {
  formatCount,
  formatInterval,
  formatNumber,
  formatPercent,
  formatPercentInterval
} from '../../numbers'
import { withDoubts } from '../../doubts'
import { fact, present, type Fact, type Sheet, type Table } from '../sheet'

/** No calibration has the shots to check a model's tails below this. */
const NEGLIGIBLE = 1e-5

/** The digits that place a number of this size to a hundredth of the noise. */
function digitsFor(size: number, { frame }: Calibration): number {
  const noise = narrowestSpread(frame) / Math.hypot(...frame.along)
  return clamp(Math.ceil(Math.log10(Math.abs(size) / noise)) + 3, 3, 15)
}

export function describeThreshold(calibration: Calibration): string {
  const { threshold, signal } = calibration
  return `+ if O ${threshold.plusAbove ? '≥' : '<'} ${formatNumber(threshold.value, digitsFor(threshold.value, calibration))}${signal.unit && ` ${signal.unit}`}`
}

export function describeBlend({ members }: Calibration): string {
  const used = members.filter(({ weight }) => weight >= 0.005).sort((a, b) => b.weight - a.weight)
  return used.length === 1
    ? used[0].model
    : used.map(({ model, weight }) => `${model} ${Math.round(100 * weight)}%`).join(', ')
}

function physicalFacts(calibration: Calibration): Fact[] {
  const { physicalModel, leakage } = calibration.merit
  const isRough = hasWarning(calibration, 'physical-misfit')
  const modelled = (label: string, value: string, help: string): Fact =>
    fact(label, isRough ? `roughly ${value}` : value, `${help} From the ${physicalModel} model.`)
  const share = (key: string, label: string, help: string): Fact | undefined => {
    const estimate = physicalEstimate(calibration, key)
    return (
      estimate &&
      modelled(
        label,
        estimate.high < NEGLIGIBLE ? `< ${formatPercent(NEGLIGIBLE)}` : formatPercentInterval(estimate),
        help
      )
    )
  }
  const snr = physicalEstimate(calibration, 'snr')
  const decay = physicalEstimate(calibration, 'decayRate')
  const lifetime =
    decay &&
    (decay.low > 0
      ? formatInterval(mapInterval(decay, (rate) => 1 / rate))
      : `> ${formatNumber(1 / decay.high, 2)}`)
  return present([
    snr &&
      fact(
        'Physical model',
        physicalModel ?? '',
        'The SNR and the causes of error that follow come from this model.'
      ),
    snr && modelled('Signal-to-noise ratio r', formatInterval(snr), HELP.snr),
    share('overlapError', 'Overlap error', HELP.overlapError),
    share('preparationMinus', 'Preparation error of −', HELP.preparation),
    share('preparationPlus', 'Preparation error of +', HELP.preparation),
    share('decayError', 'Decay error', HELP.decayError),
    lifetime !== undefined && modelled('T₁ / integration time', lifetime, HELP.lifetime),
    ...STATES.map(
      (state) =>
        leakage &&
        leakage[state].value > 0.001 &&
        fact(`Leakage of ${STATE_SIGN[state]}`, formatPercentInterval(leakage[state]), HELP.leakage)
    )
  ])
}

function rankingTable({ ranking, plusShare }: Calibration): Table {
  return {
    title: 'Models, best first',
    columns: [
      { label: 'Model', isText: true },
      { label: 'Log loss (bits)', help: HELP.logLoss },
      { label: 'χ² / bins', help: HELP.goodness },
      { label: 'Weight', help: "The model's share of the densities in use." }
    ],
    rows: ranking.map(({ model, logLoss, goodness, weight }) => [
      model,
      formatInterval(logLoss),
      formatNumber(goodness.chiSquare / goodness.bins, 2),
      weight >= 0.005 ? `${Math.round(100 * weight)}%` : '—'
    ]),
    note: plusShare
      ? 'Without labels, the log loss is only what the model expects of itself.'
      : 'Ranked on shots that each fit never saw.'
  }
}

function parameterTables(calibration: Calibration): Table[] {
  const { ranking, merit, signal } = calibration
  return ranking
    .filter(({ model }) => model === leadingModel(calibration) || model === merit.physicalModel)
    .map(({ model, estimates }) => ({
      title: `Parameters of the ${model} model`,
      columns: [{ label: 'Parameter', isText: true }, { label: 'Value' }],
      rows: estimates.map((estimate) => [
        estimate.label,
        formatInterval(estimate) + (estimate.inSignalUnits && signal.unit ? ` ${signal.unit}` : '')
      ]),
      note: INTERVAL_NOTE
    }))
}

export function calibrationSheet(calibration: Calibration): Sheet {
  const { shots, error, merit, threshold, signal, goodness, plusShare, warnings } = calibration
  const hasNoOverlap = hasWarning(calibration, 'no-overlap')
  const isNoise = hasWarning(calibration, 'indistinguishable')
  const errorText = hasNoOverlap
    ? `below ${formatPercent(error.mean.high, 2)}`
    : formatPercentInterval(error.mean)
  return {
    headline: withDoubts(
      `The single-shot error is ${errorText}, ${plusShare ? 'according to the model' : 'on held-out shots'}.`,
      warnings
    ),
    warnings,
    facts: present([
      plusShare
        ? fact('Shots', formatCount(shots.minus + shots.plus), 'They have no state labels.')
        : fact('Shots − / +', `${formatCount(shots.minus)} / ${formatCount(shots.plus)}`, HELP.states),
      plusShare &&
        fact(
          'Share of +',
          isShareUndetermined(plusShare) ? 'cannot be determined' : formatPercentInterval(plusShare),
          'The weight of the + peak among the shots.'
        ),
      fact('Model', describeBlend(calibration), 'The models whose densities are used, with their weights.'),
      fact('Threshold', describeThreshold(calibration), HELP.threshold),
      signal.names.length === 2 &&
        fact(
          'IQ angle θ',
          `${formatNumber(threshold.angle, 1 + digitsFor(Math.hypot(...calibration.frame.origin), calibration))} rad`,
          HELP.angle
        ),
      fact('Assignment fidelity', formatPercentInterval(merit.assignmentFidelity), HELP.fidelity),
      fact('Visibility', formatPercentInterval(merit.visibility), HELP.visibility),
      fact('Error ε₋', formatPercentInterval(error.minus), HELP.errorMinus),
      fact('Error ε₊', formatPercentInterval(error.plus), HELP.errorPlus),
      ...(isNoise ? [] : physicalFacts(calibration)),
      !calibration.frame.binary &&
        fact(
          'Goodness of fit',
          `χ² = ${formatCount(goodness.chiSquare)} for ${goodness.bins} bins`,
          HELP.goodness
        )
    ]),
    figures: calibrationFigures(calibration),
    tables: [
      rankingTable(calibration),
      ...(isNoise || calibration.frame.binary ? [] : parameterTables(calibration))
    ]
  }
}
