import { leadingModel, type Calibration } from '../../src-core/calibration/calibration'
import { assignmentMatrix } from '../../src-core/calibration/levels'
import { DOUBT } from '../../src-core/doubts'
import { describeThreshold, calibrationSheet } from '../../src-core/presentation/sheets/calibration'
import { comparisonSheet } from '../../src-core/presentation/sheets/comparison'
import { crosstalkSheet } from '../../src-core/presentation/sheets/crosstalk'
import { overviewSheet } from '../../src-core/presentation/sheets/overview'
import { tuningSheet } from '../../src-core/presentation/sheets/tuning'
import { present, unfolded } from '../../src-core/presentation/sheet'
import { titleOf } from '../../src-core/shots/calibration-data'
import type { Warning } from '../../src-core/values'
import { isCalibrated, problemsAmong, type Calibrated, type QubitResult } from '../jobs/analysis-steps'
import type { Survey } from '../jobs/survey-steps'
import { worded } from './flags'
import type { Outcome } from './run-command'
import { factsText, sheetText } from './terminal'
import { tracesJson } from './trace-options'

const SPOKEN_IN_SWEEP = [
  DOUBT,
  'unusable-qubit',
  'guessed-mapping',
  'skipped-rows',
  'idle-option',
  'converted-unit'
]

function levelsJson({ levels }: Calibration): object {
  if (!levels) return {}
  const matrix = assignmentMatrix(levels)
  return { assignmentMatrix: matrix.map((row) => row.map(({ value }) => value)), assignmentIntervals: matrix }
}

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
    ...levelsJson(calibration),
    heralding: calibration.heralding,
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
        factsText(unfolded(sheet).facts),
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

function groupedJson({ results, tuning, crosstalk }: Survey): Record<string, unknown> {
  if (!tuning) {
    const qubits = results.map((result) => ({ qubit: result.qubit, ...jsonOf(result) }))
    return { qubits, ...(crosstalk && { crosstalk: crosstalk.value }) }
  }
  const sweepOf = (qubit: string | null | undefined): Record<string, unknown> => {
    const {
      setting,
      best = null,
      asGood,
      points = []
    } = tuning.value.qubits.find((each) => each.qubit === qubit) ?? {}
    const informationOf = (result: QubitResult): object | undefined =>
      points.find(({ input }) => isCalibrated(result) && tuning.inputs[input] === result.calibration.id)
        ?.chernoffInformation
    return {
      ...{ setting, best, asGood },
      points: results
        .filter(({ point }) => point?.qubit === qubit)
        .map((result) => ({
          key: result.point?.key,
          chernoffInformation: informationOf(result),
          ...jsonOf(result)
        }))
    }
  }
  const qubits = [...new Set(results.map(({ point }) => point?.qubit))]
  return qubits.length > 1
    ? { qubits: qubits.map((qubit) => ({ qubit, ...sweepOf(qubit) })) }
    : sweepOf(qubits[0])
}

function groupedText({ results, tuning, crosstalk }: Survey): string {
  if (tuning) return sheetText(tuningSheet(tuning))
  const items = results
    .filter(isCalibrated)
    .flatMap(({ calibration, comparison }) => present([calibration, comparison]))
  return present([
    sheetText(overviewSheet(items)),
    crosstalk && sheetText(crosstalkSheet(crosstalk.value))
  ]).join('\n\n')
}

/** One qubit's keys stand at the top. Several qubits each get them, under `qubits`, and so do a sweep's `points`. */
export function calibratedOutcome(survey: Survey): Outcome {
  const { results, tuning } = survey
  if (results.length === 1)
    return { json: jsonOf(results[0]), text: () => textOf(results.filter(isCalibrated)[0]) }
  const ofTuning = tuning?.value.warnings.filter(({ code }) => !SPOKEN_IN_SWEEP.includes(code)) ?? []
  const atEdge = ofTuning.filter(({ code }) => code === 'best-at-edge')
  return {
    json: { ...groupedJson(survey), warnings: [...jointWarnings(results), ...atEdge] },
    text: () => groupedText(survey),
    // The points of a sweep have too many warnings to print, so only the best ones' are. The JSON keeps all.
    ...(tuning && {
      spoken: [...jointWarnings(results).filter(({ code }) => SPOKEN_IN_SWEEP.includes(code)), ...ofTuning]
    })
  }
}
