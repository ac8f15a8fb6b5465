// Prints the tables of docs/populations.md on mixtures of measured shots. Usage: npm run mixtures
import { leakageRatios, pairRatios, PAIRS, TRIPLES } from '../support/mixtures'

const MIXTURES = 200
const print = (name, ratios) =>
  console.log(
    name,
    Object.entries(ratios)
      .map(([key, ratio]) => `${key} ${ratio.toFixed(2)}`)
      .join(', ')
  )

for (const [name, load] of Object.entries(PAIRS)) print(name, pairRatios(await load(), MIXTURES))
for (const [name, load] of Object.entries(TRIPLES)) print(name, leakageRatios(await load(), MIXTURES))
