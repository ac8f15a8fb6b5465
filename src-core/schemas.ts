import * as z from 'zod/mini'

// The pieces that the schemas of results are made of.

/** JSON has no NaN or infinity, and stores null in their place. */
export const number = z.custom<number>((value) => typeof value === 'number' || value === null)
export const numbers = z.array(number)
export const interval = z.object({ value: number, low: number, high: number })
export const threshold = z.object({ angle: number, value: number, plusAbove: z.boolean() })
export const signal = z.object({ names: z.array(z.string()), unit: z.string() })

/** A point of a sweep goes by a number or by a label. */
export const key = z.union([z.string(), z.number()])

export const warnings = z.array(
  z.object({
    code: z.string(),
    message: z.string(),
    hint: z.catch(z.optional(z.record(z.string(), z.union([key, z.array(key), z.null()]))), undefined)
  })
)

type Schema = z.ZodMiniType

export function pair<T extends Schema>(each: T): z.ZodMiniObject<{ minus: T; plus: T }> {
  return z.object({ minus: each, plus: each })
}

export function decoders<T extends Schema>(each: T): z.ZodMiniObject<{ thresholded: T; soft: T }> {
  return z.object({ thresholded: each, soft: each })
}

export function withBestCut<T extends Schema>(
  each: T
): z.ZodMiniObject<{ thresholded: T; soft: T; bestCut: z.ZodMiniOptional<T> }> {
  return z.object({ thresholded: each, soft: each, bestCut: z.optional(each) })
}

export function estimators<T extends Schema>(
  each: T
): z.ZodMiniObject<{ thresholdedAverage: T; softAverage: T; softDecoded: T }> {
  return z.object({ thresholdedAverage: each, softAverage: each, softDecoded: each })
}

/** The error of a repetition code of so many qubits. */
export const errorsAt = z.extend(withBestCut(interval), { qubits: number })
