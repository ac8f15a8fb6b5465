import type { QubitTuning, Tuning, TuningPoint } from './result'
import { pointAt, rankedQuality, settingName, settingsText, settingText, sweptAxes, valuesOf } from './points'
import { minBy } from '../../numerics/arrays'
import { DECODERS, type Decoder } from '../../values'
import { withDoubts } from '../../doubts'
import { digitsToTellApart, formatInterval, formatPercentInterval, plural } from '../../numbers'
import type { Item } from '../../items'
import { withUnit } from '../../presentation/figure'
import { keyText } from '../../presentation/sweep-axis'
import { tuningFigures } from './figures'
import { HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, present, type Sheet, type Table } from '../../presentation/sheet'

const MOST_IN_HEADLINE = 3
const MOST_UNFOLDED = 2
const AIMS: Record<Decoder, string> = { thresholded: 'one thresholded shot', soft: 'soft decoding' }

function asGoodSentence(tuning: QubitTuning): string | false {
  const keys = tuning.asGood.thresholded
  const others = keys.length - 1
  if (others < 1) return false
  return tuning.settings
    ? `Within the noise, ${plural(others, 'other pair')} ${others > 1 ? 'are' : 'is'} as good.`
    : `Within the noise, ${settingsText(tuning, keys)} is as good.`
}

function levelsSentence(tuning: QubitTuning): string | false {
  const { levels, points, asGood } = tuning
  if (levels !== 3)
    return (
      levels === 2 &&
      'Only the levels 0 and 1 count in this ranking, because not every calibration describes the third.'
    )
  const { key } = minBy(points, ({ error }) => error.value)
  return asGood.thresholded.includes(key)
    ? 'All three levels count.'
    : `All three levels count; 0 and 1 alone have their least error at ${settingText(tuning, key)}.`
}

function sentenceOn(tuning: QubitTuning): string {
  const { qubit, best, asGood, chosenByFit } = tuning
  const whose = qubit === null ? 'The' : `For ${qubit}, the`
  if (!best) return `${whose} states cannot be told apart at any ${settingName(tuning)}.`
  const [forShot, forSoft] = DECODERS.map((decoder) => settingText(tuning, best[decoder]))
  const { error } = rankedQuality(tuning, pointAt(tuning, best.thresholded) as TuningPoint)
  const lead = chosenByFit?.includes('soft') ? 'leads by the fitted peaks' : 'leads'
  const onSoft = asGood.soft.includes(best.thresholded) ? `${lead}, but not significantly` : 'is better'
  return present([
    `${whose} best ${settingName(tuning)} for ${AIMS.thresholded} ${tuning.settings ? 'are' : 'is'} ${forShot}, ${tuning.settings ? 'at' : 'with'} an error of ${formatPercentInterval(error)}.`,
    asGoodSentence(tuning),
    `For soft decoding ${forSoft} ${forShot === forSoft ? 'is the best too' : onSoft}.`,
    levelsSentence(tuning)
  ]).join(' ')
}

/** What was ranked, where the table's figures do not say it. */
function rankingNotes(qubits: QubitTuning[]): string[] {
  return present([
    qubits.some(({ levels }) => levels === 3) &&
      'With three levels, the error is their mean, and C is that of the two which are hardest to tell apart.',
    qubits.some(({ chosenByFit }) => chosenByFit) &&
      'A setting "by the fit" is not the leader by counts, but is as good, has no more errors, and its fitted peaks overlap less.'
  ])
}

function bestTable({ inputs, value: { qubits } }: Item<Tuning>): Table {
  const rows = qubits.flatMap((tuning) =>
    DECODERS.flatMap((decoder) => {
      const point = pointAt(tuning, tuning.best?.[decoder])
      return point ? { tuning, decoder, point } : []
    })
  )
  return {
    title: 'Best settings',
    columns: [
      { label: 'Best for', isText: true },
      { label: 'Setting' },
      { label: 'Single-shot error', help: HELP.singleShotError },
      { label: 'Soft information C', help: HELP.chernoff },
      { label: 'As good, within the noise', help: HELP.asGood, isText: true }
    ],
    rows: rows.map(({ tuning, decoder, point }) => [
      present([
        tuning.qubit,
        AIMS[decoder],
        tuning.levels && `${tuning.levels} levels`,
        tuning.chosenByFit?.includes(decoder) && 'by the fit'
      ]).join(', '),
      settingText(tuning, point.key),
      formatPercentInterval(rankedQuality(tuning, point).error),
      formatInterval(rankedQuality(tuning, point).chernoffInformation.soft),
      settingsText(tuning, tuning.asGood[decoder])
    ]),
    links: rows.map(({ point }) => inputs[point.input]),
    note: [
      INTERVAL_NOTE,
      ...rankingNotes(qubits),
      'The best of many settings was partly lucky, so calibrate it again before you quote its figures.'
    ].join(' ')
  }
}

function pointsTable(tuning: QubitTuning, inputs: number[]): Table {
  const { qubit, points, levels } = tuning
  const axes = sweptAxes(tuning)
  const digits = axes.map(({ keys }) => Math.max(6, digitsToTellApart(keys)))
  return {
    title: qubit === null ? 'All settings' : `All settings of ${qubit}`,
    columns: [
      ...axes.map(({ name, unit }) => ({ label: withUnit(name, unit), isText: true })),
      ...(levels === 3 ? [{ label: 'Error of three levels' }] : []),
      { label: levels === 3 ? 'Error of 0 and 1' : 'Single-shot error', help: HELP.singleShotError },
      { label: 'C, thresholded', help: HELP.chernoff },
      { label: 'C, soft', help: HELP.chernoff },
      { label: 'Leakage of +', help: HELP.leakage }
    ],
    rows: points.map((point) => {
      const { error, threeLevels, leakage, isNoise } = point
      const { chernoffInformation } = rankedQuality(tuning, point)
      return [
        ...valuesOf(point).map((key, axis) => keyText(key, digits[axis])),
        ...(levels === 3 ? [threeLevels ? formatPercentInterval(threeLevels.error) : '—'] : []),
        formatPercentInterval(error),
        ...DECODERS.map((decoder) => (isNoise ? '—' : formatInterval(chernoffInformation[decoder]))),
        leakage ? formatPercentInterval(leakage) : '—'
      ]
    }),
    links: points.map(({ input }) => inputs[input])
  }
}

export function tuningSheet(item: Item<Tuning>): Sheet {
  const { qubits, warnings } = item.value
  const each = qubits.map((tuning) => ({
    figures: tuningFigures(tuning, item.inputs),
    tables: [pointsTable(tuning, item.inputs)]
  }))
  const isFew = qubits.length <= MOST_UNFOLDED
  const found = qubits.filter(({ best }) => best).length
  const headline =
    qubits.length <= MOST_IN_HEADLINE
      ? qubits.map(sentenceOn).join(' ')
      : `The best setting is found for ${found} of ${plural(qubits.length, 'qubit')}.`
  const figures = each.map((own) => own.figures)
  return {
    headline: withDoubts(headline, warnings),
    warnings,
    facts: [],
    figures: isFew
      ? [...figures.flatMap((own) => own.slice(0, 2)), ...figures.flatMap((own) => own.slice(2))]
      : [],
    tables: found > 0 ? [bestTable(item)] : [],
    details: isFew
      ? details('All settings', { tables: each.flatMap(({ tables }) => tables) })
      : each.flatMap((own, i) => details(`Qubit ${qubits[i].qubit}`, own))
  }
}
