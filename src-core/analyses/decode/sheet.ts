import { spreadUpTo } from '../../decoding/record-lengths'
import { decodersOf, type ErrorsAt } from '../../decoding/repetition'
import { withDoubts } from '../../doubts'
import { formatCount, formatNumber, formatPercent, plural } from '../../numbers'
import { atX, steps, uncertain, unseen, type Figure, type Series } from '../../presentation/figure'
import { DECODER_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { fact, present, type Sheet, type Table } from '../../presentation/sheet'
import { DECODERS } from '../../values'
import { countedErrors, ERROR_AXIS, QUBITS_AXIS } from '../compare/figures'
import { describeRate } from '../compare/sheet'
import { repeatedFacts } from './repeated-facts'
import type { Decoding } from './result'

const SIGNIFICANT = 0.05
const MOST_ROWS = 50
const THINNED_ROWS = 25

/** Long records are shown at lengths that are spread evenly in the logarithm. */
function shownRows(measured: ErrorsAt[]): ErrorsAt[] {
  if (measured.length <= MOST_ROWS) return measured
  const lengths = spreadUpTo(measured[measured.length - 1].qubits, THINNED_ROWS)
  return [...new Set(lengths.flatMap((length) => measured.find(({ qubits }) => qubits >= length) ?? []))]
}

function describePValue(pValue: number): string {
  return pValue < 1e-6 ? 'p < 10⁻⁶' : `p = ${formatNumber(pValue, 2)}`
}

function softAgainstThreshold(
  { soft, thresholded, bestCut }: ErrorsAt,
  pValue: number,
  isRepeated: boolean
): string {
  const rates = `Soft decoding gets ${formatPercent(soft.value)} of the records wrong and thresholding ${formatPercent(thresholded.value)}`
  // On repeated readouts a moved threshold often has most of the gain, so the gain is only stated against that.
  if (isRepeated && bestCut && bestCut.value < thresholded.value) return `${rates}.`
  const test = describePValue(pValue)
  if (pValue > SIGNIFICANT) return `${rates}. The difference is not significant (${test}).`
  const saved = 1 - soft.value / thresholded.value
  return saved > 0
    ? `${rates}: ${Math.round(100 * saved)}% fewer errors (${test}).`
    : `${rates}: here soft decoding is worse (${test}).`
}

/** What moving the threshold gives, and what soft decoding adds to that. */
function softAgainstBestCut(
  { qubits, soft, thresholded, bestCut }: ErrorsAt,
  { pairedWithBestCut, settings }: Decoding
): string {
  if (!bestCut || !pairedWithBestCut || qubits === 1) return ''
  const purpose = settings.repeated ? `for ${formatCount(qubits)} readouts` : 'for the code'
  if (bestCut.value >= thresholded.value) return `Moving the threshold ${purpose} saves no errors.`
  const given = `A threshold moved ${purpose} gets ${formatPercent(bestCut.value)} wrong`
  const test = describePValue(pairedWithBestCut.pValue)
  if (pairedWithBestCut.pValue > SIGNIFICANT)
    return `${given}, and soft decoding adds nothing significant to it (${test}).`
  const saved = 1 - soft.value / bestCut.value
  return saved > 0
    ? `${given}, and soft decoding makes ${Math.round(100 * saved)}% fewer errors than that (${test}).`
    : `${given}, which beats soft decoding (${test}).`
}

function headlineOf(decoding: Decoding): string {
  const { measured, paired, records, disagreements } = decoding
  const last = measured?.at(-1)
  if (!last || !paired)
    return `The two decoders disagree on ${formatCount(disagreements)} of ${plural(records, 'record')}. Without labels, their errors cannot be measured.`
  if (last.soft.value + last.thresholded.value === 0)
    return `Neither decoder makes an error on these records, so both errors are below ${formatPercent(last.soft.high, 2)}.`
  return `${softAgainstThreshold(last, paired.pValue, decoding.settings.repeated)} ${softAgainstBestCut(last, decoding)}`.trim()
}

function errorsFigure({ measured, predicted, settings }: Decoding): Figure | null {
  const prediction =
    predicted && predicted.length > 1
      ? decodersOf(predicted[0]).map((decoder): Series => ({
          label: `${DECODER_NAMES[decoder]}, predicted`,
          hue: decoder,
          mark: 'line',
          points: predicted.map((row) => uncertain(row.qubits, row[decoder] ?? row.thresholded))
        }))
      : []
  return (
    measured && {
      id: 'measured-error',
      title: 'Measured error',
      caption: `The error on the labelled records when only their first outcomes are used, with 95% intervals. Open points are upper bounds.${measured[0].bestCut ? ' The best cut is a threshold that is placed for each N, without these labels.' : ''}${prediction.length > 0 ? ' Bands are the prediction for independent qubits.' : ''}`,
      x: {
        ...(measured.length > MOST_ROWS ? { log: true } : QUBITS_AXIS),
        label: settings.repeated ? 'Number of readouts' : QUBITS_AXIS.label
      },
      y: ERROR_AXIS,
      series: [...prediction, ...countedErrors(shownRows(measured), 'measured')]
    }
  )
}

function confidenceFigure({ llrHistogram: { edges, agree, disagree } }: Decoding): Figure {
  return {
    id: 'confidence',
    title: 'Where the decoders disagree',
    caption: 'The records by their soft log-likelihood ratio. Positive decodes as +.',
    x: { label: 'Soft log-likelihood ratio' },
    y: { label: 'Records', log: true, min: 0.6 },
    series: [
      { label: 'Both agree', hue: 'neutral', mark: 'steps', points: steps(edges, agree) },
      { label: 'Thresholding differs', hue: 'thresholded', mark: 'steps', points: steps(edges, disagree) }
    ],
    guides: [atX(0)]
  }
}

function postSelectionFigure({ postSelection, measured }: Decoding): Figure {
  return {
    id: 'post-selection',
    title: 'Post-selection',
    caption: `The error when only the most confident records are kept${measured ? ', with 95% bands. An open point is the upper bound for the most records kept without an error' : ', as the posteriors claim it; nothing here is measured'}.`,
    x: { label: 'Records kept (%)', min: 0, max: 102 },
    y: { label: measured ? 'Error among kept records' : 'Claimed error among kept records', log: true },
    series: DECODERS.flatMap((decoder): Series[] => {
      const [label, points] = [DECODER_NAMES[decoder], postSelection[decoder]]
      const seen = points.filter(({ error }) => error.value > 0)
      // Only the tightest bound: joined to the rest, bounds would look like an error that rises as fewer are kept.
      const bound = points.filter(({ error }) => error.value === 0).slice(-1)
      return [
        {
          label,
          hue: decoder,
          mark: 'line-points',
          points: seen.map(({ kept, error }) => uncertain(100 * kept, error))
        },
        {
          label: `${label}, no error seen`,
          hue: decoder,
          mark: 'points',
          unlisted: true,
          points: bound.map(({ kept, error }) => ({
            ...uncertain(100 * kept, { ...error, value: error.high }),
            ...unseen(100 * kept, error)
          }))
        }
      ]
    })
  }
}

function errorsTable({ measured, predicted }: Decoding): Table | null {
  return (
    measured && {
      title: 'Error on the labelled records',
      columns: [
        { label: 'N', help: HELP.qubits },
        ...present([measured[0], predicted?.[0]]).flatMap((each, isPredicted) =>
          decodersOf(each).map((decoder) => ({
            label: DECODER_NAMES[decoder] + (isPredicted ? ', predicted' : ''),
            ...(decoder === 'bestCut' && { help: HELP.bestCut })
          }))
        )
      ],
      rows: shownRows(measured).map((row, n) => [
        String(row.qubits),
        ...present([row, predicted?.[n]]).flatMap((each) =>
          decodersOf(each).map((decoder) => describeRate(each[decoder] ?? each.thresholded))
        )
      ]),
      note: `${INTERVAL_NOTE} A tie counts as half an error.`
    }
  )
}

function disagreementsTable({ firstDisagreements, disagreements }: Decoding): Table | null {
  if (disagreements === 0) return null
  const shown = firstDisagreements.slice(0, 12)
  return {
    title: 'Records on which the decoders disagree',
    columns: [
      { label: 'Record' },
      ...DECODERS.map((decoder) => ({ label: `${DECODER_NAMES[decoder]} LLR`, help: HELP.llr })),
      { label: 'Label' }
    ],
    rows: shown.map((row) => [
      String(row.record),
      ...DECODERS.map((decoder) => formatNumber(Number(row[decoder].toFixed(2)), 4)),
      ['−', '+'][row.label ?? 2] ?? 'none'
    ]),
    note:
      shown.length < disagreements
        ? `The first ${shown.length} of ${formatCount(disagreements)}. The CSV export has every record.`
        : undefined
  }
}

export function decodingSheet(decoding: Decoding): Sheet {
  const { records, qubits, decidedPlus, disagreements, paired, settings, warnings } = decoding
  return {
    headline: withDoubts(headlineOf(decoding), warnings),
    warnings,
    facts: present([
      fact(
        'Records',
        `${formatCount(records)} of ${plural(qubits, settings.repeated ? 'readout' : 'qubit')}`,
        'Each record gets one decision from each decoder.'
      ),
      ...DECODERS.map((decoder) =>
        fact(
          `Decided +, ${decoder}`,
          formatPercent(decidedPlus[decoder] / records),
          'The share of records that this decoder reads as +.'
        )
      ),
      fact('Disagreements', formatCount(disagreements), 'Records that the two decoders decide differently.'),
      paired && fact('Only thresholding wrong', formatCount(paired.onlyThresholdedWrong), HELP.paired),
      paired && fact('Only soft wrong', formatCount(paired.onlySoftWrong), HELP.paired),
      ...repeatedFacts(decoding),
      settings.encodingError > 0 &&
        fact('Encoding error η', formatNumber(settings.encodingError), HELP.encodingError)
    ]),
    figures: present([
      qubits > 1 && errorsFigure(decoding),
      confidenceFigure(decoding),
      postSelectionFigure(decoding)
    ]),
    tables: present([errorsTable(decoding), disagreementsTable(decoding)])
  }
}
