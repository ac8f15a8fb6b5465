import { clamp, linearSpace, minBy, sum } from '../../numerics/arrays'
import { normalInterval } from '../../numerics/intervals'
import { mapInterval, perState, type Interval } from '../../values'
import type { BinnedShots } from '../cells'
import type { Frame } from '../frame'
import {
  acrossSigmaOf,
  outlierDensity,
  PSEUDO_COUNT,
  withBackground,
  withOffAxisShots,
  type AxisDensities
} from './background'
import { countLattice } from './components'
import type { Family, FamilyParameter, Quantity } from './family'
import {
  maximiseLikelihood,
  standardErrors,
  type FreeParameter,
  type LikelihoodProblem,
  type Values
} from './likelihood'
import type { Estimate, FitInput, Model, NamedParameters } from './model'
import { estimateOf } from './signal-units'

const share = (key: string, label: string): FamilyParameter => ({ key, label, scale: 'share', max: 0.49 })
const PREPARATION = [
  share('preparationMinus', 'Preparation error of −'),
  share('preparationPlus', 'Preparation error of +')
]
const OUTLIERS = [share('outliersMinus', 'Outliers in −'), share('outliersPlus', 'Outliers in +')]
const PLUS_SHARE: FamilyParameter = { ...share('plusShare', 'Share of +'), max: 0.999 }

function freeParameters(family: Family, isLabelled: boolean): FamilyParameter[] {
  const guards = family.role === 'baseline' ? [] : isLabelled ? [...PREPARATION, ...OUTLIERS] : OUTLIERS
  return [...family.parameters, ...guards, ...(isLabelled ? [] : [PLUS_SHARE])]
}

function toFree({ key, scale, min, max, typical }: FamilyParameter): FreeParameter {
  const logarithmic = scale !== 'position'
  const pseudoCount = scale === 'share' ? PSEUDO_COUNT : 0
  return {
    key,
    logarithmic,
    min: min ?? (logarithmic ? 1e-12 : -Infinity),
    max: max ?? Infinity,
    typical,
    pseudoCount
  }
}

/** The family's two densities in each cell. A histogram's bin is integrated with two Gauss points. */
function cellDensities(densities: AxisDensities, { axis, fromHistogram }: BinnedShots): Float64Array {
  const out = new Float64Array(2)
  const table = new Float64Array(2 * axis.u.length)
  axis.u.forEach((u, cell) => {
    const points =
      fromHistogram && axis.uu[cell] > 1e-9
        ? [u - Math.sqrt(axis.uu[cell]), u + Math.sqrt(axis.uu[cell])]
        : [u]
    for (const point of points) {
      densities(point, out)
      table[2 * cell] += out[0] / points.length
      table[2 * cell + 1] += out[1] / points.length
    }
  })
  return table
}

function problemFor(family: Family, shots: BinnedShots, frame: Frame): LikelihoodProblem {
  const rows = shots.axis.counts.slice(0, 2)
  const size = shots.axis.u.length
  const stray = outlierDensity(frame, 1)
  const background = shots.axis.u.map((u) => stray(u, 0))
  // The shape is the costly part, and steps in the other parameters leave it alone.
  const shapes = new Map<string, Float64Array>()
  return {
    free: freeParameters(family, rows.length === 2).map(toFree),
    counts: Float64Array.from(rows.flatMap((row) => Array.from(row))),
    logProbabilities(values) {
      const key = [values.mirrored, ...family.parameters.map((parameter) => values[parameter.key])].join()
      if (shapes.size > 40) shapes.clear()
      const shape = shapes.get(key) ?? cellDensities(family.densities(values, frame), shots)
      shapes.set(key, shape)
      const { preparationMinus, preparationPlus, outliersMinus, outliersPlus, plusShare } = values
      const logs = new Float64Array(rows.length * size)
      for (let cell = 0; cell < size; cell++) {
        const gap = shape[2 * cell + 1] - shape[2 * cell]
        const minus =
          (1 - outliersMinus) * (shape[2 * cell] + preparationMinus * gap) + outliersMinus * background[cell]
        const plus =
          (1 - outliersPlus) * (shape[2 * cell + 1] - preparationPlus * gap) + outliersPlus * background[cell]
        logs[cell] = Math.log((rows.length === 2 ? minus : minus + plusShare * (plus - minus)) + 1e-300)
        if (rows.length === 2) logs[size + cell] = Math.log(plus + 1e-300)
      }
      return logs
    }
  }
}

function fitValues(family: Family, { shots, frame, near }: FitInput<NamedParameters>): NamedParameters {
  const problem = problemFor(family, shots, frame)
  const isLabelled = shots.totals.length > 1
  const guard = family.role === 'baseline' ? 0 : 1
  const preparation = guard * (isLabelled ? 0.01 : PSEUDO_COUNT / shots.totals[0])
  const common = {
    preparationMinus: preparation,
    preparationPlus: preparation,
    outliersMinus: guard * 0.002,
    outliersPlus: guard * 0.002,
    ...(isLabelled ? {} : { plusShare: 0.5 })
  }
  const tryStart = (start: Values): ReturnType<typeof maximiseLikelihood> =>
    maximiseLikelihood(problem, { ...common, ...start }, 10)
  const start = near?.values ?? minBy(family.starts(frame).map(tryStart), (fit) => -fit.logPosterior).values
  const offAxis = (row: number): number => guard * withOffAxisShots(0, shots, isLabelled ? row : 0)
  const { values } = maximiseLikelihood(problem, start, near ? 12 : 80)
  return {
    form: 'named',
    values: {
      ...values,
      acrossSigma: acrossSigmaOf(shots),
      offAxisMinus: offAxis(0),
      offAxisPlus: offAxis(1)
    }
  }
}

/** ½∫min(P₋, P₊): the single-shot error of the bare family, without preparation errors or outliers. */
function overlapError(family: Family, values: Values, frame: Frame): number {
  const densities = family.densities(values, frame)
  const nodes =
    family.refusal && frame.counts ? countLattice(frame) : linearSpace(frame.range[0], frame.range[1], 1200)
  const out = new Float64Array(2)
  const smaller = nodes.map((u) => (densities(u, out), Math.min(out[0], out[1])))
  return Math.max((sum(smaller) * Math.abs(nodes[1] - nodes[0])) / 2, 1e-300)
}

function estimatesOf(family: Family, values: Values, shots: BinnedShots, frame: Frame): Estimate[] {
  const standardError = standardErrors(problemFor(family, shots, frame), values)
  const estimate = (
    { key, label, scale }: Quantity,
    quantity: (values: Values) => number,
    min = 0
  ): Estimate => {
    const linear = (): Interval => normalInterval(quantity(values), standardError(quantity))
    if (scale === 'position') return estimateOf(key, label, 'position', linear(), frame)
    if (scale === 'share')
      return estimateOf(
        key,
        label,
        'number',
        mapInterval(linear(), (value) => Math.max(0, value)),
        frame
      )
    const log = (each: Values): number => Math.log(Math.max(quantity(each), 1e-300))
    const interval = mapInterval(normalInterval(log(values), standardError(log)), (value) =>
      Math.max(min, Math.exp(clamp(value, -690, 60)))
    )
    return estimateOf(key, label, scale === 'width' ? 'width' : 'number', interval, frame)
  }
  const frozen = Object.fromEntries(family.transitions.map((key) => [key, 0]))
  const overlap = (each: Values): number => overlapError(family, { ...each, ...frozen }, frame)
  const added = (each: Values): number => overlapError(family, each, frame) - overlap(each)
  return [
    ...freeParameters(family, shots.totals.length > 1).map((parameter) =>
      estimate(parameter, (each) => each[parameter.key], parameter.scale === 'positive' ? parameter.min : 0)
    ),
    estimate({ key: 'snr', label: 'Signal-to-noise ratio r', scale: 'positive' }, family.snr),
    estimate({ key: 'overlapError', label: 'Overlap error', scale: 'positive' }, overlap),
    ...(family.transitions.length > 0
      ? [estimate({ key: 'decayError', label: 'Error added by transitions', scale: 'share' }, added)]
      : [])
  ]
}

/** Turns a family into a model that is fitted by maximum likelihood. */
export function parametricModel(family: Family): Model<NamedParameters> {
  const { name, summary, role, refusal, isPlausible } = family
  return {
    name,
    summary,
    role,
    refusal,
    isPlausible,
    fit: (input) => fitValues(family, input),
    fitUnlabelled(input) {
      const parameters = fitValues(family, input)
      return { parameters, plusShare: parameters.values.plusShare }
    },
    logDensities({ values }, frame) {
      const bare = family.densities(values, frame)
      const prepared: AxisDensities = (u, out) => {
        bare(u, out)
        const gap = out[1] - out[0]
        out[0] += values.preparationMinus * gap
        out[1] -= values.preparationPlus * gap
      }
      const outliers = perState((state) => {
        const key = state === 'plus' ? 'Plus' : 'Minus'
        return 1 - (1 - values[`outliers${key}`]) * (1 - values[`offAxis${key}`])
      })
      return withBackground(prepared, outliers, values.acrossSigma, frame)
    },
    estimates: ({ values }, shots, frame) => estimatesOf(family, values, shots, frame)
  }
}
