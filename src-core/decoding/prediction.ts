import type { Calibration } from '../calibration/calibration'
import { channelSampler } from '../comparison/bootstrap'
import type { ErrorsAt } from '../comparison/comparison'
import { heldOutChannel } from '../comparison/held-out'
import { times } from '../numerics/arrays'
import { percentileInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import {
  binaryChannel,
  mixLaws,
  thresholdErrors,
  withEncodingError,
  type Channel,
  type Law
} from '../readout/channel'
import { perState } from '../values'
import type { Precision } from './convolution'
import type { DecodeSettings } from './records'
import { perDecoder, softErrors, type Decoders } from './repetition'

const REPLICATES = 120
const NO_OUTCOME: Law = { llr: [0], weight: [1], bit: [0], signal: [0] }

/** The errors that independent qubits would give, from the calibrations and each qubit's share of missing outcomes. */
export function predictErrors(
  calibrations: Calibration[],
  missing: number[],
  settings: DecodeSettings
): ErrorsAt[] {
  const alike = calibrations.length === 1 && missing.every((share) => share === 0)
  const errorsOf = (channels: Channel[], precision: Precision): Decoders<number[]> => {
    const soft = channels.map((channel) => withEncodingError(channel, settings.encodingError))
    const seen = { soft, thresholded: soft.map((channel) => binaryChannel(thresholdErrors(channel))) }
    return perDecoder((decoder) => {
      const qubits = missing
        .slice(0, alike ? 1 : undefined)
        .map((share, n) =>
          perState((state) => mixLaws(seen[decoder][n % channels.length][state], NO_OUTCOME, share))
        )
      return softErrors(qubits, missing.length, precision)
    })
  }
  const best = errorsOf(calibrations.map(heldOutChannel), missing.length <= 15 ? 'fine' : 'coarse')
  const random = new Random(settings.seed, 400)
  const samplers = calibrations.map(({ scores }) => channelSampler(scores))
  const draws = times(REPLICATES, () =>
    errorsOf(
      samplers.map((draw) => draw(random)),
      'coarse'
    )
  )
  return missing.map((_, n) => ({
    qubits: n + 1,
    ...perDecoder((decoder) =>
      percentileInterval(
        best[decoder][n],
        draws.map((draw) => draw[decoder][n])
      )
    )
  }))
}
