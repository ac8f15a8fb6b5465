import type { CurveModel, Parameter, Quantity } from '../model'
import { MODEL_TITLES, type ModelName } from '../model-names'
import { decayRates } from '../scans'
import { decayRate, level, reported } from './parts'

const SLOPE: Parameter = { ...level('slope'), scale: ({ x, y }, [rate]) => y * Math.max(1 / x, rate) }

/**
 * An exponential decay, which reports `quantity` of its rate, the first parameter. The others are the value and the slope
 * at zero. Unlike the amplitude and the offset, these stay finite as the rate falls to zero and the curve becomes a line.
 */
export function decayModel(name: ModelName, formula: string, quantity: Quantity): CurveModel {
  const shared = {
    name,
    title: MODEL_TITLES[name],
    formula,
    starts: (points) => decayRates(points).map((rate) => [rate, 0, 0])
  } satisfies Partial<CurveModel>
  return {
    ...shared,
    parameters: [decayRate(0), level('start'), SLOPE],
    value: (x, p) => p[1] + p[2] * (p[0] === 0 ? x : -Math.expm1(-p[0] * x) / p[0]),
    quantities: [
      quantity,
      { key: 'amplitude', label: 'Amplitude', unit: 'y', of: ([rate, , slope]) => -slope / rate },
      { key: 'offset', label: 'Offset', unit: 'y', of: ([rate, start, slope]) => start + slope / rate }
    ],
    otherForm: {
      ...shared,
      parameters: [decayRate(0), level('amplitude'), level('offset')],
      value: (x, p) => p[1] * Math.exp(-p[0] * x) + p[2],
      quantities: [quantity, reported(1, 'amplitude', 'Amplitude', 'y'), reported(2, 'offset', 'Offset', 'y')]
    }
  }
}
