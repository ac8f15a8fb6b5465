import type { ErrorsAt } from '../comparison/comparison'
import { requireInRange } from '../limits'
import { binomialInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import type { Channel } from '../readout/channel'
import { STATES } from '../values'
import { countHalfErrors, recordSampler } from './record-sampler'
import { perDecoder, type Decoders } from './repetition'

/** Each block has its own random stream, so the counts do not depend on how blocks are shared out. */
export const RECORDS_PER_BLOCK = 50_000

export interface RepetitionTrials {
  /** With any encoding error already applied. */
  channel: Channel
  maxQubits: number
  trials: number
  seed: number
}

/** Errors for N = 1…maxQubits in the given blocks. Half the records carry each logical state. */
export function simulateRepetition(setup: RepetitionTrials, blocks: Iterable<number>): Decoders<number[]> {
  for (const setting of ['maxQubits', 'trials', 'seed'] as const) requireInRange(setting, setup[setting])
  const samplers = STATES.map((state) => recordSampler(setup.channel, state, setup.maxQubits))
  const errors = perDecoder(() => new Array<number>(setup.maxQubits).fill(0))
  for (const block of blocks) {
    const records = Math.min(RECORDS_PER_BLOCK, setup.trials - block * RECORDS_PER_BLOCK)
    const halves = perDecoder(() => new Int32Array(setup.maxQubits))
    samplers.forEach((sampler, side) => {
      const random = new Random(setup.seed, 2 * block + side)
      countHalfErrors(sampler, (records + side) >> 1, random, halves)
    })
    for (let n = 0; n < setup.maxQubits; n++) {
      errors.soft[n] += halves.soft[n] / 2
      errors.thresholded[n] += halves.thresholded[n] / 2
    }
  }
  return errors
}

/** Error counts from Monte Carlo as rates with binomial intervals. */
export function simulatedRates(errors: Decoders<number[]>, trials: number): ErrorsAt[] {
  return errors.soft.map((_, n) => ({
    qubits: n + 1,
    ...perDecoder((decoder) => binomialInterval(errors[decoder][n], trials))
  }))
}
