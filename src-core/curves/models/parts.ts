import { extentOf, type Parameter, type Quantity } from '../model'
import { gridStep } from '../spacing'

// The parameters and quantities that several models share.

/** An amplitude or an offset. */
export function level(name: string): Parameter {
  return { name, bounds: [-Infinity, Infinity], isLinear: true, scale: ({ y }) => y }
}

/** A rate of decay, which is the parameter at `index`. */
export function decayRate(index: number): Parameter {
  return {
    name: 'rate',
    bounds: [0, Infinity],
    scale: ({ x }, parameters) => Math.max(1 / x, parameters[index])
  }
}

/** The frequency of a fringe whose rate of decay is the parameter at `rateIndex`. A fast decay blurs the frequency. */
export function fringeFrequency(name: string, rateIndex: number): Parameter {
  return {
    name,
    bounds: [0, Infinity],
    // From a hundredth of a period, since the sine vanishes at zero, to the Nyquist frequency if there is one.
    searched: (points) => [0.01 / extentOf(points).x, 0.5 / (gridStep(points.x) ?? 0)],
    scale: ({ x }, parameters) => Math.max(1 / x, parameters[rateIndex]) / (2 * Math.PI)
  }
}

/** A parameter that is reported as it is. */
export function reported(index: number, key: string, label: string, unit: Quantity['unit']): Quantity {
  return {
    key,
    label,
    unit,
    of: (parameters) => parameters[index],
    parameter: { index, at: (value) => value }
  }
}

export function main(quantity: Quantity): Quantity {
  return { ...quantity, isMain: true }
}

/** The inverse of the rate at `index`. */
export function decayTime(index: number, key: string, label: string): Quantity {
  return {
    key,
    label,
    unit: 'x',
    of: (parameters) => 1 / parameters[index],
    parameter: { index, at: (time) => 1 / time }
  }
}

/** (1 − p)/2, the error of a one-qubit gate that depolarises by p = exp(−rate), for the rate at `index`. */
export function depolarisingError(index: number, key: string, label: string): Quantity {
  return {
    key,
    label,
    unit: '',
    of: (parameters) => -Math.expm1(-parameters[index]) / 2,
    parameter: { index, at: (error) => -Math.log1p(-2 * error) }
  }
}

/** The amplitude and the phase of a tone whose cosine and sine parts are the parameters at `index` and the next. */
export function toneQuantities(index: number, suffix = ''): Quantity[] {
  const ofTone = suffix && ` of tone ${suffix}`
  return [
    {
      key: `amplitude${suffix}`,
      label: `Amplitude${ofTone}`,
      unit: 'y',
      of: (p) => Math.hypot(p[index], p[index + 1])
    },
    {
      key: `phase${suffix}`,
      label: `Phase${ofTone} (rad)`,
      unit: '',
      of: (p) => Math.atan2(-p[index + 1], p[index])
    }
  ]
}

export function tone(x: number, frequency: number, cosine: number, sine: number): number {
  const angle = 2 * Math.PI * frequency * x
  // The search asks for one part at a time.
  return (cosine === 0 ? 0 : cosine * Math.cos(angle)) + (sine === 0 ? 0 : sine * Math.sin(angle))
}
