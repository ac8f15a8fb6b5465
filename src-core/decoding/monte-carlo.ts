import { requireInRange } from '../limits'
import { binomialInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import type { Channel } from '../readout/channel'
import { DECODERS, perDecoder, STATES, type Decoders } from '../values'
import { countHalfErrors, recordSampler } from './record-sampler'
import type { ErrorsAt } from './repetition'

/** Each block has its own random stream, so the counts do not depend on how blocks are shared out. */
export const RECORDS_PER_BLOCK = 50_000

export interface RepetitionTrials {
  /** With any encoding error already applied. */
  channel: Channel
  maxQubits: number
  trials: number
  seed: number
}

export interface RepetitionSimulation {
  /** For N = 1…maxQubits, over the blocks that have run. */
  errors: Decoders<number[]>
  runBlock(block: number): void
}

/** Half the records carry each logical state. */
export function repetitionSimulation(setup: RepetitionTrials): RepetitionSimulation {
  for (const setting of ['maxQubits', 'trials', 'seed'] as const) requireInRange(setting, setup[setting])
  const samplers = STATES.map((state) => recordSampler(setup.channel, state, setup.maxQubits))
  const errors = perDecoder(() => new Array<number>(setup.maxQubits).fill(0))
  return {
    errors,
    runBlock(block) {
      const records = Math.min(RECORDS_PER_BLOCK, setup.trials - block * RECORDS_PER_BLOCK)
      const halves = perDecoder(() => new Int32Array(setup.maxQubits))
      samplers.forEach((sampler, side) =>
        countHalfErrors(sampler, (records + side) >> 1, new Random(setup.seed, 2 * block + side), halves)
      )
      for (const decoder of DECODERS) halves[decoder].forEach((count, n) => (errors[decoder][n] += count / 2))
    }
  }
}

/** Error counts from Monte Carlo as rates with binomial intervals. */
export function simulatedRates(errors: Decoders<number[]>, trials: number): ErrorsAt[] {
  return errors.soft.map((_, n) => ({
    qubits: n + 1,
    ...perDecoder((decoder) => binomialInterval(errors[decoder][n], trials))
  }))
}
