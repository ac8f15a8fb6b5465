import { hasWarning, leadingModel, type Calibration } from '../../calibration/calibration'
import { isShareUndetermined } from '../../calibration/unlabelled/warnings'
import { narrowestSpread } from '../../calibration/frame'
import { clamp } from '../../numerics/arrays'
import { calibrationFigures } from '../figures/calibration'
import { traceFigures } from '../figures/traces'
import { HELP } from '../glossary'
import {
  formatCount,
  formatInterval,
  formatNumber,
  formatPercent,
  formatPercentInterval
} from '../../numbers'
import { withDoubts } from '../../doubts'
import { fact, present, type Fact, type Sheet, type Table } from '../sheet'
import { parameterTables, physicalFacts } from './physical'
import { traceFacts, traceTables } from './traces'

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
  const rule = describeThreshold(calibration)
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
  const used = members.filter(({ weight }) => weight >= 0.005).sort((a, b) => b.weight - a.weight)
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
      weight >= 0.005 ? `${Math.round(100 * weight)}%` : '—'
    ]),
    note: plusShare
      ? 'Without labels, the log loss is only what the model expects of itself.'
      : 'Ranked on shots that each fit never saw.'
  }
}

export function calibrationSheet(calibration: Calibration): Sheet {
  const { shots, error, merit, goodness, plusShare, warnings, traces } = calibration
  const isRatio = leadingModel(calibration) === 'logistic'
  const hasNoOverlap = hasWarning(calibration, 'no-overlap')
  const isNoise = hasWarning(calibration, 'indistinguishable')
  const errorText = hasNoOverlap
    ? `below ${formatPercent(error.mean.high, 2)}`
    : formatPercentInterval(error.mean)
  return {
    headline: withDoubts(
      `${traces ? `With the ${traces.filter.name} filter, the` : 'The'} single-shot error is ${errorText}, ${plusShare ? 'according to the model' : 'on held-out shots'}.`,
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
      ...(traces ? traceFacts(traces) : []),
      fact('Model', describeBlend(calibration), 'The models whose densities are used, with their weights.'),
      ...thresholdFacts(calibration),
      fact('Assignment fidelity', formatPercentInterval(merit.assignmentFidelity), HELP.fidelity),
      fact('Visibility', formatPercentInterval(merit.visibility), HELP.visibility),
      fact('Error ε₋', formatPercentInterval(error.minus), HELP.errorMinus),
      fact('Error ε₊', formatPercentInterval(error.plus), HELP.errorPlus),
      ...(isNoise ? [] : physicalFacts(calibration)),
      !calibration.frame.binary &&
        !isRatio &&
        fact(
          'Goodness of fit',
          `χ² = ${formatCount(goodness.chiSquare)} for ${goodness.bins} bins`,
          HELP.goodness
        )
    ]),
    figures: [...(traces ? traceFigures(traces) : []), ...calibrationFigures(calibration)],
    tables: [
      ...(traces ? traceTables(traces, plusShare !== null) : []),
      ...(isRatio ? [] : [rankingTable(calibration)]),
      ...(isNoise || isRatio || calibration.frame.binary ? [] : parameterTables(calibration))
    ]
  }
}
