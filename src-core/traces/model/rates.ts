import { clamp, dot, sum, times } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { cholesky, solve } from '../../numerics/linear-algebra'
import { STATES, type Interval } from '../../values'
import { HIGH, RESTING, WAITING } from './chain'
import type { Fitting } from './fitting'
import type { TraceModel } from './model'
import { ringUpTime } from './whitening'

export const RATE_NAMES = ['plusToMinus', 'minusToPlus', 'tunnelOut', 'tunnelIn', 'spuriousOut'] as const

export interface Rate {
  name: (typeof RATE_NAMES)[number]
  /** Per sample; null where the traces do not determine it. */
  rate: Interval | null
}

const NAMED_STATES: Record<string, [Rate['name'], number][]> = {
  switching: [
    ['plusToMinus', HIGH],
    ['minusToPlus', RESTING]
  ],
  tunnelling: [
    ['tunnelOut', WAITING],
    ['tunnelIn', HIGH],
    ['spuriousOut', RESTING]
  ]
}

/** With fewer events than this, the shots' own scatter says little of the uncertainty. */
const FEW_EVENTS = 8

/** `step` and `error` are those of the rate's logarithm. Counts of events are nearly normal in their square root. */
function rateInterval(rate: number, step: number, error: number, events: number): Interval | null {
  if (events < FEW_EVENTS) {
    const seen = Math.max(events, 0.5)
    return { value: rate, low: 0, high: rate * (1 + 2.5 * Math.min(error, 2 / Math.sqrt(seen)) + 3 / seen) }
  }
  if (!(error < 1)) return null
  const value = rate * Math.exp(clamp(step, -error, error))
  const end = (side: number): number => value * Math.max(0, 1 + (side * Z95 * error) / 2) ** 2
  return { value, low: end(-1), high: end(1) }
}

/** A signal that is slow to ring up is as slow to show a jump, so up to that share of the jumps goes uncounted. */
function shareInView({ levels }: TraceModel): number {
  return levels.noise === 'poisson' ? 1 : 1 - ringUpTime(levels) / levels.precision.length
}

/** Of the photons counted on the high level: their squared departures from the model, their number, and their shots. */
interface Brightness {
  scatter: number
  photons: number
  shots: number
}

/**
 * How many times more the shots' brightness varies than counting explains, beyond three standard errors. The model takes
 * a dim shot for one that switched, so the rates then come out too high.
 */
function excessScatter({ scatter, photons, shots }: Brightness): number {
  return photons > 0 ? Math.max(1, scatter / photons - 3 * Math.sqrt(2 / shots)) : 1
}

/**
 * The chain's rates and the share of +. Their covariance is the inverse of the sum, over shots, of the products
 * of each shot's slopes, among which are those along the levels and the first states.
 */
export function ratesOf(fitting: Fitting): { rates: Rate[]; plusShare: Interval } {
  const { batch, levelsFit, model } = fitting
  const { chain, starts, plusChance } = model
  const size = 9
  const information = times(size, (i) => times(size, (j): number => (i === j ? 1e-9 : 0)))
  const [total, events] = [times(size, () => 0), [0, 0, 0]]
  const brightness: Brightness = { scatter: 0, photons: 0, shots: 0 }
  const { levels } = model
  fitting.round(batch.traces.length, ({ departures, visits, step, first, high }, shot) => {
    const label = Math.max(0, batch.labels[shot])
    const ofLevels = levelsFit.slopes(shot, high)
    if (levels.noise === 'poisson') {
      brightness.scatter += ofLevels[0] ** 2
      brightness.photons += dot(high, levels.high)
      brightness.shots += sum(high) / high.length
    }
    const slopes = [
      ...times(3, (state) => departures[state] - (1 - step[4 * state]) * visits[state]),
      ...STATES.map((state, own) => (own === label ? first[starts.plus] - plusChance[state] : 0)),
      ...ofLevels
    ]
    slopes.forEach((slope, i) => {
      total[i] += slope
      for (let j = 0; j < size; j++) information[i][j] += slope * slopes[j]
    })
    departures.forEach((count, state) => (events[state] += count))
  })
  // What hardly ever happens is held fixed for the others, since its slopes are mostly rounding.
  const isLoose = (i: number): boolean => i < 5 && information[i][i] < 0.1
  const firm = information.map((row, i) =>
    row.map((each, j) => (i !== j && (isLoose(i) || isLoose(j)) ? 0 : each))
  )
  const factors = cholesky(firm)
  const steps = solve(factors, total)
  const errorOf = (i: number): number => Math.sqrt(solve(factors, times(size, () => 0).with(i, 1))[i])
  const odds = plusChance.minus / (1 - plusChance.minus)
  const shareAt = (side: number): number => 1 - 1 / (1 + odds * Math.exp(side * Z95 * errorOf(3)))
  return {
    rates: NAMED_STATES[chain.kind].map(([name, state]) => {
      // The slopes are along the odds of leaving, which for a fast rate change faster than it does.
      const rate = chain.rates[state]
      const slower = -Math.expm1(-rate) / rate
      const interval = rateInterval(rate, slower * steps[state], slower * errorOf(state), events[state])
      return {
        name,
        rate: interval && {
          ...interval,
          low: interval.low / excessScatter(brightness),
          high: interval.high / shareInView(model)
        }
      }
    }),
    plusShare: { value: plusChance.minus, low: shareAt(-1), high: shareAt(1) }
  }
}
