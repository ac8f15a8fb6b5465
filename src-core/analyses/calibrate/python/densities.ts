import { blendedLogDensities, type Member } from '../../../calibration/blend'
import type { Calibration } from '../../../calibration/calibration'
import type { Frame } from '../../../calibration/frame'
import { outlierDensity } from '../../../calibration/models/background'
import { linearSpace, logSpace, sum, times } from '../../../numerics/arrays'
import { normalDensity } from '../../../numerics/elementary'
import { logLikelihoodRatio } from '../../../readout/readout'
import { array, constant, list, tuple, type Part } from './source'
import { shortened, tabulate } from './tabulate'
import lineCode from './templates/model-line.py?raw'
import planeCode from './templates/model-plane.py?raw'

/** On an LLR, and so on the ratio of a tabulated density to the true one. */
const TOLERANCE = 0.003
const EVEN_SEEDS = 1000
/** Standard coordinates end here. */
const FAR = 1e9
/** A model with less of the blend changes no LLR. */
const NEGLIGIBLE = 1e-14

const rounded = (value: number, digits = 8): number => Number(value.toPrecision(digits))

/** Where along u a model may have a narrow peak or a kink. */
function featuresOf({ parameters }: Member): number[] {
  if (parameters.form === 'components') return parameters.components.map(({ centre }) => centre[0])
  if (parameters.form === 'table')
    return times(parameters.density.minus.length + 2, (i) => parameters.start + (i - 1) * parameters.step)
  return ['meanMinus', 'meanPlus', 'baseline'].flatMap((key) => parameters.values[key] ?? [])
}

function seedsFor(members: Member[], { range: [from, to] }: Frame): number[] {
  const step = (to - from) / EVEN_SEEDS
  return [
    ...linearSpace(from, to, EVEN_SEEDS).map((u) => shortened(u, step)),
    ...logSpace(step, FAR, 400)
      .flatMap((away) => [from - away, to + away].map((u) => shortened(u, away / 20)))
      .filter((u) => Math.abs(u) < FAR),
    ...members.flatMap(featuresOf).map((u) => rounded(u, 10)),
    ...[-FAR, FAR]
  ]
}

function linePart({ members, frame }: Calibration): Part {
  const llrAt = logLikelihoodRatio(blendedLogDensities(members, frame))
  const rows = tabulate(
    (u) => [llrAt(u, 0)],
    seedsFor(members, frame),
    () => TOLERANCE
  )
  const table = array(rows.map(([u, llr]) => tuple([u, Number(llr.toFixed(4))])))
  return {
    code: [lineCode],
    constants: [constant('LLR_TABLE', table, 'u, and the LLR there. Straight lines join the rows.')]
  }
}

/** What a model adds to the module's lists, and its share of stray shots in each state. */
interface PlaneTerms {
  blobs: string[]
  profiles: string[]
  strays: number[]
}

function planeTerms(member: Member, frame: Frame): PlaneTerms {
  const { weight, parameters } = member
  if (parameters.form === 'components') {
    const { components, outliers } = parameters
    const blobs = components.map(({ weight: { minus, plus }, centre, covariance, tail }) =>
      // The covariance keeps its digits, since it may be nearly singular.
      tuple([...[weight * minus, weight * plus, ...centre].map((each) => rounded(each)), ...covariance, tail])
    )
    return { blobs, profiles: [], strays: [weight * outliers.minus, weight * outliers.plus] }
  }
  const [logDensities, stray] = [blendedLogDensities([member], frame), outlierDensity(frame)]
  const densitiesAt = (u: number, v: number): number[] => {
    const out = new Float64Array(2)
    logDensities(u, v, out)
    return Array.from(out, Math.exp)
  }
  // Far across the axis only the strays are left, and on it the rest is the profile.
  const shares = densitiesAt(0, FAR).map((density) => density / stray(0, FAR))
  const sigma = parameters.form === 'table' ? parameters.acrossSigma : parameters.values.acrossSigma
  const onAxis = normalDensity(0) / sigma
  const floorAt = (u: number, row: number): number => (shares[row] * stray(u, 0)) / onAxis
  const rows = tabulate(
    (u) =>
      densitiesAt(u, 0).map((density, row) => {
        const own = density / onAxis - floorAt(u, row)
        return own > 1e-6 * floorAt(u, row) ? own : 0
      }),
    seedsFor([member], frame),
    (density, u, row) => TOLERANCE * (density + floorAt(u, row))
  )
  const table = rows.map(([u, ...densities]) => tuple([u, ...densities.map((each) => rounded(each, 5))]))
  return {
    blobs: [],
    profiles: [tuple([rounded(weight), rounded(sigma), array(table, '    ')])],
    strays: shares.map((share) => weight * share)
  }
}

/** The scales of the strays' Student law along u and v, from its height. */
function strayScales(frame: Frame): number[] {
  const [line, plane] = [outlierDensity(frame, 1)(0, 0), outlierDensity(frame, 2)(0, 0)]
  return [line, plane / line].map((height) => rounded(2 / (Math.PI * Math.sqrt(3) * height)))
}

function planePart({ members, frame }: Calibration): Part {
  const terms = members.filter(({ weight }) => weight > NEGLIGIBLE).map((each) => planeTerms(each, frame))
  const strays = times(2, (row) => rounded(sum(terms.map((each) => each.strays[row]))))
  return {
    code: [planeCode],
    constants: [
      constant(
        'STRAY_WEIGHTS',
        tuple(strays),
        'A broad part in both states, so that a stray shot says little.'
      ),
      constant('STRAY_SCALES', tuple(strayScales(frame))),
      constant(
        'BLOBS',
        list(terms.flatMap(({ blobs }) => blobs)),
        "The weights in 0 and 1, the centre (u, v), the covariance (uu, uv, vv), and Student's nu or 0 for a Gaussian."
      ),
      constant(
        'PROFILES',
        list(terms.flatMap(({ profiles }) => profiles)),
        'Parts that are Gaussian in v: the weight, the width in v, and rows of u with the densities of 0 and 1.'
      )
    ]
  }
}

/** Defines `_llr(u, v)`. */
export function densitiesPart(calibration: Calibration): Part {
  return calibration.frame.dimensions === 2 ? planePart(calibration) : linePart(calibration)
}
