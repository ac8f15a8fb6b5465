import { aliasTable, drawOutcome, type AliasTable } from '../numerics/alias-table'
import { sum, times } from '../numerics/arrays'
import type { Random } from '../numerics/random'
import { bitLlrs, thresholdErrors, type Channel } from '../readout/channel'
import type { Decoders, State } from '../values'

/**
 * Random records of one logical state. An outcome is harmless when both its LLR and its bit favour that state.
 * A run of harmless outcomes cannot start an error, so their values are drawn only once an error is at stake.
 * The counts have the same distribution as if every outcome were drawn.
 */
export interface RecordSampler {
  /** How many harmless outcomes come before the next harmful one. */
  runs: AliasTable
  /** The chance that a record has any harmful outcome, and the first run of such a record. */
  atStake: number
  firstRun: AliasTable
  /** Their outcomes are LLRs towards the true state in fixed point, doubled, plus 1 where the bit is wrong. */
  harmless: AliasTable
  harmful: AliasTable
  /** For each N, twice the number of wrong bits above which thresholding fails; equal is a tie. */
  tipping: Int32Array
}

function tippingPoints(channel: Channel, state: State, qubits: number): Int32Array {
  const llrs = bitLlrs(thresholdErrors(channel))
  const [right, wrong] = state === 'plus' ? [llrs.plus, llrs.minus] : [-llrs.minus, -llrs.plus]
  return new Int32Array(qubits).map((_, index) => {
    // Bits that tell nothing leave every record to a guess, which a majority vote also is.
    if (!(right > 1e-9)) return index + 1
    const balance = ((index + 1) * right) / (right - wrong)
    const isTie = balance > 0.5 && Math.abs(balance - Math.round(balance)) < 1e-9
    return isTie ? 2 * Math.round(balance) : 2 * Math.floor(balance) + 1
  })
}

export function recordSampler(channel: Channel, state: State, qubits: number): RecordSampler {
  const { llr, bit, weight } = channel[state]
  // The longest sum just fits 32 bits, which for nine qubits resolves 10⁻⁸ of the largest LLR.
  const scale =
    Math.floor(2 ** 30 / qubits - 1) / llr.reduce((most, value) => Math.max(most, Math.abs(value)), 1)
  const [sign, rightBit] = state === 'plus' ? [1, 1] : [-1, 0]
  const outcomes = llr.map(
    (value, i) => 2 * sign * Math.sign(value) * Math.round(Math.abs(value) * scale) + (bit[i] ^ rightBit)
  )
  const [harmful, harmless] = [false, true].map((wanted) => {
    const indices = times(llr.length, Number).filter(
      (i) => weight[i] > 0 && (outcomes[i] > 0 && outcomes[i] % 2 === 0) === wanted
    )
    const weights = indices.map((i) => weight[i])
    const table = aliasTable(indices.length > 0 ? weights : [1])
    return {
      probability: sum(weights),
      table: { ...table, outcome: table.outcome.map((index) => outcomes[indices[index]] ?? 0) }
    }
  })
  const chance = harmful.probability / (harmful.probability + harmless.probability)
  const firstRuns = times(qubits, (run) => (1 - chance) ** run)
  return {
    runs: aliasTable([...firstRuns.map((run) => run * chance), (1 - chance) ** qubits]),
    atStake: Math.min(1, chance * sum(firstRuns)),
    firstRun: aliasTable(firstRuns),
    harmless: harmless.table,
    harmful: harmful.table,
    tipping: tippingPoints(channel, state, qubits)
  }
}

/** Adds each record's errors, in halves, to `halves`. A record's first n qubits serve N = n. */
export function countHalfErrors(
  { runs, atStake, firstRun, harmless, harmful, tipping }: RecordSampler,
  records: number,
  random: Random,
  { soft, thresholded }: Decoders<Int32Array>
): void {
  const qubits = tipping.length
  for (let left = random.binomial(records, atStake); left > 0; left--) {
    let n = drawOutcome(firstRun, random.word())
    let undrawn = n
    let total = 0
    let wrongTwice = 0
    // Here `run` counts the harmless outcomes still ahead, and 0 means that qubit n is harmful.
    for (let run = 0; n < qubits; n++) {
      if (run === 0) {
        const outcome = drawOutcome(harmful, random.word())
        total = (total + (outcome >> 1)) | 0
        wrongTwice += (outcome & 1) << 1
        run = drawOutcome(runs, random.word())
      } else {
        run--
        undrawn++
      }
      for (; total <= 0 && undrawn > 0; undrawn--)
        total = (total + (drawOutcome(harmless, random.word()) >> 1)) | 0
      const margin = tipping[n] - wrongTwice
      if (total > 0 && margin > 0) {
        n += run
        undrawn += run
        run = 0
      } else {
        soft[n] += (total >>> 31) + ((total - 1) >>> 31)
        thresholded[n] += (margin >>> 31) + ((margin - 1) >>> 31)
      }
    }
  }
}
