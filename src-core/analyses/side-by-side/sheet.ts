import { MEASURES, type Measure, type Side, type SideBySide } from './result'
import type { Presentation } from '../analysis'
import { withDoubts } from '../../doubts'
import { formatInterval, formatPercentInterval, formatRoughPercent } from '../../numbers'
import { differenceInterval } from '../../numerics/intervals'
import { DECODERS, mapInterval, STATES, type Decoder, type Interval } from '../../values'
import {
  atY,
  curve,
  inPercent,
  uncertain,
  withUnit,
  type Figure,
  type Series
} from '../../presentation/figure'
import { ERROR_AXIS, QUBITS_AXIS } from '../compare/figures'
import { DECODER_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import type { Sheet, Table } from '../../presentation/sheet'

const ROWS: Record<Measure, { label: string; isShare?: boolean }> = {
  error: { label: 'Single-shot error', isShare: true },
  errorMinus: { label: 'Error ε₋', isShare: true },
  errorPlus: { label: 'Error ε₊', isShare: true },
  snr: { label: 'Signal-to-noise ratio r' },
  leakage: { label: 'Leakage of +', isShare: true },
  thresholdedInformation: { label: 'Chernoff C, thresholded' },
  softInformation: { label: 'Chernoff C, soft' },
  shotSaving: { label: 'Shots saved on ⟨σz⟩', isShare: true }
}
const LONGEST_LEGEND = 28

const letterOf = (side: number): string => String.fromCharCode(65 + side)
const isSignificant = ({ low, high }: Interval): boolean => low > 0 || high < 0

function styleOf({ name }: Side, variant: number): Pick<Series, 'label' | 'hue' | 'variant'> {
  const short = name.length > LONGEST_LEGEND ? `${name.slice(0, LONGEST_LEGEND - 1)}…` : name
  return { label: `${letterOf(variant)}: ${short}`, hue: 'other', ...(variant > 0 && { variant }) }
}

function differenceOf(sides: Side[], side: number, measure: Measure): Interval | null {
  const [first, own] = [sides[0], sides[side]].map(({ measures }) => measures[measure])
  return first && own && differenceInterval(first, own)
}

function histogramsFigure({ sides, unit }: SideBySide): Figure {
  const heights = sides.flatMap(({ histogram: { density } }) => [...density.minus, ...density.plus])
  return {
    id: 'histograms-side-by-side',
    title: 'Histograms',
    caption: `Both states of each calibration, along the axis of its own threshold${unit === null ? ', with + on the right' : ''}.`,
    x: { label: unit === null ? 'Signal from the threshold, in noise widths' : withUnit('Signal O', unit) },
    y: {
      label: withUnit('Probability density', unit ? `${unit}⁻¹` : ''),
      log: true,
      min: heights.reduce((a, b) => Math.max(a, b)) / 300
    },
    series: sides.flatMap((side, i) =>
      STATES.map((state, row): Series => ({
        ...styleOf(side, i),
        mark: 'line',
        unlisted: row > 0,
        points: curve(side.histogram.centres, side.histogram.density[state])
      }))
    )
  }
}

function codeFigure({ sides }: SideBySide, decoder: Decoder): Figure {
  return {
    id: `${decoder}-code-side-by-side`,
    title: `Repetition code, ${DECODER_NAMES[decoder].toLowerCase()}`,
    caption: 'The error of a code of independent qubits, with 95% bands.',
    x: QUBITS_AXIS,
    y: ERROR_AXIS,
    series: sides.map((side, i) => ({
      ...styleOf(side, i),
      mark: 'line-points',
      points: side.code.map((row, n) => uncertain(n + 1, row[decoder]))
    }))
  }
}

function differencesFigure({ sides }: SideBySide): Figure {
  const measures: Measure[] = ['error', 'errorMinus', 'errorPlus']
  return {
    id: 'differences',
    title: 'Differences from A',
    caption: 'With 95% intervals. One that crosses zero is no significant change.',
    x: { label: 'Error', whole: true, categories: ['Mean', 'ε₋', 'ε₊'] },
    y: { label: 'Difference (percentage points)' },
    series: sides.slice(1).map((side, i) => ({
      ...styleOf(side, i + 1),
      mark: 'points',
      nudge: 2 * i - (sides.length - 2),
      points: measures.map((measure, x) =>
        uncertain(x, inPercent(differenceOf(sides, i + 1, measure) as Interval))
      )
    })),
    guides: [atY(0)]
  }
}

function tablesOf({ sides }: SideBySide): Table[] {
  const measures = MEASURES.filter((measure) => sides.some((side) => side.measures[measure]))
  const first = { label: 'Figure', isText: true }
  const valueText = (value: Interval | null, measure: Measure): string =>
    value ? (ROWS[measure].isShare ? formatPercentInterval : formatInterval)(value) : '—'
  const differenceText = (difference: Interval | null, measure: Measure): string =>
    difference
      ? `${isSignificant(difference) ? '* ' : ''}${formatInterval(ROWS[measure].isShare ? inPercent(difference) : difference)}`
      : '—'
  return [
    {
      title: 'Figures',
      columns: [first, ...sides.map(({ name }, i) => ({ label: letterOf(i), help: name }))],
      rows: measures.map((measure) => [
        ROWS[measure].label,
        ...sides.map((side) => valueText(side.measures[measure], measure))
      ]),
      note: INTERVAL_NOTE
    },
    {
      title: 'Differences',
      columns: [first, ...sides.slice(1).map((_, i) => ({ label: `${letterOf(i + 1)} − A` }))],
      rows: measures.map((measure) => [
        ROWS[measure].label,
        ...sides.slice(1).map((_, i) => differenceText(differenceOf(sides, i + 1, measure), measure))
      ]),
      note: 'Those of percentages are in percentage points. * The 95% interval leaves out zero; by chance, one in twenty does.'
    }
  ]
}

function sentenceOn(sides: Side[], side: number): string {
  const difference = inPercent(differenceOf(sides, side, 'error') as Interval)
  const subject = `The single-shot error of ${letterOf(side)}`
  if (!isSignificant(difference))
    return `${subject} does not differ significantly from A's: ${formatInterval(difference)} points.`
  return `${subject} is ${difference.value > 0 ? 'higher' : 'lower'} than A's by ${formatInterval(mapInterval(difference, Math.abs))} points.`
}

export function sideBySideSheet(compared: SideBySide): Sheet {
  const { sides, warnings } = compared
  return {
    headline: withDoubts(
      sides
        .slice(1)
        .map((_, i) => sentenceOn(sides, i + 1))
        .join(' '),
      warnings
    ),
    warnings,
    facts: sides.map(({ name, measures }, i) => ({
      label: `${letterOf(i)}: ${name}`,
      value: `error ${formatPercentInterval(measures.error as Interval)}`,
      help: HELP.singleShotError
    })),
    figures: [
      histogramsFigure(compared),
      differencesFigure(compared),
      ...DECODERS.map((decoder) => codeFigure(compared, decoder))
    ],
    tables: tablesOf(compared)
  }
}

export const presentation: Presentation<SideBySide> = {
  sheet: ({ value }) => sideBySideSheet(value),
  glance: ({ sides }) => ({
    figure: sides.map(({ measures }) => formatRoughPercent(measures.error?.value ?? NaN)).join(', ')
  }),
  methods: () => []
}
