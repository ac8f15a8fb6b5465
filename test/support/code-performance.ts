import { codePerformance } from '../../src-core/comparison/evaluate'
import { thresholdErrors } from '../../src-core/readout/channel'

/** For checks of the paper's two decoders, which need no moved cut. */
export function paperPerformance(channel, encodingError, count) {
  const errors = thresholdErrors(channel)
  return codePerformance(channel, () => errors, encodingError, count)
}
