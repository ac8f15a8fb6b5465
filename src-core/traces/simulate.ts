import { times } from '../numerics/arrays'
import type { Random } from '../numerics/random'
import type { TraceFormat } from '../shots/traces'

// Simulated readouts. Times are in samples.

/** Makes one trace of − (0) or + (1). */
export interface Simulator extends Omit<TraceFormat, 'sampleTime'> {
  draw(state: number, random: Random): Float64Array
}

export interface Transmon {
  length: number
  /** The cavity's linewidth κ and its shift χ by the qubit, in radians a sample. */
  linewidth: number
  shift: number
  lifetime: number
  /** Of I and of Q, against a steady field of size 1. */
  noise: number
}

/** The cavity's field as I and Q, for a qubit that is excited during the first samples. */
export function cavityField({ length, linewidth, shift }: Transmon, excited: number): Float64Array {
  const field = new Float64Array(2 * length)
  const [keep, size] = [Math.exp(-linewidth / 2), Math.hypot(linewidth / 2, shift)]
  for (let t = 0, i = 0, q = 0; t < length; t++) {
    const detuning = t < excited ? shift : -shift
    const [steadyI, steadyQ] = [linewidth / 2 / size, -detuning / size]
    const [cos, sin, awayI, awayQ] = [
      keep * Math.cos(detuning),
      keep * Math.sin(detuning),
      i - steadyI,
      q - steadyQ
    ]
    field[t] = i = steadyI + cos * awayI + sin * awayQ
    field[length + t] = q = steadyQ + cos * awayQ - sin * awayI
  }
  return field
}

/** Dispersive readout, with the cavity's ring-up and its memory of a decay. */
export function transmon(settings: Transmon): Simulator {
  const { length, lifetime, noise } = settings
  const fields = times(length + 1, (excited) => cavityField(settings, excited))
  return {
    length,
    channels: 2,
    areCounts: false,
    draw: (state, random) =>
      fields[state && Math.min(length, Math.round(lifetime * random.exponential()))].map(
        (mean) => mean + noise * random.normal()
      )
  }
}

export interface Spin {
  length: number
  /** The mean wait before the electron leaves, and before another comes in. */
  timeOut: number
  timeIn: number
  /** Against a pulse of height 1. */
  noise: number
  /** The time constant of a low-pass on signal and noise, and the spread of an offset for each shot. */
  lowPass?: number
  offsets?: number
}

/** Energy-selective readout: + makes one pulse. */
export function spin({ length, timeOut, timeIn, noise, lowPass = 0, offsets = 0 }: Spin): Simulator {
  const keep = Math.exp(-1 / lowPass)
  return {
    length,
    channels: 1,
    areCounts: false,
    draw(state, random) {
      const from = state ? timeOut * random.exponential() : Infinity
      const [to, offset] = [from + timeIn * random.exponential(), offsets * random.normal()]
      let filtered = 0
      return new Float64Array(length).map((_, t) => {
        const raw = Number(t >= from && t < to) + offset + noise * random.normal()
        return (filtered = keep * filtered + (1 - keep) * raw)
      })
    }
  }
}
