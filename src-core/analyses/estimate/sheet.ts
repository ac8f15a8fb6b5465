import { hasWarning } from '../../calibration/calibration'
import { ESTIMATORS, type Estimator } from '../../estimation/estimators'
import { sum } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import type { Estimation } from './result'
import { atY, curve, uncertain, withUnit, type Figure } from '../../presentation/figure'
import { keyText, sweepAxis, sweptName } from '../../presentation/sweep-axis'
import { ESTIMATOR_HUES, ESTIMATOR_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { formatBounded, formatCount, formatInterval, formatPercentInterval, plural } from '../../numbers'
import { withDoubts } from '../../doubts'
import { details, fact, present, type Sheet, type Table } from '../../presentation/sheet'
import { meaningFacts, removedColumn, REMOVED_LABEL } from './meaning'

const NOTE = `${INTERVAL_NOTE} They include the calibration's uncertainty.`

/** The estimators that hold for these values. The last is the one to quote. */
function estimatorsFor(isAveraged = false): readonly Estimator[] {
  return isAveraged ? ['softAverage'] : ESTIMATORS
}

function estimatesFigure({ groups, by, unit, convention, isAveraged }: Estimation): Figure {
  const estimators = estimatorsFor(isAveraged)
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
    caption: `The ${isAveraged ? 'soft average' : 'three estimates'}, with 95% intervals that include the calibration's uncertainty.`,
    x: isSweep
      ? sweep.axis
      : {
          label: 'Estimator',
          whole: true,
          categories: estimators.map((estimator) => ESTIMATOR_NAMES[estimator])
        },
    y: { label: axis },
    series: estimators.map((estimator, row) => ({
      label: ESTIMATOR_NAMES[estimator],
      hue: ESTIMATOR_HUES[estimator],
      mark: 'points',
      unlisted: !isSweep,
      nudge: isSweep ? row - (estimators.length - 1) / 2 : 0,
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

function estimatesTable({ groups, by, unit, convention, isAveraged }: Estimation): Table {
  const estimators = estimatorsFor(isAveraged)
  const quoted = estimators[estimators.length - 1]
  const removed = removedColumn(groups)
  if (groups.length === 1) {
    return {
      title: 'Estimates',
      columns: [{ label: 'Estimator', isText: true }, { label: convention }, { label: 'P(+)' }],
      rows: [
        ...estimators.map((estimator) => [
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
      ...estimators.map((estimator) => ({ label: ESTIMATOR_NAMES[estimator], help: HELP[estimator] })),
      { label: `${ESTIMATOR_NAMES[quoted]} P(+)` },
      ...(removed.length > 0 ? [{ label: REMOVED_LABEL }] : [])
    ],
    rows: groups.map((group, i) => [
      keyText(group.key),
      formatCount(group.shots),
      ...estimators.map((estimator) => formatInterval(group[estimator])),
      formatBounded(group.plusProbability[quoted]),
      ...(removed[i] ? [formatInterval(removed[i].softDecoded)] : [])
    ]),
    note: NOTE
  }
}

/** The share of shots saved, in words. Null where there is none. A result of the first releases has no interval for it. */
function savingText({ groups, shotSaving }: Estimation): string | null {
  const extra = sum(groups.map((group) => group.shotsSaved))
  const share = Math.round((100 * extra) / sum(groups.map((group) => group.shots + group.shotsSaved)))
  if (!(share >= 1)) return null
  return shotSaving ? formatPercentInterval(shotSaving) : `about ${share}%`
}

function gainSentence(estimation: Estimation): string {
  if (estimation.isAveraged)
    return 'The values are averages of several shots, so only the soft average holds.'
  if (hasWarning(estimation, 'calibration-mismatch')) return 'With this calibration, that cannot be trusted.'
  const saving = savingText(estimation)
  if (!saving) return 'Soft decoding saves no shots here.'
  return estimation.shotSaving && estimation.shotSaving.low <= 0
    ? `Soft decoding may need fewer shots than thresholding, but the calibration leaves that open: it saves ${saving}.`
    : `Soft decoding needs ${saving} fewer shots than thresholding.`
}

export function estimationSheet(estimation: Estimation): Sheet {
  const { groups, convention, warnings, isAveraged } = estimation
  const shots = sum(groups.map((group) => group.shots))
  const [first] = groups
  const tables = [estimatesTable(estimation)]
  const result =
    groups.length === 1
      ? isAveraged
        ? `The soft average gives ⟨σz⟩ = ${formatInterval(first.softAverage)}.`
        : `Soft decoding gives ⟨σz⟩ = ${formatInterval(first.softDecoded)}, and thresholding ${formatInterval(first.thresholdedAverage)}.`
      : `⟨σz⟩ is estimated at ${plural(groups.length, 'point')}.`
  const meaning = hasWarning(estimation, 'relative-to-calibration')
    ? ` That is relative to the calibration's prepared states${groups.length === 1 && first.preparationRemoved ? `; with their preparation error removed it is ${formatInterval(first.preparationRemoved.softDecoded)}` : ''}.`
    : ''
  const isMismatch = hasWarning(estimation, 'calibration-mismatch')
  return {
    headline: withDoubts(`${result}${meaning} ${gainSentence(estimation)}`, warnings),
    warnings,
    facts: present([
      fact('Convention', convention, HELP.states),
      fact('Shots', formatCount(shots), 'Over all groups.'),
      groups.length === 1 &&
        !isAveraged &&
        fact('P(+), soft-decoded', formatBounded(first.plusProbability.softDecoded), HELP.softDecoded),
      !isMismatch &&
        fact(
          'Shots saved',
          savingText(estimation) ?? 'about 0%',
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
