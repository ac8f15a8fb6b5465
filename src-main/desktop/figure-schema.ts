import * as z from 'zod/mini'
import { HUES, MARKS } from '../../src-core/presentation/figure'

const { number, boolean, string, optional, array, strictObject: object } = z
const id = z.int().check(z.nonnegative())
const anyNumber = z.custom<number>((value) => typeof value === 'number')

const axis = object({
  label: string(),
  log: optional(boolean()),
  min: optional(anyNumber),
  max: optional(anyNumber),
  whole: optional(boolean()),
  categories: optional(array(string()))
})
const point = object({
  x: anyNumber,
  y: anyNumber,
  low: optional(anyNumber),
  high: optional(anyNumber),
  value: optional(anyNumber),
  hollow: optional(boolean()),
  shade: optional(number()),
  text: optional(string()),
  isBound: optional(boolean()),
  link: optional(id)
})
export const figure = object({
  id: string(),
  title: string(),
  caption: string(),
  x: axis,
  y: axis,
  series: array(
    object({
      label: string(),
      hue: z.enum(HUES),
      mark: z.enum(MARKS),
      points: array(point),
      variant: optional(id),
      unlisted: optional(boolean()),
      isResidual: optional(boolean()),
      nudge: optional(number()),
      fullAt: optional(number()),
      outlines: optional(array(array(array(anyNumber))))
    })
  ),
  guides: optional(array(object({ a: number(), b: number(), c: number(), label: string() }))),
  equalScales: optional(boolean())
})
