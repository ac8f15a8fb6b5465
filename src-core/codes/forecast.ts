import { aliasTable, drawOutcome } from '../numerics/alias-table'
import { Random } from '../numerics/random'
import { STATES } from '../values'
import { EventFinder } from './circuit/events'
import { Sampler, SHOTS_AT_ONCE, type Read } from './circuit/sampler'
import type { Experiment } from './experiment'
import { flipShare } from './readout'
import type { ShotDecoder } from './shot-decoder'
import type { Counter } from './tally'

export interface Simulation {
  kind: 'simulation'
  shots: number
  seed: number
  /**
   * The measurements whose qubits are in the other state in every second shot. A repetition code that held only 0 would
   * never meet the errors of the excited state.
   */
  alternating: number[]
}

/** Returns what simulates and decodes the shots from one number up to another. Their randomness follows from the first. */
export function simulator(
  { circuit, readouts, readoutOf }: Experiment,
  { seed, alternating }: Simulation,
  decoder: ShotDecoder,
  counter: Counter
): (from: number, to: number) => void {
  const { measurements } = circuit
  const [sampler, finder] = [new Sampler(circuit), new EventFinder(circuit)]
  const outcomes = readouts.map(({ channel, errors, flips, flipOdds }) =>
    STATES.map((state, own) => {
      const { llr, bit, weight } = channel[state]
      const late = flips[state] / (1 - errors[state])
      return {
        table: aliasTable(weight),
        llr: Float64Array.from(llr),
        bit: Uint8Array.from(bit),
        flipped: Float64Array.from(llr, (each, i) =>
          bit[i] === own ? late : flipShare(each, state, flipOdds)
        )
      }
    })
  )
  const inversions = new Int32Array(measurements)
  for (const at of alternating) inversions[at] = 0x55555555
  const readings = new Uint8Array(SHOTS_AT_ONCE * measurements)
  const llrs = new Float64Array(SHOTS_AT_ONCE * measurements)
  let random: Random

  const read: Read = (at, states, flip) => {
    const own = outcomes[readoutOf[at]]
    let word = 0
    for (let shot = 0; shot < SHOTS_AT_ONCE; shot++) {
      const { table, llr, bit, flipped } = own[((states ^ inversions[at]) >>> shot) & 1]
      const outcome = drawOutcome(table, random.word())
      word |= (readings[shot * measurements + at] = bit[outcome]) << shot
      llrs[shot * measurements + at] = llr[outcome]
      if (flipped[outcome] > 0 && random.uniform() < flipped[outcome]) flip(1 << shot)
    }
    return word ^ inversions[at]
  }

  return (from, to) => {
    random = new Random(seed, from)
    for (let first = from; first < to; first += SHOTS_AT_ONCE) {
      const words = sampler.sample(random, read)
      for (let shot = 0; shot < Math.min(SHOTS_AT_ONCE, to - first); shot++) {
        const [start, end] = [shot * measurements, (shot + 1) * measurements]
        decoder.readings.set(readings.subarray(start, end))
        decoder.llrs.set(llrs.subarray(start, end))
        const fired = finder.findSampled(words, shot)
        counter.add(first + shot, decoder.readings, fired, finder.observables, decoder.decode(fired))
      }
    }
  }
}
