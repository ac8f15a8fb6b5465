import type { Calibration } from '../../../calibration/calibration'
import { InputError } from '../../../errors'
import { formatDuration } from '../../../shots/durations'

// A calibration's decision in one form, from which each control system's own is made.

/** A shot reads + when I·cos(direction) + Q·sin(direction) is above the threshold. */
export interface Cut {
  direction: number
  threshold: number
}

/** A shot reads + when Σ ofI[n]·I[n] + ofQ[n]·Q[n] is above the threshold. The largest |ofI + i·ofQ| is 1. */
export interface Weights {
  ofI: number[]
  ofQ: number[]
  threshold: number
  /** In seconds. */
  sampleTime: number
  areVolts: boolean
}

const VOLTS = new Map(Object.entries({ V: 1, mV: 1e-3, uV: 1e-6, µV: 1e-6, μV: 1e-6, nV: 1e-9 }))

/** No system takes millivolts, so a voltage is written in volts. Any other unit stays. */
export function unitOf({ signal, traces }: Calibration): { unit: string; factor: number } {
  const { unit } = traces?.signal ?? signal
  const factor = VOLTS.get(unit)
  return factor ? { unit: 'V', factor } : { unit, factor: 1 }
}

export function cutOf(calibration: Calibration): Cut {
  if (calibration.frame.counts)
    throw new InputError(
      'The shots are counts, and this file is for a cut in the IQ plane. The plain threshold file has their threshold.'
    )
  const { angle, value, plusAbove } = calibration.threshold
  const threshold = value * unitOf(calibration).factor
  return plusAbove ? { direction: angle, threshold } : { direction: angle + Math.PI, threshold: -threshold }
}

export function weightsOf(calibration: Calibration, traces: NonNullable<Calibration['traces']>): Weights {
  const { length, channels, sampleTime, linear } = traces
  if (channels !== 2)
    throw new InputError(
      'The traces have one channel, and these weights are for I and Q. Export the plain integration weights.'
    )
  if (!sampleTime)
    throw new InputError('The weights need the time between samples. Read the traces again with it.', {
      hint: { sampleTime: null }
    })
  const [ofI, ofQ] = [linear.filter.weights.slice(0, length), linear.filter.weights.slice(length)]
  const sizes = ofI.map((weight, n) => Math.hypot(weight, ofQ[n]))
  const largest = sizes.reduce((a, b) => Math.max(a, b))
  // Zeros at the end would only use up the instrument's memory.
  const end = sizes.findLastIndex((size) => size > 0) + 1
  const scaled = (weights: number[]): number[] => weights.slice(0, end).map((weight) => weight / largest)
  const { unit, factor } = unitOf(calibration)
  const threshold = (linear.threshold * factor) / largest
  return { ofI: scaled(ofI), ofQ: scaled(ofQ), threshold, sampleTime, areVolts: unit === 'V' }
}

/** Times in files are often single-precision numbers. */
const GRID_TOLERANCE = 1e-5

/** How many of an instrument's steps make one sample. Other grids are refused, since they would change the filter. */
export function stepsPerSample({ sampleTime }: Weights, step: number): number {
  const steps = Math.round(sampleTime / step)
  if (Math.abs((steps * step) / sampleTime - 1) > GRID_TOLERANCE)
    throw new InputError(
      `Its weights come in steps of ${formatDuration(step)}, but the traces are sampled every ${formatDuration(sampleTime)}. Fit traces that are sampled at a whole multiple of ${formatDuration(step)}.`
    )
  return steps
}

/** Each weight, for each of the instrument's steps in its sample. */
export function held(weights: number[], steps: number): number[] {
  return weights.flatMap((weight) => Array<number>(steps).fill(weight))
}

export function negated(weights: number[]): number[] {
  return weights.map((weight) => -weight)
}

/** The angle, from 0 up to 2π, by which I + iQ must be turned anticlockwise to put the cut's direction along I. */
export function rotationOf({ direction }: Cut): number {
  return (4 * Math.PI - direction) % (2 * Math.PI)
}
