import type { ErrorsAt } from '../comparison/comparison'
import { requireInRange } from '../limits'
import { aliasTable, type AliasTable } from '../numerics/alias-table'
import { binomialInterval } from '../numerics/intervals'
import { Random } from '../numerics/random'
import { bitLlrs, thresholdErrors, type Channel } from '../readout/channel'
import { STATES, type State } from '../values'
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

interface Sampler {
  table: AliasTable
  /** By entry of `table.outcome`: the LLR signed towards the true state, and 1 for a wrong bit. */
  vote: Float64Array
  wrongBit: Uint8Array
  /** For each N, twice the number of wrong bits above which thresholding fails; equal is a tie. */
  tipping: Int32Array
}

function samplerFor({ channel, maxQubits }: RepetitionTrials, state: State): Sampler {
  const law = channel[state]
  const sign = state === 'plus' ? 1 : -1
  const table = aliasTable(law.weight)
  const llrs = bitLlrs(thresholdErrors(channel))
  const [right, wrong] = state === 'plus' ? [llrs.plus, llrs.minus] : [-llrs.minus, -llrs.plus]
  const tipping = new Int32Array(maxQubits).map((_, index) => {
    const balance = ((index + 1) * right) / (right - wrong)
    // Bits that tell nothing leave every record to a guess, which a majority vote also is.
    if (!(right > 1e-9)) return index + 1
    return Math.abs(balance - Math.round(balance)) < 1e-9
      ? 2 * Math.round(balance)
      : 2 * Math.floor(balance) + 1
  })
  const vote = new Float64Array(table.outcome.length).map((_, i) => sign * law.llr[table.outcome[i]])
  const wrongBit = new Uint8Array(vote.length).map(
    (_, i) => law.bit[table.outcome[i]] ^ Number(state === 'plus')
  )
  return { table, vote, wrongBit, tipping }
}

/** The hot loop. It inlines `Random.word` and `drawOutcome`, and a record's first n qubits serve N = n. */
function countHalfErrors(
  sampler: Sampler,
  records: number,
  random: Random,
  soft: Int32Array,
  thresholded: Int32Array
): void {
  const { vote, wrongBit, tipping } = sampler
  const { cut } = sampler.table
  const shift = sampler.table.shift | 0
  const mask = sampler.table.mask | 0
  const qubits = tipping.length
  let a = random.state[0]
  let b = random.state[1]
  let c = random.state[2]
  let counter = random.state[3]
  for (let record = 0; record < records; record++) {
    let total = 0
    let wrongTwice = 0
    for (let n = 0; n < qubits; n++) {
      const word = (a + b + counter) | 0
      counter = (counter + 1) | 0
      a = b ^ (b >>> 9)
      b = (c + (c << 3)) | 0
      c = (((c << 21) | (c >>> 11)) + word) | 0
      const column = word >>> shift
      const entry = (column << 1) | (((word & mask) - cut[column]) >>> 31)
      total += vote[entry]
      wrongTwice = (wrongTwice + (wrongBit[entry] << 1)) | 0
      const margin = (tipping[n] - wrongTwice) | 0
      soft[n] += +(total < 1e-9) + +(total < -1e-9)
      thresholded[n] += (margin >>> 31) + ((margin - 1) >>> 31)
    }
  }
}

/** Errors for N = 1…maxQubits in the blocks `from` up to `to`. Half the records carry each logical state. */
export function simulateRepetition(
  setup: RepetitionTrials,
  from: number,
  to: number,
  onBlock?: (done: number) => void
): Decoders<number[]> {
  for (const setting of ['maxQubits', 'trials', 'seed'] as const) requireInRange(setting, setup[setting])
  const samplers = STATES.map((state) => samplerFor(setup, state))
  const errors = perDecoder(() => new Array<number>(setup.maxQubits).fill(0))
  for (let block = from; block < to; block++) {
    const records = Math.min(RECORDS_PER_BLOCK, setup.trials - block * RECORDS_PER_BLOCK)
    const halves = perDecoder(() => new Int32Array(setup.maxQubits))
    samplers.forEach((sampler, side) => {
      const random = new Random(setup.seed, 2 * block + side)
      countHalfErrors(sampler, (records + side) >> 1, random, halves.soft, halves.thresholded)
    })
    for (let n = 0; n < setup.maxQubits; n++) {
      errors.soft[n] += halves.soft[n] / 2
      errors.thresholded[n] += halves.thresholded[n] / 2
    }
    onBlock?.(block + 1 - from)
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
