import { codePerformance } from '../../src-core/analyses/compare/evaluate'
import { thresholdErrors } from '../../src-core/readout/channel'

/** For checks of the paper's two decoders, which need no moved cut. */
export function paperPerformance(channel, encodingError, count) {
  const errors = thresholdErrors(channel)
  return codePerformance(channel, () => errors, encodingError, count)
}
