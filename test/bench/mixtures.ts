// Prints the tables of docs/populations.md on mixtures of measured shots. Usage: npm run mixtures
import { sum, times } from '../../src-core/numerics/arrays'
import { leakageRatios, pairRatios, PAIRS, TRIPLES } from '../support/mixtures'

const [SPLITS, MIXTURES] = [10, 80]

/** The mean over the splits, and their standard deviation. */
function spreadOf(ratios) {
  const mean = sum(ratios) / SPLITS
  const deviation = Math.sqrt(sum(ratios.map((ratio) => (ratio - mean) ** 2)) / (SPLITS - 1))
  return `${mean.toFixed(3)} ± ${deviation.toFixed(3)}`
}

for (const [sets, ratiosOf] of [
  [PAIRS, pairRatios],
  [TRIPLES, leakageRatios]
]) {
  for (const [name, load] of Object.entries(sets)) {
    const shots = await load()
    const splits = times(SPLITS, (split) => ratiosOf(shots, MIXTURES, split))
    const cells = Object.keys(splits[0]).map((key) => `${key} ${spreadOf(splits.map((each) => each[key]))}`)
    console.log(name, cells.join(', '))
  }
}
