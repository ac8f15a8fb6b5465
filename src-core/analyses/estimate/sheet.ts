import { hasWarning } from '../../calibration/calibration'
import { ESTIMATORS } from '../../estimation/estimators'
import { sum } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import type { Estimation } from './result'
import { atY, curve, uncertain, withUnit, type Figure } from '../../presentation/figure'
import { keyText, sweepAxis, sweptName } from '../../presentation/sweep-axis'
import { ESTIMATOR_HUES, ESTIMATOR_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { formatBounded, formatCount, formatInterval, plural } from '../../numbers'
import { withDoubts } from '../../doubts'
import { details, fact, present, type Sheet, type Table } from '../../presentation/sheet'
import { meaningFacts, removedColumn, REMOVED_LABEL } from './meaning'

const NOTE = `${INTERVAL_NOTE} They include the calibration's uncertainty.`

function estimatesFigure({ groups, by, unit, convention }: Estimation): Figure {
  const axis = `⟨σz⟩, ${convention}`
  const isSweep = groups.length > 1
  const sweep = sweepAxis(
    groups.map(({ key }) => key),
    sweptName(by),
    unit
  )
  return {
    id: 'estimates',
    title: isSweep ? 'Sweep' : 'Estimates',
    caption: "The three estimates, with 95% intervals that include the calibration's uncertainty.",
    x: isSweep
      ? sweep.axis
      : {
          label: 'Estimator',
          whole: true,
          categories: ESTIMATORS.map((estimator) => ESTIMATOR_NAMES[estimator])
        },
    y: { label: axis },
    series: ESTIMATORS.map((estimator, row) => ({
      label: ESTIMATOR_NAMES[estimator],
      hue: ESTIMATOR_HUES[estimator],
      mark: 'points',
      unlisted: !isSweep,
      nudge: isSweep ? row - 1 : 0,
      points: groups.map((group, i) => uncertain(isSweep ? sweep.x[i] : row, group[estimator]))
    }))
  }
}

function likelihoodFigure({ likelihood, convention }: Estimation): Figure | null {
  return (
    likelihood && {
      id: 'likelihood',
      title: 'Likelihood',
      caption: "The log-likelihood of s from these shots alone, without the calibration's uncertainty.",
      x: { label: convention },
      y: { label: 'ln L(s) − ln L(ŝ)' },
      series: [
        {
          label: 'Soft-decoded',
          hue: 'soft',
          mark: 'line',
          unlisted: true,
          points: curve(likelihood.s, likelihood.logLikelihood)
        }
      ],
      guides: [atY(-(Z95 ** 2) / 2, '95%')]
    }
  )
}

function estimatesTable({ groups, by, unit, convention }: Estimation): Table {
  const removed = removedColumn(groups)
  if (groups.length === 1) {
    return {
      title: 'Estimates',
      columns: [{ label: 'Estimator', isText: true }, { label: convention }, { label: 'P(+)' }],
      rows: [
        ...ESTIMATORS.map((estimator) => [
          ESTIMATOR_NAMES[estimator],
          formatInterval(groups[0][estimator]),
          formatBounded(groups[0].plusProbability[estimator])
        ]),
        ...removed.map(({ softDecoded, plusProbability }) => [
          REMOVED_LABEL,
          formatInterval(softDecoded),
          formatBounded(plusProbability)
        ])
      ],
      note: NOTE
    }
  }
  return {
    title: `Estimates of ${convention}`,
    columns: [
      { label: withUnit(sweptName(by), unit) },
      { label: 'Shots' },
      ...ESTIMATORS.map((estimator) => ({ label: ESTIMATOR_NAMES[estimator], help: HELP[estimator] })),
      { label: 'Soft-decoded P(+)' },
      ...(removed.length > 0 ? [{ label: REMOVED_LABEL }] : [])
    ],
    rows: groups.map((group, i) => [
      keyText(group.key),
      formatCount(group.shots),
      ...ESTIMATORS.map((estimator) => formatInterval(group[estimator])),
      formatBounded(group.plusProbability.softDecoded),
      ...(removed[i] ? [formatInterval(removed[i].softDecoded)] : [])
    ]),
    note: NOTE
  }
}

export function estimationSheet(estimation: Estimation): Sheet {
  const { groups, convention, warnings } = estimation
  const shots = sum(groups.map((group) => group.shots))
  const extra = sum(groups.map((group) => group.shotsSaved))
  const [first] = groups
  const tables = [estimatesTable(estimation)]
  const result =
    groups.length === 1
      ? `Soft decoding gives ⟨σz⟩ = ${formatInterval(first.softDecoded)}, and thresholding ${formatInterval(first.thresholdedAverage)}.`
      : `⟨σz⟩ is estimated at ${plural(groups.length, 'point')}.`
  const meaning = hasWarning(estimation, 'relative-to-calibration')
    ? ` That is relative to the calibration's prepared states${groups.length === 1 && first.preparationRemoved ? `; with their preparation error removed it is ${formatInterval(first.preparationRemoved.softDecoded)}` : ''}.`
    : ''
  const share = Math.round((100 * extra) / (shots + extra))
  const isMismatch = hasWarning(estimation, 'calibration-mismatch')
  const gain =
    share >= 1
      ? `Soft decoding needs about ${share}% fewer shots than thresholding.`
      : 'Soft decoding saves no shots here.'
  return {
    headline: withDoubts(
      `${result}${meaning} ${isMismatch ? 'With this calibration, that cannot be trusted.' : gain}`,
      warnings
    ),
    warnings,
    facts: present([
      fact('Convention', convention, HELP.states),
      fact('Shots', formatCount(shots), 'Over all groups.'),
      groups.length === 1 &&
        fact('P(+), soft-decoded', formatBounded(first.plusProbability.softDecoded), HELP.softDecoded),
      !isMismatch &&
        fact(
          'Shots saved',
          `about ${Math.max(0, share)}%`,
          `${HELP.shotSaving} It depends on ⟨σz⟩, and this is for these shots.`
        ),
      ...meaningFacts(estimation)
    ]),
    figures: present([estimatesFigure(estimation), likelihoodFigure(estimation)]),
    ...(groups.length === 1
      ? { tables }
      : { tables: [], details: details('The numbers at each point', { tables }) })
  }
}
