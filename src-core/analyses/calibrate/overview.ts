import type { Calibration } from '../../calibration/calibration'
import { determinedEstimate } from '../../calibration/physics/determined'
import { DOUBT, doubtsAmong, withDoubts } from '../../doubts'
import { CALIBRATION, ofKind, type Item } from '../../items'
import { formatInterval, formatRoughPercent, formatPercentInterval, formatRate, plural } from '../../numbers'
import { minBy, quantiles } from '../../numerics/arrays'
import { atY, inPercent, uncertain, type Axis, type Figure, type Point } from '../../presentation/figure'
import { DECODER_NAMES, HELP, INTERVAL_NOTE } from '../../presentation/glossary'
import { present, type Sheet, type Table } from '../../presentation/sheet'
import { notableTitles } from '../../presentation/warning-titles'
import { mapInterval, type Interval } from '../../values'
import type { Comparison } from '../compare/result'
import { DEFAULT_COMPARE } from '../compare/settings'
import { mainCauseText } from './budget'
import { angleText, thresholdText } from './cut-text'

interface Row {
  id: number
  title: string
  isNamedByQubit: boolean
  calibration: Calibration
  comparison: Comparison | undefined
}

/** A row for each calibration, with gains at one target and η: those that most comparisons have. */
function rowsOf(items: Item[]): { rows: Row[]; target: number; encodingError: number } {
  const all = ofKind<Comparison>(items, 'comparison')
  const like = ({ value: { settings } }: Item<Comparison>): Item<Comparison>[] =>
    all.filter(
      ({ value }) =>
        value.settings.target === settings.target && value.settings.encodingError === settings.encodingError
    )
  const comparisons = all.length > 0 ? like(minBy(all, (each) => -like(each).length)) : []
  const calibrations = ofKind<Calibration>(items, CALIBRATION)
  const isOneEach =
    new Set(calibrations.map(({ qubit }) => qubit)).size === calibrations.length &&
    new Set(calibrations.map(({ inputs }) => inputs[0])).size === 1
  const { target, encodingError } = comparisons[0]?.value.settings ?? DEFAULT_COMPARE
  const rows = calibrations.map(({ id, name, qubit, value }) => ({
    id,
    title: (isOneEach && qubit) || name,
    isNamedByQubit: isOneEach && Boolean(qubit),
    calibration: value,
    comparison: comparisons.findLast(({ inputs }) => inputs[0] === id)?.value
  }))
  return { rows, target, encodingError }
}

/** The share of qubits that soft decoding saves in a long code. */
function qubitSaving({ chernoffRatio }: Comparison): Interval {
  return mapInterval(chernoffRatio, (ratio) => 1 - 1 / Math.max(ratio, 0.1))
}

type Cell = [text: string, sortKey: string | number]

function shareCell(interval: Interval | undefined): Cell {
  return interval ? [formatPercentInterval(interval), interval.value] : ['—', 0]
}

function tableOf(rows: Row[], cellsOf: (row: Row) => Cell[]): Pick<Table, 'rows' | 'keys'> {
  const cells = rows.map((row): Cell[] => [[row.title, row.title], ...cellsOf(row)])
  return {
    rows: cells.map((row) => row.map(([text]) => text)),
    keys: cells.map((row) => row.map(([, key]) => key))
  }
}

function readoutTable(rows: Row[]): Table {
  const isPlane = ({ calibration }: Row): boolean => calibration.signal.names.length === 2
  const hasAngle = rows.some(isPlane)
  return {
    title: rows.every(({ isNamedByQubit }) => isNamedByQubit) ? 'Qubits' : 'Calibrations',
    isFirst: true,
    links: rows.map(({ id }) => id),
    columns: present<Table['columns'][number]>([
      { label: 'Name', isText: true },
      { label: 'Single-shot error', help: HELP.singleShotError },
      { label: 'SNR', help: HELP.snr },
      hasAngle && { label: 'Angle (rad)', help: HELP.angle },
      { label: 'Threshold', help: `A shot reads + where this holds. ${HELP.threshold}` },
      {
        label: 'Main cause',
        isText: true,
        help: 'The largest part of the error, and any that the shots cannot tell from it.'
      },
      { label: 'Warnings', isText: true }
    ]),
    ...tableOf(rows, (row) => {
      const { calibration, comparison } = row
      const { error, threshold, signal } = calibration
      const [snr, cause] = [determinedEstimate(calibration, 'snr'), mainCauseText(calibration)]
      const warnings = notableTitles((comparison ?? calibration).warnings)
      return present<Cell>([
        shareCell(error.mean),
        snr ? [formatInterval(snr), snr.value] : ['—', 0],
        hasAngle && [isPlane(row) ? angleText(threshold.angle) : '—', threshold.angle],
        [thresholdText(threshold.value, threshold.plusAbove, signal.unit), threshold.value],
        [cause, cause],
        [warnings.join('; ') || 'none', warnings.length]
      ])
    }),
    note: `${INTERVAL_NOTE}${hasAngle ? ' O = I·cos(angle) + Q·sin(angle).' : ''}`
  }
}

function gainsTable(rows: Row[], target: number, encodingError: number): Table {
  return {
    title: 'Gains from soft decoding',
    columns: [
      { label: 'Name', isText: true },
      { label: `Qubits for ${formatRate(target)}, thresholded`, help: HELP.qubitsNeeded },
      { label: 'With the best cut', help: HELP.bestCut },
      { label: 'With soft decoding', help: HELP.qubitsNeeded },
      { label: 'Shots saved on ⟨σz⟩', help: HELP.shotSaving }
    ],
    ...tableOf(rows, ({ comparison }) => [
      ...(['thresholded', 'bestCut', 'soft'] as const).map((decoder): Cell => {
        const count = comparison?.qubitsNeeded[decoder]
        return [String(count ?? '—'), count ?? Number.MAX_VALUE]
      }),
      shareCell(comparison?.shotSaving)
    ]),
    note: `${INTERVAL_NOTE}${encodingError > 0 ? ` The codes have an encoding error η of ${encodingError}.` : ''}`
  }
}

function overviewFigures(rows: Row[]): Figure[] {
  const x: Axis = { label: 'Qubit', whole: true, categories: rows.map(({ title }) => title) }
  const along = (valueOf: (row: Row) => Interval | undefined): Point[] =>
    rows.flatMap((row, i) => {
      const value = valueOf(row)
      return value ? { ...uncertain(i, inPercent(value)), link: row.id } : []
    })
  const savings = along(({ comparison }) => comparison && qubitSaving(comparison))
  return present<Figure>([
    {
      id: 'error-by-qubit',
      title: 'Single-shot error by qubit',
      caption: 'The error of one thresholded shot, on held-out shots, with 95% intervals.',
      x,
      y: { label: 'Single-shot error (%)', min: 0 },
      series: [
        {
          label: DECODER_NAMES.thresholded,
          hue: 'thresholded',
          mark: 'points',
          unlisted: true,
          points: along(({ calibration }) => calibration.error.mean)
        }
      ]
    },
    savings.length > 0 && {
      id: 'saving-by-qubit',
      title: 'What soft decoding saves',
      caption:
        'Against the threshold with the least single-shot error, with 95% intervals. The saving in qubits is the limit for long repetition codes.',
      x,
      y: { label: 'Saved (%)' },
      series: [
        { label: 'Qubits of a long code', hue: 'soft', mark: 'points', nudge: -0.7, points: savings },
        {
          label: 'Shots for ⟨σz⟩',
          hue: 'other',
          variant: 1,
          mark: 'points',
          nudge: 0.7,
          points: along(({ comparison }) => comparison?.shotSaving)
        }
      ],
      guides: [atY(0)]
    }
  ])
}

function chipVerdict(rows: Row[], target: number): string {
  const errorOf = ({ calibration }: Row): number => calibration.error.mean.value
  const [best, worst] = [1, -1].map((sign) => minBy(rows, (row) => sign * errorOf(row)))
  const errors = `Over ${plural(rows.length, 'qubit')}, the single-shot error runs from ${formatRoughPercent(errorOf(best))} (qubit ${best.title}) to ${formatRoughPercent(errorOf(worst))} (qubit ${worst.title}).`
  const compared = rows.flatMap(({ comparison }) => comparison ?? [])
  if (compared.length === 0) return errors
  const gaining = compared.filter(({ shotSaving }) => shotSaving.low > 0)
  const [median] = quantiles(
    gaining.map(({ shotSaving }) => shotSaving.value),
    null,
    [0.5]
  )
  const fewerThan = (decoder: 'thresholded' | 'bestCut'): number =>
    compared.filter(
      ({ qubitsNeeded: { soft, [decoder]: other } }) =>
        soft !== null && other !== undefined && soft < (other ?? Infinity)
    ).length
  const share = (count: number): string =>
    count === 0 ? 'none' : count === compared.length ? 'all' : String(count)
  const them = compared.length === rows.length ? 'them' : `the ${compared.length} compared`
  return [
    errors,
    `For an error of ${formatRate(target)}, soft decoding shortens the code on ${share(fewerThan('thresholded'))} of ${them}${fewerThan('thresholded') > 0 ? `, and on ${share(fewerThan('bestCut'))} against a threshold moved for the code` : ''}.`,
    gaining.length === 0
      ? `For ⟨σz⟩ it saves no significant share of shots on any${compared.length === rows.length ? '' : ` of ${them}`}.`
      : `For ⟨σz⟩ it needs significantly fewer shots on ${share(gaining.length)} of ${them}, typically ${formatRoughPercent(median)} fewer.`
  ].join(' ')
}

/** The calibrations of a data set's qubits, as one result. Of a qubit that was fitted again, the latest counts. */
export function overviewSheet(all: Item[]): Sheet {
  const latest = new Map(ofKind<Calibration>(all, CALIBRATION).map(({ qubit, id }) => [qubit, id]))
  const items = all.filter(({ kind, id, qubit }) => kind !== CALIBRATION || latest.get(qubit) === id)
  const { rows, target, encodingError } = rowsOf(items)
  const doubts = rows.flatMap(({ calibration }) => doubtsAmong(calibration.warnings))
  const warnings = [...new Set(doubts.map(({ message }) => message))].map((message) => ({
    code: DOUBT,
    message
  }))
  return {
    headline: withDoubts(chipVerdict(rows, target), warnings),
    warnings: [],
    facts: [],
    figures: overviewFigures(rows),
    tables: present([
      readoutTable(rows),
      rows.some(({ comparison }) => comparison) && gainsTable(rows, target, encodingError)
    ])
  }
}
