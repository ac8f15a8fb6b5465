import type { FiniteMse } from '../../comparison/model-study'
import { DECODERS } from '../../decoding/repetition'
import { UNMEASURABLE } from '../../estimation/asymptotic'
import { ESTIMATORS } from '../../estimation/estimators'
import type { ModelRun } from '../../project/items'
import type { IdealReadout } from '../../readout/ideal'
import { byQubits, uncertain, type Figure, type Series } from '../figure'
import { idealDensitiesFigure } from '../figures/comparison'
import { DECODER_NAMES, ESTIMATOR_HUES, ESTIMATOR_NAMES, HELP, INTERVAL_NOTE } from '../glossary'
import { formatInterval, formatNumber, formatRate } from '../numbers'
import { fact, present, type Sheet, type Table } from '../sheet'
import { comparisonSheet } from './comparison'

export function describeIdeal({ kind, snr, pulseRatio }: IdealReadout): string {
  return kind === 'gaussian'
    ? `Gaussian, r = ${formatNumber(snr)}`
    : `Peak signal, r = ${formatNumber(snr)}, pulse ratio ${formatNumber(pulseRatio)}`
}

function finiteTable(finite: FiniteMse): Table {
  return {
    title: `Simulated records of ${finite.shotsPerRecord} shots`,
    columns: [
      { label: 'Estimator', isText: true },
      { label: 'N·ζ', help: HELP.scaledMse },
      { label: 'Bias' }
    ],
    rows: ESTIMATORS.map((estimator) => [
      ESTIMATOR_NAMES[estimator],
      formatInterval(finite[estimator].scaledMse),
      formatInterval(finite[estimator].bias)
    ]),
    note: INTERVAL_NOTE
  }
}

function withSeries(figure: Figure, added: Series[], caption: string): Figure {
  return added.length === 0
    ? figure
    : { ...figure, series: [...figure.series, ...added], caption: `${figure.caption} ${caption}` }
}

export function modelSheet({
  comparison,
  densities,
  peak,
  singleShotError,
  overlay,
  finiteMse,
  ...study
}: ModelRun): Sheet {
  const sheet = comparisonSheet(comparison)
  let [errors, mse] = sheet.figures
  if (overlay) {
    const caption = `Dotted lines are the calibration ${overlay.name}.`
    const line = { mark: 'line', variant: 1 } as const
    errors = withSeries(
      errors,
      DECODERS.map((decoder) => ({
        ...line,
        label: `${DECODER_NAMES[decoder]}, calibration`,
        hue: decoder,
        points: byQubits(overlay.errors[decoder])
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
  if (finiteMse) {
    const points = ESTIMATORS.map((estimator): Series => ({
      label: `${ESTIMATOR_NAMES[estimator]}, simulated`,
      unlisted: true,
      hue: ESTIMATOR_HUES[estimator],
      mark: 'points',
      points: [uncertain(finiteMse.s0, finiteMse[estimator].scaledMse)]
    }))
    mse = withSeries(mse, points, `Points are simulated records of ${finiteMse.shotsPerRecord} shots.`)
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
      peak &&
        fact(
          'Bins × bin time',
          `${formatNumber(peak.bins, 4)} × ${formatNumber(peak.binTime, 4)}`,
          'The best binning, with times in mean pulse widths.'
        ),
      peak && fact('Threshold ν', formatNumber(peak.threshold, 4), HELP.threshold)
    ]),
    figures: [errors, mse, idealDensitiesFigure(densities)],
    tables: present([...sheet.tables, finiteMse && finiteTable(finiteMse)])
  }
}
