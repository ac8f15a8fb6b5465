import type { Precision } from '../decoding/convolution'
import {
  chernoffInformation,
  perDecoder,
  qubitsToReach,
  softErrors,
  thresholdedErrors,
  type Decoders
} from '../decoding/repetition'
import { RANGES } from '../limits'
import { times } from '../numerics/arrays'
import { binaryChannel, thresholdErrors, withEncodingError, type Channel } from '../readout/channel'
import type { CompareSettings } from './comparison'

/** Where N·ζ is drawn. Nearer ±1 the constraint binds and the large-N formulas no longer hold. */
export const CURVE_S0: number[] = times(19, (i) => (i - 9) / 10)

export interface CodePerformance {
  errors: Decoders<number[]>
  chernoff: Decoders<number>
}

export function chernoffRatio({ chernoff }: CodePerformance): number {
  return chernoff.thresholded > 1e-12 ? chernoff.soft / chernoff.thresholded : 1
}

/** Both decoders of the repetition code on one channel, for N = 1…count. */
export function codePerformance(
  channel: Channel,
  encodingError: number,
  count: number,
  precision: Precision
): CodePerformance {
  const encoded = withEncodingError(channel, encodingError)
  const bitErrors = thresholdErrors(encoded)
  return {
    errors: {
      thresholded: thresholdedErrors(bitErrors, count),
      soft: softErrors([encoded], count, precision)
    },
    chernoff: {
      thresholded: chernoffInformation(binaryChannel(bitErrors)),
      soft: chernoffInformation(encoded)
    }
  }
}

/** As `codePerformance`, with N running far enough past `maxQubits` to reach the target with room to spare. */
export function performanceToTarget(
  channel: Channel,
  { encodingError, maxQubits, target }: CompareSettings,
  room: number
): CodePerformance {
  const first = codePerformance(channel, encodingError, maxQubits, 'fine')
  const limit = RANGES.maxQubits.max
  const bounds = perDecoder((decoder) => {
    // The Chernoff bound, error ≤ e^(−N·C), says how far to look, and when looking is hopeless.
    const enough =
      qubitsToReach(first.errors[decoder], target) ?? Math.ceil(-Math.log(target) / first.chernoff[decoder])
    const isHopeless = enough > 20 * limit && target < 0.25
    return isHopeless ? 0 : Math.min(limit, Math.ceil(room * enough))
  })
  const count = Math.max(bounds.soft, bounds.thresholded)
  if (count <= maxQubits) return first
  const { errors } = codePerformance(channel, encodingError, count, 'fine')
  return {
    ...first,
    errors: perDecoder((decoder) => first.errors[decoder].concat(errors[decoder].slice(maxQubits)))
  }
}
