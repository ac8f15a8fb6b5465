import * as z from 'zod/mini'
import { FILTER_NAMES, type TraceFilter } from './filter'
import { RATE_NAMES } from './model/rates'
import type { TraceStudy } from './study'

// The part of a calibration file that describes a filter.

const number = z.number()
const numbers = z.array(number)
const whole = z.int().check(z.nonnegative())
const positive = z.number().check(z.positive())
const interval = z.object({ value: number, low: number, high: number })
const pair = <T extends z.ZodMiniType>(each: T): z.ZodMiniObject<{ minus: T; plus: T }> =>
  z.object({ minus: each, plus: each })
const window = z.tuple([whole, whole])

const levels = z.discriminatedUnion('noise', [
  z.object({ noise: z.literal('poisson'), low: z.array(positive), high: z.array(positive) }),
  z.object({
    noise: z.literal('gaussian'),
    ...{ centre: numbers, mix: numbers, memory: numbers, base: numbers, gap: numbers },
    precision: z.array(positive),
    offsetVariance: z.number().check(z.nonnegative())
  })
])
const model = z.object({
  chain: z.object({ kind: z.enum(['switching', 'tunnelling']), rates: z.array(positive).check(z.length(3)) }),
  levels,
  starts: pair(z.literal([0, 1, 2])),
  plusChance: pair(number),
  ringDown: z.optional(numbers.check(z.length(2)))
})
const linear = z.object({ name: z.enum(['boxcar', 'matched']), window, weights: numbers })
const filter = z.union([
  linear,
  z.object({
    name: z.literal('peak'),
    window,
    bin: z.int().check(z.positive()),
    direction: numbers,
    sign: z.literal([1, -1])
  }),
  z.object({ name: z.literal('optimal'), window, model })
])
const rule = z.object({ lower: number, upper: number, deadline: number, meanTime: number, error: interval })

function fits(own: TraceFilter, length: number, channels: number): boolean {
  const [from, to] = own.window
  if (from >= to || to > length) return false
  if (own.name === 'peak') return own.direction.length === channels && own.bin <= to - from
  if (own.name !== 'optimal') return own.weights.length === length * channels
  const { levels: each } = own.model
  if (each.noise === 'poisson')
    return channels === 1 && each.low.length === length && each.high.length === length
  const isWhole = [each.centre, each.base, each.gap].every((list) => list.length === length * channels)
  return isWhole && each.precision.length === length && each.mix.length === 2 * channels - 1
}

export const studyShape = {
  length: z.int().check(z.positive()),
  channels: z.literal([1, 2]),
  sampleTime: z.nullable(positive),
  areCounts: z.boolean(),
  filter,
  ranking: z.array(
    z.object({ filter: z.enum(FILTER_NAMES), error: interval, window, bin: z.optional(whole) })
  ),
  linear: z.object({ filter: linear, threshold: number }),
  inTime: z.nullable(z.object({ ends: numbers, errors: z.record(z.enum(FILTER_NAMES), z.array(interval)) })),
  stopping: z.nullable(z.object({ curve: z.array(rule), rule })),
  rates: z.array(z.object({ name: z.enum(RATE_NAMES), rate: z.nullable(interval) })),
  means: pair(numbers),
  singles: pair(z.array(numbers))
}

/** Whether the filters' lists have the lengths that the traces call for. */
export function isConsistent({ filter: own, linear: weights, length, channels }: TraceStudy): boolean {
  return fits(own, length, channels) && fits(weights.filter, length, channels)
}
