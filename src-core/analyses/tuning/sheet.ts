import type { QubitTuning, Tuning, TuningPoint } from './result'
import { settingText } from './tasks'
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

/** Neighbouring settings read as a range. */
function rangeText(tuning: QubitTuning, decoder: Decoder): string {
  const { points, asGood } = tuning
  const isIn = (i: number): boolean => i in points && asGood[decoder].includes(points[i].key)
  return points
    .flatMap(({ key }, i) => {
      const isInside = typeof key === 'number' && isIn(i - 1)
      if (!isIn(i) || (isInside && isIn(i + 1))) return []
      return `${isInside ? ' to ' : ', '}${settingText(tuning, key)}`
    })
    .join('')
    .slice(2)
}

function bestPoint({ points, best }: QubitTuning, decoder: Decoder): TuningPoint | undefined {
  return points.find(({ key }) => key === best?.[decoder])
}

function sentenceOn(tuning: QubitTuning): string {
  const { qubit, setting, best, asGood } = tuning
  const whose = qubit === null ? 'The' : `For ${qubit}, the`
  if (!best) return `${whose} states cannot be told apart at any ${setting.name}.`
  const [forShot, forSoft] = DECODERS.map((decoder) => settingText(tuning, best[decoder]))
  const error = formatPercentInterval((bestPoint(tuning, 'thresholded') as TuningPoint).error)
  const range =
    asGood.thresholded.length > 1 ? ` Within the noise, ${rangeText(tuning, 'thresholded')} is as good.` : ''
  const first = `${whose} best ${setting.name} for ${AIMS.thresholded} is ${forShot}, with an error of ${error}.${range}`
  if (forShot === forSoft) return `${first} For soft decoding ${forSoft} is the best too.`
  return asGood.soft.includes(best.thresholded)
    ? `${first} For soft decoding ${forSoft} leads, but not significantly.`
    : `${first} For soft decoding ${forSoft} is better.`
}

function bestTable({ inputs, value: { qubits } }: Item<Tuning>): Table {
  const rows = qubits.flatMap((tuning) =>
    DECODERS.flatMap((decoder) => {
      const point = bestPoint(tuning, decoder)
      return point ? { tuning, decoder, point } : []
    })
  )
  return {
    title: 'Best settings',
    columns: [
      { label: 'Best for', isText: true },
      { label: 'Setting' },
      { label: 'As good, within the noise', help: HELP.asGood, isText: true },
      { label: 'Single-shot error', help: HELP.singleShotError },
      { label: 'Soft information C', help: HELP.chernoff }
    ],
    rows: rows.map(({ tuning, decoder, point }) => [
      present([tuning.qubit, AIMS[decoder]]).join(', '),
      settingText(tuning, point.key),
      rangeText(tuning, decoder),
      formatPercentInterval(point.error),
      formatInterval(point.chernoffInformation.soft)
    ]),
    links: rows.map(({ point }) => inputs[point.input]),
    note: `${INTERVAL_NOTE} The best of many settings was partly lucky, so calibrate it again before you quote its figures.`
  }
}

function pointsTable({ qubit, setting, points }: QubitTuning, inputs: number[]): Table {
  return {
    title: qubit === null ? 'All settings' : `All settings of ${qubit}`,
    columns: [
      { label: withUnit(setting.name, setting.unit), isText: true },
      { label: 'Single-shot error', help: HELP.singleShotError },
      { label: 'C, thresholded', help: HELP.chernoff },
      { label: 'C, soft', help: HELP.chernoff },
      { label: 'Leakage of +', help: HELP.leakage }
    ],
    rows: points.map(({ key, error, chernoffInformation, leakage, isNoise }) => [
      keyText(key, Math.max(6, digitsToTellApart(points.map((point) => point.key)))),
      formatPercentInterval(error),
      ...DECODERS.map((decoder) => (isNoise ? '—' : formatInterval(chernoffInformation[decoder]))),
      leakage ? formatPercentInterval(leakage) : '—'
    ]),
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
