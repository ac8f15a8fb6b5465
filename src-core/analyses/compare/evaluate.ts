import type { CodeCut, Comparison } from './result'
import type { CompareSettings } from './settings'
import { encodedErrors, type BitReadout, type CutPicker } from '../../decoding/best-cut'
import {
  chernoffInformation,
  coarseSoftPerformance,
  qubitsToReach,
  softErrors,
  thresholdedError,
  thresholdedErrors,
  votesNeeded,
  type AnyDecoder,
  type WithBestCut
} from '../../decoding/repetition'
import { bitMoments, scaledMseOfAverage } from '../../estimation/asymptotic'
import { RANGES } from '../../limits'
import { times } from '../../numerics/arrays'
import { binaryChannel, thresholdErrors, withEncodingError, type Channel } from '../../readout/channel'
import type { Decoders, Pair } from '../../values'

/** Where N·ζ is drawn. Nearer ±1 the constraint binds and the large-N formulas no longer hold. */
export const CURVE_S0: number[] = times(19, (i) => (i - 9) / 10)
export const ALL_DECODERS = ['thresholded', 'bestCut', 'soft'] as const

export function perAnyDecoder<T>(
  make: (decoder: (typeof ALL_DECODERS)[number]) => T
): Required<WithBestCut<T>> {
  return { thresholded: make('thresholded'), bestCut: make('bestCut'), soft: make('soft') }
}

export interface CodePerformance {
  errors: Required<WithBestCut<number[]>>
  chernoff: Decoders<number>
}

/** ε₋ and ε₊ of the cut placed for a code of this size. */
export type CutErrors = (qubits: number) => Pair<number>

export function chernoffRatio({ chernoff }: Pick<CodePerformance, 'chernoff'>): number {
  return chernoff.thresholded > 1e-12 ? chernoff.soft / chernoff.thresholded : 1
}

export function bitChernoff(errors: Pair<number>, encodingError: number): number {
  return chernoffInformation(binaryChannel(encodedErrors(errors, encodingError)))
}

export function placedErrors(cutErrors: CutErrors, encodingError: number, count: number): number[] {
  return times(count, (n) => thresholdedError(encodedErrors(cutErrors(n + 1), encodingError), n + 1))
}

export function codeCutOf({ threshold, errors }: BitReadout, encodingError: number, qubits: number): CodeCut {
  const votes = votesNeeded(encodedErrors(errors, encodingError), qubits)
  return { ...threshold, votes: votes >= 1 && votes <= qubits ? votes : Math.floor(qubits / 2) + 1 }
}

/** The cut for the code that reaches the target, or else for the largest one compared. */
export function quotedCut(
  needed: number | null,
  cutFor: (qubits: number) => BitReadout,
  { encodingError, maxQubits }: CompareSettings
): Pick<Comparison, 'bestCut'> {
  const qubits = needed ?? maxQubits
  return { bestCut: { qubits, ...codeCutOf(cutFor(qubits), encodingError, qubits) } }
}

export function bitMse(errors: Pair<number>, s0: number): number {
  return scaledMseOfAverage(bitMoments(errors), s0)
}

export function cutForEstimate(pick: CutPicker, s0: number): BitReadout {
  return pick((errors) => bitMse(errors, s0))
}

/** The decoders of the repetition code on one channel, for N = 1…count. */
export function codePerformance(
  channel: Channel,
  cutErrors: CutErrors,
  encodingError: number,
  count: number
): CodePerformance {
  const encoded = withEncodingError(channel, encodingError)
  const bitErrors = thresholdErrors(encoded)
  return {
    errors: {
      thresholded: thresholdedErrors(bitErrors, count),
      bestCut: placedErrors(cutErrors, encodingError, count),
      soft: softErrors([encoded], count)
    },
    chernoff: {
      thresholded: chernoffInformation(binaryChannel(bitErrors)),
      soft: chernoffInformation(encoded)
    }
  }
}

/** The same for a bootstrap replicate. Of the hundreds of sizes that a poor readout needs, few are asked for. */
export interface ReplicatePerformance extends Pick<CodePerformance, 'chernoff'> {
  errorOf(decoder: AnyDecoder, qubits: number): number
}

export function replicatePerformance(
  channel: Channel,
  cutErrors: CutErrors,
  encodingError: number,
  count: number
): ReplicatePerformance {
  const encoded = withEncodingError(channel, encodingError)
  const bitErrors = thresholdErrors(encoded)
  const soft = coarseSoftPerformance(encoded, count)
  return {
    errorOf: (decoder, qubits) =>
      decoder === 'soft'
        ? soft.errors[qubits - 1]
        : thresholdedError(
            decoder === 'bestCut' ? encodedErrors(cutErrors(qubits), encodingError) : bitErrors,
            qubits
          ),
    chernoff: { thresholded: chernoffInformation(binaryChannel(bitErrors)), soft: soft.chernoff }
  }
}

/** As `codePerformance`, with N running far enough past `maxQubits` to reach the target with room to spare. */
export function performanceToTarget(
  channel: Channel,
  cutErrors: CutErrors,
  { encodingError, maxQubits, target }: CompareSettings,
  room: number
): CodePerformance {
  const first = codePerformance(channel, cutErrors, encodingError, maxQubits)
  const limit = RANGES.maxQubits.max
  const bounds = ALL_DECODERS.map((decoder) => {
    const rate = (): number =>
      decoder === 'bestCut' ? bitChernoff(cutErrors(20), encodingError) : first.chernoff[decoder]
    // The Chernoff bound, error ≤ e^(−N·C), says how far to look, and when looking is hopeless.
    const enough = qubitsToReach(first.errors[decoder], target) ?? Math.ceil(-Math.log(target) / rate())
    const isHopeless = enough > 20 * limit && target < 0.25
    return isHopeless ? 0 : Math.min(limit, Math.ceil(room * enough))
  })
  const count = Math.max(...bounds)
  if (count <= maxQubits) return first
  const { errors } = codePerformance(channel, cutErrors, encodingError, count)
  return {
    ...first,
    errors: perAnyDecoder((decoder) => first.errors[decoder].concat(errors[decoder].slice(maxQubits)))
  }
}
