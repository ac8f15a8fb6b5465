import { leadingModel, type Calibration } from '../../src-core/calibration/calibration'
import { describeThreshold, calibrationSheet } from '../../src-core/presentation/sheets/calibration'
import { comparisonSheet } from '../../src-core/presentation/sheets/comparison'
import { overviewTable } from '../../src-core/presentation/sheets/overview'
import { present } from '../../src-core/presentation/sheet'
import { titleOf } from '../../src-core/shots/calibration-data'
import type { Warning } from '../../src-core/values'
import { isCalibrated, problemsAmong, type Calibrated, type QubitResult } from '../jobs/analysis-steps'
import { worded } from './flags'
import type { Outcome } from './run-command'
import { factsText, sheetText, tableText } from './terminal'
import { tracesJson } from './trace-options'

function fitJson(calibration: Calibration): Outcome['json'] {
  const { shots, threshold, error, signal, merit, goodness, plusShare, members, ranking, warnings } =
    calibration
  return {
    shots,
    model: leadingModel(calibration),
    threshold: threshold.value,
    angle: threshold.angle,
    angleInterval: calibration.angleInterval ?? null,
    plusAbove: threshold.plusAbove,
    thresholdRule: describeThreshold(calibration),
    error,
    ...merit,
    signal,
    plusShare,
    ...tracesJson(calibration),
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

function jsonOf(result: QubitResult): Outcome['json'] {
  if (!isCalibrated(result)) return { problem: result.problem, warnings: [] }
  const json = { ...fitJson(result.calibration.value), ...result.comparison?.value }
  return { ...json, warnings: worded(json.warnings) }
}

/** A warning that every qubit has stands once. The others name their qubit. */
function jointWarnings(results: QubitResult[]): Warning[] {
  const each = results.filter(isCalibrated).map((result) => ({ title: titleOf(result), ...jsonOf(result) }))
  const isShared = ({ message }: Warning): boolean =>
    each.length > 1 && each.every(({ warnings }) => warnings.some((other) => other.message === message))
  return [
    ...problemsAmong(results).map((message) => ({ code: 'unusable-qubit', message })),
    ...each[0].warnings.filter(isShared),
    ...each.flatMap(({ title, warnings }) =>
      warnings
        .filter((warning) => !isShared(warning))
        .map(({ code, message }) => ({
          code,
          message: message.startsWith(`${title}:`) ? message : `${title}: ${message}`
        }))
    )
  ]
}

function groupedJson(results: QubitResult[]): Record<string, unknown> {
  if (!results[0].point)
    return { qubits: results.map((result) => ({ qubit: result.qubit, ...jsonOf(result) })) }
  const qubits = [...new Set(results.map(({ point }) => point?.qubit))].map((qubit) => ({
    qubit,
    points: results
      .filter(({ point }) => point?.qubit === qubit)
      .map((result) => ({ key: result.point?.key, ...jsonOf(result) }))
  }))
  return qubits.length > 1 ? { qubits } : { points: qubits[0].points }
}

/** One qubit's keys stand at the top. Several qubits each get them, under `qubits`, and so do a sweep's `points`. */
export function calibratedOutcome(results: QubitResult[]): Outcome {
  const calibrated = results.filter(isCalibrated)
  if (results.length === 1) return { json: jsonOf(results[0]), text: () => textOf(calibrated[0]) }
  return {
    json: { ...groupedJson(results), warnings: jointWarnings(results) },
    text: () =>
      tableText(
        overviewTable(calibrated.flatMap(({ calibration, comparison }) => present([calibration, comparison])))
      )
  }
}
