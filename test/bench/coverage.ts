// How often the 95% intervals cover the truth, over repeated simulated calibrations.
// Usage: node scripts/run.ts test/bench/coverage.ts [REPEATS] [READOUT] [SHOTS]
import { coverageOf, READOUTS } from '../support/coverage'

const [repeats = '200', onlyReadout, onlyShots] = process.argv.slice(2)
const SIZES = [200, 2000, 20_000]
const LEAST = 0.9
const percent = (share) => `${(100 * share).toFixed(1)}%`

console.log('| Simulated readout | Shots a state | Single-shot error | N = 3, soft | N = 3, thresholded |')
console.log('|---|---|---|---|---|')
for (const name of onlyReadout ? [onlyReadout] : Object.keys(READOUTS)) {
  for (const shots of onlyShots ? [Number(onlyShots)] : SIZES) {
    const covered = Object.values(coverageOf(READOUTS[name], shots, Number(repeats)))
    console.log(`| ${name} | ${shots} | ${covered.map(percent).join(' | ')} |`)
    if (covered.some((share) => share < LEAST)) process.exitCode = 1
  }
}
console.log(
  `\n${repeats} calibrations a row. ${process.exitCode ? 'Some' : 'No'} figures are below ${percent(LEAST)}.`
)
