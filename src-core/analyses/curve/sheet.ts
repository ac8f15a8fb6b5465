import { hasWarning } from '../../calibration/calibration'
import { MODEL_TITLES } from '../../curves/model-names'
import { withDoubts } from '../../doubts'
import type { Item } from '../../items'
import { formatCount, formatNumber, formatPercentInterval, plural } from '../../numbers'
import { HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { details, fact, present, type Sheet, type Table } from '../../presentation/sheet'
import { notableTitles } from '../../presentation/warning-titles'
import { exactly } from '../../values'
import { bothMethodsFigure, curveFigure } from './figures'
import type { Curve } from './result'
import { mainParameters, parameterText, statement } from './wording'

const BASES: Record<Curve['basis'], string> = {
  calibration: 'A calibration',
  'own-clouds': "The sweep's own two clouds",
  'mean-signal': 'The mean signal'
}

export function modelTitle({ model }: Curve): string {
  return (MODEL_TITLES as Record<string, string | undefined>)[model] ?? 'Your own formula'
}

/** Why the numbers must not be quoted as they stand, to go before them. */
function reservationOf(curve: Curve): string {
  if (hasWarning(curve, 'curve-misfit')) return 'The model does not fit these points. Taken at its word: '
  if (hasWarning(curve, 'curve-ambiguous')) return 'Another curve fits these points as well. This one gives '
  if (hasWarning(curve, 'calibration-mismatch'))
    return 'The calibration does not describe these shots. With it, '
  return ''
}

function gainOf({ shotSaving }: Curve): string | false {
  if (!shotSaving) return false
  return shotSaving.low > 0
    ? `That takes ${formatPercentInterval(shotSaving)} fewer shots than a thresholded fit.`
    : 'A thresholded fit is about as precise.'
}

function headlineOf(curve: Curve): string {
  if (hasWarning(curve, 'curve-no-signal')) return 'There is no signal: the sweep is flat within its noise.'
  const found = mainParameters(curve).map((parameter) => statement(parameter, curve))
  const reservation = reservationOf(curve)
  const answer = `${reservation}${found.join(', and ')}.`
  return present([
    /^[a-z]{3}/.test(answer) ? answer[0].toUpperCase() + answer.slice(1) : answer,
    !reservation && gainOf(curve)
  ]).join(' ')
}

function parametersTable(curve: Curve): Table {
  return {
    title: 'Parameters',
    columns: [
      { label: 'Parameter', isText: true },
      { label: 'Name', isText: true },
      { label: 'Soft' },
      { label: 'Thresholded' }
    ],
    rows: Object.entries(curve.parameters).map(([key, each]) => [
      each.label,
      key,
      parameterText(each, curve),
      parameterText(each, curve, 'thresholded')
    ]),
    note: `The curve is ${curve.formula}. ${INTERVAL_NOTE}`
  }
}

export function curveSheet(curve: Curve): Sheet {
  const { goodness, scatter, settings, warnings, aliasing } = curve
  const frequency = Object.values(curve.parameters).find(({ dimension }) => dimension === '1/x')
  const frequencyText = (value: number): string =>
    frequency ? parameterText({ ...frequency, soft: exactly(value), isFixed: false }, curve) : ''
  const [main] = mainParameters(curve)
  const quality = [
    fact(
      'Test of fit',
      `p = ${formatNumber(goodness.pValue, 2)}`,
      'The chance of residuals as systematic as these, if the model is right.'
    ),
    fact(
      'χ²',
      `${formatNumber(goodness.chiSquare)} for ${formatCount(goodness.degreesOfFreedom)} degrees of freedom`,
      'Against shot noise alone.'
    ),
    fact(
      'Scatter',
      `${formatNumber(scatter)} × shot noise`,
      'The intervals include any scatter beyond shot noise.'
    ),
    fact(
      'States told apart by',
      BASES[curve.basis],
      'Without a calibration, times and frequencies hold, but the points are no populations.'
    )
  ]
  return {
    headline: withDoubts(headlineOf(curve), warnings),
    warnings,
    facts: present([
      fact(
        'Model',
        modelTitle(curve) + (settings.model === 'auto' && !settings.formula ? ', suggested' : ''),
        curve.formula
      ),
      main &&
        fact(
          `${main.label}, thresholded`,
          parameterText(main, curve, 'thresholded'),
          'The best fit to the same shots, turned into bits.'
        ),
      aliasing &&
        frequency?.soft &&
        fact(
          'Assumes',
          `a frequency below ${frequencyText(aliasing.nyquist)}`,
          `Evenly spaced points fit ${frequencyText(aliasing.aliases[0])} exactly as well, and never tell the sign of a detuning.`
        ),
      fact(
        'Shots',
        `${formatCount(curve.shots)} at ${plural(curve.points.length, 'point')}`,
        'Those that were fitted.'
      )
    ]),
    figures: [curveFigure(curve)],
    tables: [parametersTable(curve)],
    details: details('How well the curve fits', { facts: quality, figures: [bothMethodsFigure(curve)] }, [
      'curve-misfit'
    ])
  }
}

/** A row and a figure for each qubit of a chip, from its latest fit. */
export function chipSheet(fits: Item<Curve>[]): Sheet {
  const items = [...new Map(fits.map((item) => [item.qubit, item])).values()]
  const labels = [...new Set(items.flatMap(({ value }) => mainParameters(value).map(({ label }) => label)))]
  const find = (curve: Curve, label: string): ReturnType<typeof mainParameters>[number] | undefined =>
    mainParameters(curve).find((each) => each.label === label)
  const ranked = items
    .filter(({ value }) => find(value, labels[0])?.soft && !reservationOf(value))
    .sort(
      (a, b) => Number(find(a.value, labels[0])?.soft?.value) - Number(find(b.value, labels[0])?.soft?.value)
    )
  const end = ({ value, qubit }: Item<Curve>): string =>
    `${parameterText(find(value, labels[0])!, value)} on ${qubit}`
  const others = items.length - ranked.length
  return {
    headline: present([
      ranked.length > 1 &&
        `Over ${plural(ranked.length, 'qubit')}, ${labels[0]} ranges from ${end(ranked[0])} to ${end(ranked[ranked.length - 1])}.`,
      ranked.length === 1 && `${labels[0]} = ${end(ranked[0])}.`,
      others > 0 && `For ${plural(others, 'qubit')} there is no such number to quote; the table says why.`
    ]).join(' '),
    warnings: [],
    facts: [],
    figures: items.map(({ qubit, value }, i) => ({
      ...curveFigure(value),
      id: `curve-${i + 1}`,
      title: `Qubit ${qubit}`
    })),
    tables: [
      {
        title: 'Qubits',
        columns: [
          { label: 'Qubit', isText: true },
          { label: 'Model', isText: true },
          ...labels.map((label) => ({ label })),
          { label: 'Shots saved', help: HELP.shotSaving },
          { label: 'Warnings', isText: true }
        ],
        rows: items.map(({ qubit, value }) => [
          String(qubit),
          modelTitle(value),
          ...labels
            .map((label) => find(value, label))
            .map((each) => (each ? parameterText(each, value) : '—')),
          value.shotSaving ? formatPercentInterval(value.shotSaving) : '—',
          notableTitles(value.warnings).join('; ') || 'none'
        ]),
        links: items.map(({ id }) => id),
        note: INTERVAL_NOTE,
        isFirst: true
      }
    ]
  }
}
