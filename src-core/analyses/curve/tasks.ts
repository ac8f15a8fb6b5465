import type { Calibration } from '../../calibration/calibration'
import { fitSweep } from '../../curves/fit'
import { formulaModel } from '../../curves/formula'
import type { CurveModel } from '../../curves/model'
import type { ModelName } from '../../curves/model-names'
import { CURVE_MODELS } from '../../curves/models'
import type { CurveFit } from '../../curves/result'
import { InputError } from '../../errors'
import { plural } from '../../numbers'
import type { Group } from '../../shots/sample'
import type { ReportProgress } from '../../values'
import { withPreparedShots } from '../estimate/preparing'
import type { Curve } from './result'

interface Input extends Pick<Curve, 'settings' | 'sweep'> {
  groups: Group[]
  /** That of the shots' signal. */
  unit: string
  /** The name of a second swept axis. */
  secondBy?: string
  calibration: Calibration | null
}

const NAMES_INTERLEAVING = /interleav|\birb\b/i

function inRange({ groups, sweep, settings: { range } }: Input): Group[] {
  const label = groups.find(({ key }) => typeof key !== 'number')
  if (label)
    throw new InputError(
      `A curve needs numbers along "${sweep.name}", but one of its values is "${label.key}". Choose the swept column.`,
      {
        hint: { by: null }
      }
    )
  const { from = -Infinity, to = Infinity } = range ?? {}
  const kept = groups.filter(({ key }) => Number(key) >= from && Number(key) <= to)
  if (kept.length > 0) return kept
  throw new InputError(
    `No value of "${sweep.name}" lies in the range to fit. Give it in the sweep's own unit.`,
    { hint: { range: null } }
  )
}

/** Of a second axis with two entries, the one that is named so is the interleaved series, and otherwise the later one. */
function seriesOf(groups: Group[], { secondBy, settings }: Input): boolean[] | undefined {
  const values = [...new Set(groups.map(({ second }) => second))]
  if (values.length < 2) return undefined
  const named = values.find((value) => NAMES_INTERLEAVING.test(String(value)))
  const isMeant =
    settings.model.startsWith('rb') || named !== undefined || NAMES_INTERLEAVING.test(secondBy ?? '')
  if (values.length === 2 && isMeant && !settings.formula)
    return groups.map(({ second }) => second === (named ?? values[1]))
  throw new InputError(
    `The data also has ${plural(values.length, 'value')} of "${secondBy}", and a curve runs along one setting. Pick one of them.`,
    { hint: { where: `${secondBy}=${values[0]}` } }
  )
}

function withUnits({ parameters }: CurveFit, { unit }: Curve['sweep']): Curve['parameters'] {
  const texts = { x: unit, '1/x': unit && `1/${unit}`, y: '', '': '' }
  return Object.fromEntries(
    Object.entries(parameters).map(([key, each]) => [
      key,
      { ...each, unit: texts[each.unit], dimension: each.unit }
    ])
  )
}

export function fit(input: Input, report: ReportProgress): Curve {
  const { settings, sweep, unit, calibration } = input
  const groups = inRange(input)
  const isInterleaved = seriesOf(groups, input)
  const name = isInterleaved && ['auto', 'rb'].includes(settings.model) ? 'rb-interleaved' : settings.model
  const model: CurveModel | 'auto' = settings.formula
    ? formulaModel(settings.formula)
    : name === 'auto'
      ? 'auto'
      : CURVE_MODELS[name as ModelName]
  const fitTo = (own: Group[], progress: ReportProgress): Curve => {
    const request = {
      groups: own,
      isInterleaved,
      calibration,
      model,
      fixed: settings.fixed,
      sweep,
      seed: settings.seed
    }
    const fitted = fitSweep(request, progress)
    return { settings, sweep, ...fitted, parameters: withUnits(fitted, sweep) }
  }
  if (calibration) {
    const experiment = { qubits: [{ qubit: '', groups }], unit, calibrations: [calibration] }
    const { fitted, shots, warnings } = withPreparedShots(experiment, report, ([own], progress) => {
      const fitted = fitTo(own, progress)
      return { fitted, warnings: fitted.warnings }
    })
    return { ...fitted, ...shots, warnings }
  }
  if (groups.some(({ sample }) => sample.herald || sample.traces))
    throw new InputError(
      'Heralded shots and raw traces need a calibration, which judges the herald and holds the filter. Choose one.'
    )
  return fitTo(groups, report)
}
