import { minBy } from '../../numerics/arrays'
import { Recent } from '../../numerics/recent'
import { perState } from '../../values'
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
import type { Family, FamilyParameter } from './family'
import { familyEstimates } from './family-estimates'
import { maximiseLikelihood, type FreeParameter, type LikelihoodProblem, type Values } from './likelihood'
import type { FitInput, Model, NamedParameters } from './model'
import { axisNodes, inCells } from './nodes'
import { STATE_KEY } from './signal-units'

const share = (key: string, label: string): FamilyParameter => ({ key, label, scale: 'share', max: 0.49 })
const PREPARATION = [
  share('preparationMinus', 'Preparation error of −'),
  share('preparationPlus', 'Preparation error of +')
]
const OUTLIERS = [share('outliersMinus', 'Outliers in −'), share('outliersPlus', 'Outliers in +')]

export function freeParameters(family: Family): FamilyParameter[] {
  return [...family.parameters, ...(family.role === 'baseline' ? [] : [...PREPARATION, ...OUTLIERS])]
}

export function toFree({ key, scale, min, max, typical }: FamilyParameter): FreeParameter {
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

/** Adds preparation errors and outliers to the family's densities. The result has those of − and then those of +. */
function mix(shape: Float64Array, background: Float64Array, values: Values, into: Float64Array): void {
  const preparationMinus = +values.preparationMinus
  const preparationPlus = +values.preparationPlus
  const outliersMinus = +values.outliersMinus
  const outliersPlus = +values.outliersPlus
  const size = background.length
  for (let cell = 0; cell < size; cell++) {
    const gap = shape[2 * cell + 1] - shape[2 * cell]
    const minus =
      (1 - outliersMinus) * (shape[2 * cell] + preparationMinus * gap) + outliersMinus * background[cell]
    const plus =
      (1 - outliersPlus) * (shape[2 * cell + 1] - preparationPlus * gap) + outliersPlus * background[cell]
    into[cell] = minus + 1e-300
    into[size + cell] = plus + 1e-300
  }
}

function problemFor(family: Family, shots: BinnedShots, frame: Frame): LikelihoodProblem {
  const nodes = axisNodes(shots, frame)
  const stray = outlierDensity(frame, 1)
  const background = shots.axis.u.map((u) => stray(u, 0))
  // The shape is the costly part, and steps in the other parameters leave it alone.
  const shapes = new Recent<Float64Array>(16)
  return {
    free: freeParameters(family).map(toFree),
    counts: nodes.counts,
    probabilities(values, into) {
      const shape = shapes.of(
        [values.mirrored, ...family.parameters.map(({ key }) => values[key])],
        (spare) => inCells(nodes, family.densities(values, frame), spare)
      )
      mix(shape, background, values, into)
    }
  }
}

function fitValues(family: Family, { shots, frame, near }: FitInput<NamedParameters>): NamedParameters {
  const problem = problemFor(family, shots, frame)
  const guard = family.role === 'baseline' ? 0 : 1
  const preparation = guard * 0.01
  const common = {
    preparationMinus: preparation,
    preparationPlus: preparation,
    outliersMinus: guard * 0.002,
    outliersPlus: guard * 0.002
  }
  const tryStart = (start: Values): ReturnType<typeof maximiseLikelihood> =>
    maximiseLikelihood(problem, { ...common, ...start }, 10)
  const start = near?.values ?? minBy(family.starts(frame).map(tryStart), (fit) => -fit.logPosterior).values
  const offAxis = (row: number): number => guard * withOffAxisShots(0, shots, row)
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

/** Turns a family into a model that is fitted by maximum likelihood. */
export function parametricModel(family: Family): Model<NamedParameters> {
  const { name, role, refusal, isPlausible } = family
  return {
    name,
    role,
    refusal,
    isPlausible,
    fit: (input) => fitValues(family, input),
    logDensities({ values }, frame) {
      const bare = family.densities(values, frame)
      const prepared: AxisDensities = (u, out) => {
        bare(u, out)
        const gap = out[1] - out[0]
        out[0] += values.preparationMinus * gap
        out[1] -= values.preparationPlus * gap
      }
      const outliers = perState((state) => {
        const key = STATE_KEY[state]
        return 1 - (1 - values[`outliers${key}`]) * (1 - values[`offAxis${key}`])
      })
      return withBackground(prepared, outliers, values.acrossSigma, frame)
    },
    estimates: ({ values }, shots, frame) =>
      familyEstimates(family, freeParameters(family), problemFor(family, shots, frame), values, frame)
  }
}
