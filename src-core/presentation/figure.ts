import { mapInterval, type Interval } from '../values'

/** What a series stands for. Each has one colour, dash and marker everywhere. */
export const HUES = [
  'minus',
  'plus',
  'third',
  'thresholded',
  'bestCut',
  'soft',
  'softAverage',
  'neutral',
  'other'
] as const
export type Hue = (typeof HUES)[number]

/** `steps` holds each y until the next x. `dots` is a cloud of shots. `rings` single out other series' points. `area` and `contour` draw `outlines`. `cells` shade the elements of a matrix. */
export const MARKS = [
  'line',
  'faint-line',
  'points',
  'line-points',
  'steps',
  'dots',
  'rings',
  'bars',
  'cells',
  'area',
  'contour'
] as const

export interface Point {
  x: number
  y: number
  low?: number
  high?: number
  /** The number in a cell. */
  value?: number
  /** A cell's depth of colour, from 0 to 1, where it does not follow from its series' `fullAt`. */
  shade?: number
  /** How a cell's number is written, where fixed decimals do not suit it. */
  text?: string
  /** Drawn open: the value is an extrapolation. */
  hollow?: boolean
  /** None was seen, so `y` is the upper end of the interval and the count itself is 0. */
  isBound?: boolean
  /** The project item that a click opens. */
  link?: number
}

export interface Series {
  label: string
  hue: Hue
  mark: (typeof MARKS)[number]
  points: Point[]
  /** Tells apart several series of one hue. */
  variant?: number
  unlisted?: boolean
  /** Its points are residuals in standard errors, and stand in a strip below the plot. */
  isResidual?: boolean
  /** Among categories, draws the points this many marker widths to the right, so that series at the same x all show. */
  nudge?: number
  /** The size of value at which a cell has its deepest colour. */
  fullAt?: number
  /** Curves as x, y, x, y, … Each list is one level of a map, and is tinted on top of those before it. */
  outlines?: number[][][]
}

export interface Axis {
  label: string
  log?: boolean
  min?: number
  max?: number
  whole?: boolean
  /** Names for the positions 0, 1, 2, … */
  categories?: string[]
}

/** The straight line a·x + b·y = c. */
export interface Guide {
  a: number
  b: number
  c: number
  label: string
}

/** A figure as data. Chart.js draws it on screen and into every export. */
export interface Figure {
  id: string
  title: string
  caption: string
  x: Axis
  y: Axis
  series: Series[]
  guides?: Guide[]
  equalScales?: boolean
}

export function atX(x: number, label = ''): Guide {
  return { a: 1, b: 0, c: x, label }
}

export function atY(y: number, label = ''): Guide {
  return { a: 0, b: 1, c: y, label }
}

export function curve(x: number[], y: number[]): Point[] {
  return y.map((value, i) => ({ x: x[i], y: value }))
}

/** Values for N = 1, 2, … */
export function byQubits(values: number[]): Point[] {
  return values.map((y, n) => ({ x: n + 1, y }))
}

export function steps(edges: number[], heights: number[]): Point[] {
  return edges.map((x, i) => ({ x, y: heights[Math.min(i, heights.length - 1)] }))
}

export function uncertain(x: number, { value, low, high }: Interval): Point {
  return high > low ? { x, y: value, low, high } : { x, y: value }
}

/** A share of which no case was seen. It is drawn open, at its upper bound. */
export function unseen(x: number, { high }: Interval): Point {
  return { x, y: high, hollow: true, isBound: true }
}

export function inPercent(share: Interval): Interval {
  return mapInterval(share, (each) => 100 * each)
}

export function withUnit(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name
}
