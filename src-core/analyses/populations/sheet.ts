import { hasWarning } from '../../calibration/calibration'
import { withDoubts } from '../../doubts'
import { formatCount, formatBounded, plural } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { withUnit } from '../../presentation/figure'
import { DECODER_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, fact, present, type Fact, type Sheet, type Table } from '../../presentation/sheet'
import { keyText, sweptName } from '../../presentation/sweep-axis'
import { DECODERS, type Interval } from '../../values'
import { heraldedFact, relativeFact } from '../estimate/meaning'
import { leadingCorrelators, leadingStates, populationFigures } from './figures'
import { correlatorQuantity, populationQuantity, type Quantity } from './quantities'
import type { GroupPopulations, Populations } from './result'
import { MOST_FOR_POPULATIONS } from './settings'

const MOST_NAMED = 6
const MOST_ROWS = 64
const MOST_COLUMNS = 5
/** A smaller saving is within what the calibration's few misread shots can tell. */
const LEAST_SAVING = 0.02

function valueText(interval: Interval): string {
  return interval.low <= -1 && interval.high >= 1 ? 'not determined' : formatBounded(interval)
}

/** The quantity that the result is quoted by: P(2), or the last correlator. */
export function leadingQuantity({ populations, correlators }: GroupPopulations): Quantity {
  return correlators
    ? correlatorQuantity(correlators[correlators.length - 1])
    : populationQuantity(populations[2])
}

/** `each` has the quantities that are shown, for each point. There are `count` in all. */
function tableOf(
  { groups, by, unit }: Populations,
  title: string,
  each: Quantity[][],
  count: number,
  remark = ''
): Table | null {
  if (count === 0) return null
  const rest =
    each[0].length < count
      ? ` These are ${each[0].length} of ${formatCount(count)}; the exported table has all.`
      : ''
  const note = `${INTERVAL_NOTE} They include the calibration's uncertainty.${remark}${rest}`
  if (groups.length === 1) {
    const columns = [
      { label: 'Quantity', isText: true },
      ...DECODERS.map((decoder) => ({ label: DECODER_NAMES[decoder] }))
    ]
    return {
      title,
      columns,
      rows: each[0].map((one) => [one.label, valueText(one.thresholded), valueText(one.soft)]),
      note
    }
  }
  return {
    title,
    columns: [
      { label: withUnit(sweptName(by), unit) },
      { label: 'Decoder', isText: true },
      ...each[0].map(({ label }) => ({ label }))
    ],
    rows: groups.flatMap(({ key }, i) =>
      DECODERS.map((decoder, row) => [
        row ? '' : keyText(key),
        DECODER_NAMES[decoder],
        ...each[i].map((one) => valueText(one[decoder]))
      ])
    ),
    note
  }
}

/** For each point, the populations of the pure levels. There are none unless they differ beyond an interval. */
function purified(run: Populations): Quantity[][] {
  const matters = hasWarning(run, 'relative-to-calibration')
  return run.groups.map(({ populations }) =>
    populations.flatMap(({ state, preparationRemoved }) =>
      matters && preparationRemoved ? populationQuantity({ state, ...preparationRemoved }) : []
    )
  )
}

function purifiedSentence(run: Populations): string | null {
  const [first, ...others] = purified(run)
  if (first.length === 0) return null
  const removed =
    others.length > 0
      ? 'a second table has their preparation error removed'
      : `with their preparation error removed it is ${formatBounded(first[2].soft)}`
  return `That is relative to the calibration's prepared states, which were not pure; ${removed}.`
}

function tablesOf(run: Populations): Table[] {
  const { groups } = run
  const most = groups.length === 1 ? MOST_ROWS : MOST_COLUMNS
  const [states, products] = [leadingStates(groups, most), leadingCorrelators(groups, most)]
  const ofStates = groups.map(({ populations }) => states.map((i) => populationQuantity(populations[i])))
  const ofProducts = groups.map(({ correlators = [] }) =>
    products.map((i) => correlatorQuantity(correlators[i]))
  )
  const pure = purified(run)
  return present([
    tableOf(run, 'Populations', ofStates, groups[0].populations.length),
    tableOf(
      run,
      'Populations, preparation error removed',
      pure,
      pure[0].length,
      " This assumes that calibration shots in another level's cloud were prepared wrongly, and that the experiment does not share that error."
    ),
    tableOf(
      run,
      'Correlators',
      ofProducts,
      groups[0].correlators?.length ?? 0,
      ' The estimates are unbiased, so they can lie beyond ±1.'
    )
  ])
}

function gainSentence(run: Populations): string {
  const { groups } = run
  if (hasWarning(run, 'calibration-mismatch')) return 'With this calibration, that cannot be trusted.'
  const savings = groups.map(({ shotSaving, correlators }) => correlators?.at(-1)?.shotSaving ?? shotSaving)
  const saving = sum(savings) / savings.length
  const subject = groups[0].correlators ? leadingQuantity(groups[0]).label : 'the populations'
  return saving >= LEAST_SAVING
    ? `For ${subject} soft decoding needs about ${Math.round(100 * saving)}% fewer shots than thresholding.`
    : `For ${subject} soft decoding saves no shots here.`
}

function resultSentence({ groups, qubits }: Populations): string {
  if (groups.length > 1)
    return `${qubits ? plural(qubits.length, 'qubit') + ' are estimated jointly' : 'Three levels are estimated'} at ${plural(groups.length, 'point')}.`
  const { label, soft, thresholded } = leadingQuantity(groups[0])
  if (soft.low <= -1 && soft.high >= 1) return `These shots are too few to determine ${label}.`
  return `Soft decoding gives ${label} = ${formatBounded(soft)}, and thresholding ${formatBounded(thresholded)}.`
}

const INDEPENDENCE = {
  'not-needed': 'Crosstalk is corrected with the calibration points of all joint states.',
  untested:
    'That assumes independent readouts, which is untested: it takes calibration points of all joint states to find and correct crosstalk.',
  assumed: 'That assumes independent readouts.'
}

function independenceSentence({ qubits, independence = 'assumed' }: Populations): string | null {
  return qubits && qubits.length > 1 ? INDEPENDENCE[independence] : null
}

function qubitFacts({ qubits, calibrations }: Populations): Fact[] {
  const help = 'In a state such as 01, the first qubit is on the left.'
  if (!qubits) return []
  const named = qubits
    .slice(0, MOST_NAMED)
    .map((qubit, i) =>
      fact(`Qubit ${i + 1}`, `"${qubit}"${calibrations ? `, by ${calibrations[i].name}` : ''}`, help)
    )
  const rest = qubits.slice(MOST_NAMED)
  return [
    ...named,
    ...(rest.length > 0 ? [fact(`Qubits ${MOST_NAMED + 1} to ${qubits.length}`, rest.join(', '), help)] : [])
  ]
}

export function populationsSheet(run: Populations): Sheet {
  const { groups, qubits, convention, warnings } = run
  const tables = tablesOf(run)
  return {
    headline: withDoubts(
      present([
        resultSentence(run),
        purifiedSentence(run),
        independenceSentence(run),
        gainSentence(run)
      ]).join(' '),
      warnings
    ),
    warnings,
    facts: present([
      ...qubitFacts(run),
      fact('Convention', qubits ? convention.replace('s', 'Z') : convention, HELP.states),
      fact('Shots', formatCount(sum(groups.map(({ shots }) => shots))), 'Over all points.'),
      heraldedFact(run),
      relativeFact(run),
      qubits &&
        run.independence !== 'not-needed' &&
        fact('Assumes', 'independent readouts', 'A calibration with joint labels tests that.'),
      qubits &&
        qubits.length > MOST_FOR_POPULATIONS &&
        fact(
          'Populations',
          `only up to ${MOST_FOR_POPULATIONS} qubits`,
          'Beyond that the states are too many.'
        )
    ]),
    figures: populationFigures(run),
    ...(groups.length === 1
      ? { tables }
      : { tables: [], details: details('The numbers at each point', { tables }) })
  }
}
