import { hasWarning, leadingModel, type Calibration } from '../../calibration/calibration'
import { isShareUndetermined } from '../../calibration/unlabelled/warnings'
import { narrowestSpread } from '../../calibration/frame'
import { clamp } from '../../numerics/arrays'
import {
  driftFigure,
  heraldingFigure,
  histogramsFigure,
  posteriorFigure,
  reliabilityFigure,
  residualsFigure
} from './figures'
import { planeFigures, regionsFigure } from './plane-figures'
import { traceFigures } from './trace-figures'
import { HELP, LEAST_NAMED_WEIGHT } from '../../presentation/glossary'
import {
  formatCount,
  formatInterval,
  formatNumber,
  formatPercent,
  formatPercentInterval
} from '../../numbers'
import { formatWithPrefix } from '../../shots/units'
import { withDoubts } from '../../doubts'
import {
  details,
  fact,
  present,
  type Details,
  type Fact,
  type Sheet,
  type Table
} from '../../presentation/sheet'
import { budgetFigure, limitSentence } from './budget'
import { assignmentTable } from './assignment-table'
import { parameterTables, physicalFacts } from './physical-facts'
import { traceFacts, traceTables } from './trace-facts'

/** The digits that place a number of this size to a hundredth of the noise. */
function digitsFor(size: number, { frame }: Calibration): number {
  const noise = narrowestSpread(frame) / Math.hypot(...frame.along)
  return clamp(Math.ceil(Math.log10(Math.abs(size) / noise)) + 3, 3, 15)
}

export function describeThreshold(calibration: Calibration): string {
  const { threshold, signal } = calibration
  return `+ if O ${threshold.plusAbove ? '≥' : '<'} ${formatNumber(threshold.value, digitsFor(threshold.value, calibration))}${signal.unit && ` ${signal.unit}`}`
}

/** The rule keeps the digits that reproduce it, which the angle's interval would not. */
function thresholdFacts(calibration: Calibration): Fact[] {
  const { threshold, signal, frame, angleInterval } = calibration
  const rule = `+ if O ${threshold.plusAbove ? '≥' : '<'} ${formatWithPrefix(threshold.value, signal.unit, digitsFor(threshold.value, calibration))}`
  if (signal.names.length === 1) return [fact('Threshold', rule, HELP.threshold)]
  const angle = formatNumber(threshold.angle, 1 + digitsFor(Math.hypot(...frame.origin), calibration))
  return present([
    fact('Threshold', `${rule}, with θ set to ${angle}`, `${HELP.threshold} ${HELP.angle}`),
    angleInterval !== undefined &&
      fact(
        'IQ angle θ',
        angleInterval ? `${formatInterval(angleInterval)} rad` : 'not determined',
        `The angle of the best straight cut. ${HELP.angle}`
      )
  ])
}

export function describeBlend({ members }: Calibration): string {
  const used = members
    .filter(({ weight }) => weight >= LEAST_NAMED_WEIGHT)
    .sort((a, b) => b.weight - a.weight)
  return used.length === 1
    ? used[0].model
    : used.map(({ model, weight }) => `${model} ${Math.round(100 * weight)}%`).join(', ')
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
      weight >= LEAST_NAMED_WEIGHT ? `${Math.round(100 * weight)}%` : '—'
    ]),
    note: plusShare
      ? 'Without labels, the log loss is only what the model expects of itself.'
      : 'Ranked on shots that each fit never saw.'
  }
}

function shotFacts({ shots, plusShare, heralding, traces }: Calibration): Fact[] {
  if (plusShare) {
    const share = isShareUndetermined(plusShare) ? 'cannot be determined' : formatPercentInterval(plusShare)
    return [
      fact('Shots', formatCount(shots.minus + shots.plus), 'They have no state labels.'),
      traces?.rates.length
        ? fact(
            'Share of +',
            `${share}, if all shots tunnel at the same rates`,
            'It includes the pulses too short or too late to see. Rates that vary from shot to shot hide more of them, and the true share is then higher.'
          )
        : fact('Share of +', share, 'The weight of the + peak among the shots.')
    ]
  }
  return present([
    fact('Shots − / +', `${formatCount(shots.minus)} / ${formatCount(shots.plus)}`, HELP.states),
    heralding && fact('Heralded out', formatCount(shots.heraldedOut ?? 0), HELP.heraldedOut)
  ])
}

function headlineOf(calibration: Calibration): string {
  const { error, plusShare, traces, heralding } = calibration
  const errorText = hasWarning(calibration, 'no-overlap')
    ? `below ${formatPercent(error.mean.high, 2)}`
    : formatPercentInterval(error.mean)
  return present([
    `${traces ? `With the ${traces.filter.name} filter, the` : 'The'} single-shot error is ${errorText}, ${plusShare ? 'according to the model' : 'on held-out shots'}.`,
    heralding &&
      `Heralding keeps ${formatPercent(heralding.kept)} of the shots; without it the error is ${formatPercentInterval(heralding.curve[0].error)}.`,
    limitSentence(calibration)
  ]).join(' ')
}

function diagnostics(calibration: Calibration): Details[] {
  const { goodness, frame } = calibration
  const isRatio = leadingModel(calibration) === 'logistic'
  const isNoise = hasWarning(calibration, 'indistinguishable')
  if (frame.binary) return details('The fit', { tables: [rankingTable(calibration)] })
  const fit = {
    facts: present([
      fact('Model', describeBlend(calibration), 'The models whose densities are used, with their weights.'),
      !isRatio &&
        fact(
          'Goodness of fit',
          `χ² = ${formatCount(goodness.chiSquare)} for ${goodness.bins} bins`,
          HELP.goodness
        )
    ]),
    figures: [residualsFigure(calibration)],
    tables: isRatio ? [] : [rankingTable(calibration)]
  }
  const physics = { facts: physicalFacts(calibration), tables: isRatio ? [] : parameterTables(calibration) }
  const sureness = present([
    calibration.cloud && posteriorFigure(calibration),
    reliabilityFigure(calibration)
  ])
  return [
    ...(isNoise
      ? []
      : details('Causes of error, in numbers', physics, [
          'physical-misfit',
          'physical-ambiguous',
          'leakage'
        ])),
    ...details('How well the model fits', fit, ['misfit', 'clipped']),
    ...details('Whether its confidence is earned', { figures: sureness }, ['tail-misfit']),
    ...details('Drift during the calibration', { figures: present([driftFigure(calibration)]) }, ['drift'])
  ]
}

export function calibrationSheet(calibration: Calibration): Sheet {
  const { error, merit, plusShare, warnings, traces, frame } = calibration
  const [shots, map] = frame.binary ? [] : planeFigures(calibration)
  const figures = present([
    ...(traces ? traceFigures(traces) : []),
    histogramsFigure(calibration),
    budgetFigure(calibration),
    shots,
    map ?? (!frame.binary && posteriorFigure(calibration)),
    heraldingFigure(calibration),
    regionsFigure(calibration)
  ])
  return {
    headline: withDoubts(headlineOf(calibration), warnings),
    warnings,
    facts: [
      fact('Assignment fidelity', formatPercentInterval(merit.assignmentFidelity), HELP.fidelity),
      fact('Visibility', formatPercentInterval(merit.visibility), HELP.visibility),
      fact('Error ε₋', formatPercentInterval(error.minus), HELP.errorMinus),
      fact('Error ε₊', formatPercentInterval(error.plus), HELP.errorPlus),
      ...thresholdFacts(calibration),
      ...shotFacts(calibration),
      ...(traces ? traceFacts(traces) : [])
    ],
    figures,
    tables: present([
      ...(traces ? traceTables(traces, plusShare !== null) : []),
      assignmentTable(calibration)
    ]),
    details: diagnostics(calibration)
  }
}
