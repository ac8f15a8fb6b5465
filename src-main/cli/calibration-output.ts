import { leadingModel, type Calibration } from '../../src-core/calibration/calibration'
import { describeThreshold, calibrationSheet } from '../../src-core/presentation/sheets/calibration'
import { comparisonSheet } from '../../src-core/presentation/sheets/comparison'
import { overviewTable } from '../../src-core/presentation/sheets/overview'
import type { Calibrated } from '../jobs/analysis-steps'
import type { Outcome } from './run-command'
import { factsText, sheetText, tableText } from './terminal'

function fitJson(calibration: Calibration): Outcome['json'] {
  const { shots, threshold, error, signal, merit, goodness, plusShare, members, ranking, warnings } =
    calibration
  return {
    shots,
    model: leadingModel(calibration),
    threshold: threshold.value,
    angle: threshold.angle,
    plusAbove: threshold.plusAbove,
    thresholdRule: describeThreshold(calibration),
    error,
    ...merit,
    signal,
    plusShare,
    goodness,
    blend: members.map(({ model, weight }) => ({ model, weight })),
    ranking: ranking.map(({ model, logLoss, weight, goodness, estimates }) => ({
      model,
      logLoss,
      weight,
      goodness,
      parameters: Object.fromEntries(
        estimates.map(({ key, value, low, high }) => [key, { value, low, high }])
      )
    })),
    warnings
  }
}

function textOf({ calibration, comparison }: Calibrated): string {
  const sheet = calibrationSheet(calibration.value)
  return comparison
    ? [
        sheet.headline,
        factsText(sheet.facts),
        sheetText({ ...comparisonSheet(comparison.value), headline: 'Soft decoding against thresholding' }),
        comparison.value.verdict
      ].join('\n\n')
    : sheetText(sheet)
}

/** One qubit's keys stand at the top. Several qubits each get them, under `qubits`. */
export function calibratedOutcome(results: Calibrated[]): Outcome {
  const each = results.map(({ calibration, comparison }) => ({
    ...fitJson(calibration.value),
    ...comparison?.value
  }))
  if (results.length === 1) return { json: each[0], text: () => textOf(results[0]) }
  const qubits = each.map((json, i) => ({ qubit: results[i].calibration.qubit, ...json }))
  const warnings = qubits.flatMap(({ qubit, warnings }) =>
    warnings.map(({ code, message }) => ({ code, message: `Qubit ${qubit}: ${message}` }))
  )
  return {
    json: { qubits, warnings },
    text: () =>
      tableText(
        overviewTable(
          results.flatMap(({ calibration, comparison }) =>
            comparison ? [calibration, comparison] : [calibration]
          )
        )
      )
  }
}
