import * as z from 'zod/mini'
import { InputError, messageOf } from '../errors'
import { sum } from '../numerics/arrays'
import { pair, warnings } from '../schemas'
import { FILTER_NAMES } from '../traces/filter'
import { isConsistent, studyShape } from '../traces/schema'
import { blendedLogDensities } from './blend'
import { CALIBRATION_FORMAT, leadingModel, type Calibration } from './calibration'
import { EVIDENCE_CELLS } from './levels/evidence'
import { PLANE_BINS } from './plane'

/** Version 2 adds `traces` and the logistic model. It is written only where one of them is used. */
const CALIBRATION_VERSION = 2

const number = z.number()
const numbers = z.array(number)
const positive = z.number().check(z.positive())
const weight = z.number().check(z.nonnegative())
const point = z.tuple([number, number])
const bounds = { value: number, low: number, high: number }
const interval = z.object(bounds)
const goodness = z.object({ chiSquare: number, bins: number, pValue: number, misplaced: number })

const scores = pair(
  z
    .object({
      llr: numbers,
      weight: z.array(weight),
      bit: numbers,
      signal: numbers,
      rivals: z.optional(z.array(z.array(weight)))
    })
    .check(
      z.refine(
        ({ rivals = [], ...law }) =>
          law.llr.length > 0 &&
          [...Object.values(law), ...rivals].every((list) => list.length === law.llr.length)
      )
    )
)

const threshold = z.object({ angle: number, value: number, plusAbove: z.boolean() })
const ladder = {
  errors: z.array(pair(weight)),
  folds: z.array(z.array(z.object({ errors: pair(weight), misread: pair(weight) })))
}

const components = z.object({
  form: z.literal('components'),
  components: z.array(
    z.object({
      centre: point,
      covariance: z.tuple([positive, number, number]),
      tail: z.int().check(z.nonnegative()),
      weight: pair(weight),
      thirdWeight: z.optional(weight)
    })
  ),
  outliers: pair(weight)
})

const parameters = z.discriminatedUnion('form', [
  components,
  z.object({ form: z.literal('named'), values: z.record(z.string(), number) }),
  z.object({
    form: z.literal('table'),
    start: number,
    step: positive,
    density: pair(z.array(weight)).check(z.refine(({ minus, plus }) => minus.length === plus.length)),
    acrossSigma: positive,
    link: z.optional(numbers.check(z.length(4))),
    outliers: pair(weight)
  })
])

const signal = z.object({
  names: z.array(z.string()).check(z.minLength(1), z.maxLength(2)),
  unit: z.string()
})

const cloud = z.object({ x: numbers, y: numbers })
const evidence = z
  .object({ cells: z.array(z.int().check(z.nonnegative(), z.lt(EVIDENCE_CELLS))), counts: z.array(positive) })
  .check(z.refine(({ cells, counts }) => cells.length > 0 && cells.length === counts.length))

export const calibrationSchema: z.ZodMiniType<Calibration> = z.object({
  qubit: z.optional(z.string()),
  date: z.optional(z.string()),
  stateNames: z.optional(z.object({ minus: z.string(), plus: z.string(), third: z.optional(z.string()) })),
  signal,
  settings: z.object({
    model: z.string(),
    seed: number,
    plusPeak: z.optional(z.enum(['high', 'low'])),
    filter: z.optional(z.enum(['auto', ...FILTER_NAMES])),
    heraldKeep: z.optional(positive)
  }),
  shots: z.object({ minus: positive, plus: positive, skipped: weight, heraldedOut: z.optional(weight) }),
  plusShare: z.nullable(interval),
  frame: z.object({
    dimensions: z.literal([1, 2]),
    origin: point,
    along: point.check(z.refine(([a, b]) => a !== 0 || b !== 0)),
    across: point,
    separation: weight,
    spread: pair(positive),
    range: point.check(z.refine(([from, to]) => from < to)),
    step: weight,
    grain: point,
    clipped: weight,
    counts: z.boolean(),
    binary: z.boolean()
  }),
  members: z
    .array(z.object({ model: z.string(), weight, parameters }))
    .check(z.refine((members) => Math.abs(sum(members.map((member) => member.weight)) - 1) < 1e-6)),
  threshold,
  angleInterval: z.optional(z.nullable(interval)),
  cuts: z.optional(
    z.object({
      one: z
        .object({ ...ladder, thresholds: z.array(threshold) })
        .check(z.refine((one) => one.thresholds.length === one.errors.length)),
      two: z.object(ladder)
    })
  ),
  error: z.object({ minus: interval, plus: interval, mean: interval }),
  scores,
  moments: pair(z.object({ mean: number, variance: weight, third: number, fourth: weight })),
  ranking: z.array(
    z.object({
      model: z.string(),
      logLoss: interval,
      weight,
      goodness,
      estimates: z.array(
        z.object({
          key: z.string(),
          label: z.string(),
          inSignalUnits: z.boolean(),
          ...bounds,
          undetermined: z.optional(z.boolean())
        })
      ),
      scores
    })
  ),
  merit: z.object({
    assignmentFidelity: interval,
    visibility: interval,
    leakage: z.nullable(pair(interval)),
    physicalModel: z.nullable(z.string()),
    rivalModel: z.optional(z.string())
  }),
  histogram: z.object({ edges: numbers, observed: pair(numbers), expected: pair(numbers) }),
  goodness,
  reliability: z.array(z.object({ shots: number, claimed: number, observed: interval })),
  drift: z.nullable(z.object({ shift: pair(z.array(interval)), largest: number, pValue: number })),
  cloud: z.nullable(pair(cloud)),
  plane: z.optional(
    z.object({ x: point, y: point, counts: z.array(numbers.check(z.length(PLANE_BINS ** 2))) })
  ),
  profile: z.object({ alongEdges: numbers, acrossEdges: numbers, counts: pair(numbers) }),
  levels: z.optional(
    z.object({
      mixture: components,
      heldOut: z.array(evidence).check(z.length(3)),
      assigned: z.array(z.array(weight).check(z.length(3))).check(z.length(3)),
      profile: numbers,
      cloud: z.nullable(cloud)
    })
  ),
  heralding: z.optional(
    z.object({
      kept: weight,
      curve: z.array(z.object({ kept: weight, error: interval })).check(z.minLength(1))
    })
  ),
  traces: z.optional(z.object({ ...studyShape, signal }).check(z.refine(isConsistent))),
  warnings
})

export function calibrationToJson(calibration: Calibration): string {
  const version = calibration.traces || leadingModel(calibration) === 'logistic' ? 2 : 1
  const entries = Object.entries({ format: CALIBRATION_FORMAT, version, ...calibration })
  return `{\n${entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(',\n')}\n}\n`
}

const REMEDY =
  'Make one with "softshot fit DATA -o calibration.json", or export it from a calibration in the window.'

export function calibrationFromJson(text: string, fileName: string): Calibration {
  let json: Parameters<typeof checkedCalibration>[0]
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch {
    throw new InputError(
      `${fileName} is not a calibration file, or is cut short: it is not valid JSON. ${REMEDY}`
    )
  }
  return checkedCalibration(json, fileName)
}

export function checkedCalibration(
  json: { format?: unknown; version?: unknown } | null,
  fileName: string
): Calibration {
  const refuse = (why: string): InputError => new InputError(`${fileName} ${why}`)
  if (json?.format !== CALIBRATION_FORMAT) throw refuse(`is not a Softshot calibration file. ${REMEDY}`)
  if (!(Number.isInteger(json.version) && Number(json.version) >= 1))
    throw refuse(`is damaged: "version" is missing or invalid. ${REMEDY}`)
  if (Number(json.version) > CALIBRATION_VERSION) {
    throw refuse(
      `has format version ${String(json.version)}, and this Softshot reads up to version ${CALIBRATION_VERSION}. Update Softshot.`
    )
  }
  const parsed = calibrationSchema.safeParse(json)
  if (!parsed.success)
    throw refuse(`is damaged: "${parsed.error.issues[0].path.join('.')}" is missing or invalid. ${REMEDY}`)
  if (json.version === 2 && parsed.data.settings.filter && !parsed.data.traces)
    throw refuse(`is damaged: "traces" is missing. ${REMEDY}`)
  try {
    const out = new Float64Array(2)
    blendedLogDensities(parsed.data.members, parsed.data.frame)(0, 0, out)
    if (out.some(Number.isNaN)) throw new Error('a parameter is missing')
  } catch (error) {
    throw refuse(`is damaged: its densities cannot be evaluated (${messageOf(error)}). ${REMEDY}`)
  }
  return parsed.data
}
