import { decodersOf } from '../../decoding/repetition'
import { formatInterval, formatRate, plural } from '../../numbers'
import { DECODER_NAMES, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, fact, type Details, type Table } from '../../presentation/sheet'
import { repeatsFigure } from './figures'
import type { Comparison, RepeatPrediction } from './result'

const TITLE = 'Repeated readouts of one qubit'
const HELP =
  'The readouts of one qubit that reach the target. They share one preparation, and the qubit can flip, so they help less than the qubits of a code.'

function describeNeeded(needed: RepeatPrediction['needed']['soft']): string {
  if (!needed) return 'not reached'
  const { value, low, high } = needed
  if (high === null) return `${value} (${low} or more, if ever)`
  return low < high ? `${value} (${low}–${high})` : String(value)
}

function repeatsSentence({ errors, needed }: RepeatPrediction, target: number): string {
  const { repeats, soft, thresholded, bestCut } = errors[errors.length - 1]
  const moved =
    bestCut && bestCut.value < thresholded.value
      ? ` A threshold moved for these readouts has ${formatInterval(bestCut)}.`
      : ''
  const floor = Object.values(needed).some(Boolean)
    ? ''
    : ` By the best estimate, repeating does not reach ${formatRate(target)}.`
  return `With ${plural(repeats, 'readout')} of one qubit, soft decoding has an error of ${formatInterval(soft)} and thresholding ${formatInterval(thresholded)}.${moved}${floor}`
}

function repeatsTable({ errors, assumption }: RepeatPrediction): Table {
  return {
    title: 'Predicted error of repeated readouts',
    columns: [
      { label: 'Readouts' },
      ...decodersOf(errors[0]).map((decoder) => ({ label: DECODER_NAMES[decoder] }))
    ],
    rows: errors.map((row) => [
      String(row.repeats),
      ...decodersOf(row).map((decoder) => formatInterval(row[decoder] ?? row.thresholded))
    ]),
    note: `${INTERVAL_NOTE} ${assumption}`
  }
}

export function repeatsDetails({ repeats, repetition, settings }: Comparison): Details[] {
  if (!repeats) return []
  if ('problem' in repeats) {
    const columns = [{ label: 'Why there is no prediction', isText: true }]
    return details(TITLE, { tables: [{ title: 'Repeated readouts', columns, rows: [[repeats.problem]] }] })
  }
  const figure = repeatsFigure(repeats, repetition, settings.target)
  return details(TITLE, {
    facts: decodersOf(repeats.needed).map((decoder) =>
      fact(
        `Readouts, ${DECODER_NAMES[decoder].toLowerCase()}`,
        describeNeeded(repeats.needed[decoder] ?? null),
        HELP
      )
    ),
    figures: [{ ...figure, caption: `${repeatsSentence(repeats, settings.target)} ${figure.caption}` }],
    tables: [repeatsTable(repeats)]
  })
}
