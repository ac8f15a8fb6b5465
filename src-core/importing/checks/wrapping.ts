import { rangeOf, sum, times } from '../../numerics/arrays'
import { thinned } from '../../shots/sample'
import { channelsOf, samplesOf } from '../parts'
import { aside } from '../proposal'
import { shotsToCheck, type Check } from './check'

const SECTORS = 40
const FEWEST_AT_SEAM = 3

const PERIODS = [
  ...[8, 10, 12, 14, 16, 24, 32].map((bits) => ({
    period: 2 ** bits,
    isWhole: true,
    cause: `${bits}-bit integers that overflowed`
  })),
  { period: 2 * Math.PI, isWhole: false, cause: 'a phase in radians' },
  { period: 360, isWhole: false, cause: 'a phase in degrees' }
]

/** One peak runs off one end of the range and comes back at the other, with next to nothing in between. */
function wrapOf(values: Float64Array): (typeof PERIODS)[number] | undefined {
  const [low, high] = rangeOf(values)
  const wrap = PERIODS.find(({ period }) => high - low <= period && high - low > 0.97 * period)
  if (!wrap || (wrap.isWhole && !values.every(Number.isInteger))) return undefined
  const start = low < 0 ? -wrap.period / 2 : 0
  if (low < start * 1.0001 || high > (start + wrap.period) * 1.0001) return undefined
  const counts = times(SECTORS, () => 0)
  // Values at the very ends are left out, since clipping puts them there too.
  for (const value of values)
    if (value > low && value < high) counts[Math.floor((SECTORS * (value - low)) / (high - low))]++
  const atSeam = Math.min(counts[0], counts[SECTORS - 1])
  const emptiest = Math.min(...times(SECTORS - 5, (i) => sum(counts.slice(i, i + 5))))
  return atSeam >= FEWEST_AT_SEAM && emptiest < atSeam ? wrap : undefined
}

export const wrapping: Check = (trial) =>
  trial.parts.flatMap((part) => {
    const channels = samplesOf(part).flatMap((sample) => channelsOf(thinned(sample, shotsToCheck(trial))))
    const wrap = channels.map(wrapOf).find(Boolean)
    // The mean of a trace does not wrap as its samples do.
    if (!wrap || trial.mapping.timeAxis !== undefined) return []
    const unwrap = wrap.period
    const message = `The signal wraps around from one end of its range to the other, like ${wrap.cause}. That splits a peak in two, so unwrap it.`
    return [{ part, message, hint: { unwrap }, remedies: [aside({ unwrap })] }]
  })
