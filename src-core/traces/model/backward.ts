import { transitionsOf, type Chain } from './chain'
import { EVEN_ODDS, ODDS_STEPS, oddsAt } from './odds'

/** A chance of zero could not serve as a unit. */
const LEAST_CHANCE = 1e-60

/**
 * The likelihood of a whole trace from each first state, where a sample's log-likelihood ratio of high to low is
 * its value times `weight`, plus its `bias`. Applying the optimal filter spends nearly all its time here.
 */
export class Backward {
  private readonly places: Float64Array
  private readonly numbers: Float64Array
  private readonly units: Float64Array
  private readonly likelihoods = new Float64Array(3)

  constructor(chain: Chain, weight: number, bias: Float64Array) {
    // In units of the chance of resting, whose likelihood then never falls.
    const step = transitionsOf(chain).map((chance, _, [resting]) => chance / resting)
    const [s01, s21] = [step[1], step[7]].map((chance) => Math.max(chance, LEAST_CHANCE))
    // Each state's likelihood has a unit of its own, which saves two products a sample.
    this.units = Float64Array.of(1, s01, s01 / s21)
    const [s10, s20] = [step[3] * s01, (step[6] * s01) / s21]
    this.numbers = Float64Array.of(weight * ODDS_STEPS, s10, step[4], s20, step[8], 1e100)
    this.places = bias.map((own) => own * ODDS_STEPS + EVEN_ODDS)
  }

  /** Up to a common factor. The result is overwritten by the next one. */
  of(values: Float64Array): Float64Array {
    const { places, numbers, units, likelihoods } = this
    const at = oddsAt
    const weight = numbers[0]
    const s10 = numbers[1]
    const s11 = numbers[2]
    const s20 = numbers[3]
    const s22 = numbers[4]
    const limit = numbers[5]
    let b0 = units[0]
    let b1 = units[1]
    let b2 = units[2]
    let t = places.length - 1
    for (; t % 4 > 0; t--) {
      const high = b1 * at(weight * values[t] + places[t])
      b2 = s20 * b0 + s22 * b2 + high
      b1 = s10 * b0 + s11 * high
      b0 += high
    }
    while (t > 0) {
      // Four samples a turn, since the loop's own checks would take a third of the time.
      for (; t > 0 && b0 < limit; t -= 4) {
        let high = b1 * at(weight * values[t] + places[t])
        b2 = s20 * b0 + s22 * b2 + high
        b1 = s10 * b0 + s11 * high
        b0 += high
        high = b1 * at(weight * values[t - 1] + places[t - 1])
        b2 = s20 * b0 + s22 * b2 + high
        b1 = s10 * b0 + s11 * high
        b0 += high
        high = b1 * at(weight * values[t - 2] + places[t - 2])
        b2 = s20 * b0 + s22 * b2 + high
        b1 = s10 * b0 + s11 * high
        b0 += high
        high = b1 * at(weight * values[t - 3] + places[t - 3])
        b2 = s20 * b0 + s22 * b2 + high
        b1 = s10 * b0 + s11 * high
        b0 += high
      }
      b1 /= b0
      b2 /= b0
      b0 = 1
    }
    likelihoods[0] = b0
    likelihoods[1] = (b1 * at(weight * values[0] + places[0])) / units[1]
    likelihoods[2] = b2 / units[2]
    return likelihoods
  }
}
