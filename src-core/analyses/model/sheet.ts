import type { ClosedForms } from '../../decoding/closed-forms'
import { decodersOf } from '../../decoding/repetition'
import { UNMEASURABLE } from '../../estimation/asymptotic'
import { ESTIMATORS } from '../../estimation/estimators'
import type { ModelRun } from './result'
import type { IdealReadout } from '../../readout/ideal'
import { byQubits, type Figure, type Series } from '../../presentation/figure'
import { idealDensitiesFigure } from '../compare/figures'
import { DECODER_NAMES, ESTIMATOR_HUES, ESTIMATOR_NAMES, HELP } from '../../presentation/glossary'
import { formatNumber, formatRate } from '../../numbers'
import { fact, present, type Sheet, type Table } from '../../presentation/sheet'
import { comparisonSheet } from '../compare/sheet'

export function describeIdeal({ kind, snr, pulseRatio }: IdealReadout): string {
  return kind === 'gaussian'
    ? `Gaussian, r = ${formatNumber(snr)}`
    : `Peak signal, r = ${formatNumber(snr)}, pulse ratio ${formatNumber(pulseRatio)}`
}

/** The large-r forms pass 1 when r is small, where they say nothing. */
function closedFormsTable({ rows }: ClosedForms): Table {
  const rate = (value: number): string => (value < 0.5 ? formatRate(value) : '—')
  return {
    title: 'Closed forms, for η = 0',
    columns: [
      { label: 'N', help: HELP.qubits },
      { label: 'Thresholded', help: 'Eq. (S.5)' },
      { label: 'for large r', help: 'Eq. (S.6)' },
      { label: 'Soft', help: 'Eq. (S.7)' },
      { label: 'for large r', help: 'Eq. (S.8)' },
      {
        label: 'Soft N to match',
        help: 'Eq. (4): the qubits that soft decoding needs to match thresholding with N, for large r.'
      }
    ],
    rows: rows.map((row) => [
      String(row.qubits),
      ...[row.thresholded, row.thresholdedAtLargeSnr, row.soft, row.softAtLargeSnr].map(rate),
      row.matchingSoftQubits >= row.qubits / 2 ? formatNumber(row.matchingSoftQubits) : '—'
    ])
  }
}

function withSeries(figure: Figure, added: Series[], caption: string): Figure {
  return { ...figure, series: [...figure.series, ...added], caption: `${figure.caption} ${caption}` }
}

export function modelSheet({
  comparison,
  densities,
  peak,
  singleShotError,
  overlay,
  closedForms,
  ...study
}: ModelRun): Sheet {
  const sheet = comparisonSheet(comparison)
  let [errors, mse] = sheet.figures
  if (overlay) {
    const caption = `Dotted lines are the calibration ${overlay.name}.`
    const line = { mark: 'line', variant: 1 } as const
    errors = withSeries(
      errors,
      decodersOf(overlay.errors).map((decoder) => ({
        ...line,
        label: `${DECODER_NAMES[decoder]}, calibration`,
        hue: decoder,
        points: byQubits(overlay.errors[decoder] ?? [])
      })),
      caption
    )
    mse = withSeries(
      mse,
      ESTIMATORS.map((estimator) => ({
        ...line,
        label: `${ESTIMATOR_NAMES[estimator]}, calibration`,
        unlisted: true,
        hue: ESTIMATOR_HUES[estimator],
        points: overlay.mseCurve.map((row) => ({ x: row.s0, y: row[estimator] }))
      })),
      caption
    )
  }
  return {
    ...sheet,
    facts: present([
      ...sheet.facts,
      fact(
        'Errors ε₋ / ε₊',
        `${formatRate(singleShotError.minus)} / ${formatRate(singleShotError.plus)}`,
        `${HELP.errorMinus} ${HELP.errorPlus}`
      ),
      fact(
        'Fisher information',
        study.fisherInformation >= UNMEASURABLE
          ? `≥ ${formatNumber(UNMEASURABLE)}`
          : formatNumber(study.fisherInformation, 4),
        HELP.fisher
      ),
      fact('Overlap integral', formatNumber(study.overlapIntegral, 4), HELP.overlapIntegral),
      closedForms &&
        fact(
          'Tolerable η',
          formatRate(closedForms.tolerableEncodingError),
          'Below about this η, which is e^(−2r) for large r, soft decoding keeps its advantage.'
        ),
      peak &&
        fact(
          'Bins × bin time',
          `${formatNumber(peak.bins, 4)} × ${formatNumber(peak.binTime, 4)}`,
          `The ${study.ideal.binning ? 'given' : 'best'} binning, with times in mean pulse widths.`
        ),
      peak && fact('Threshold ν', formatNumber(peak.threshold, 4), HELP.threshold)
    ]),
    figures: [errors, mse, idealDensitiesFigure(densities)],
    tables: present([...sheet.tables, closedForms && closedFormsTable(closedForms)])
  }
}
