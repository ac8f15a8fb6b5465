// What the numbers say about two channels that only a convention makes I and Q.
import { quantiles, sum } from '../numerics/arrays'
import { thinned, type Sample } from '../shots/sample'
import { channelsOf, samplesOf, type Part } from './parts'
import { correlationScore } from './shape'

const PARTS_TO_JUDGE = 12
const SHOTS_TO_JUDGE = 4000
/** In standard deviations from a state's peak. */
const STRAY = 3.5
const FEWEST_STRAYS = 5
/** A phase-sensitive amplifier widens one quadrature, but seldom by more than this. */
const MOST_WIDTH_RATIO = 10

type Pair = [Float64Array, Float64Array]

function areCorrelated(pairs: Pair[]): boolean {
  const chiSquared = sum(pairs.map((pair) => correlationScore(...pair) ** 2))
  return chiSquared > pairs.length + 8 * Math.sqrt(2 * pairs.length)
}

function statesOf(parts: Part[]): [Sample, Sample][] {
  return parts
    .slice(0, PARTS_TO_JUDGE)
    .flatMap(({ samples: { minus, plus } }) =>
      minus?.y && plus?.y ? [[thinned(minus, SHOTS_TO_JUDGE), thinned(plus, SHOTS_TO_JUDGE)]] : []
    )
}

/** Decay and preparation errors move I and Q of a shot together. */
export function channelsMoveTogether(parts: Part[]): boolean {
  const samples = parts.slice(0, PARTS_TO_JUDGE).flatMap(samplesOf)
  return areCorrelated(
    samples.flatMap((sample) => (sample.y ? [channelsOf(thinned(sample, SHOTS_TO_JUDGE)) as Pair] : []))
  )
}

/** Shots of different states share nothing, even if they have the same number. */
export function statesMoveTogether(parts: Part[]): boolean {
  return areCorrelated(
    statesOf(parts).flatMap(([minus, plus]) =>
      channelsOf(minus).map((values, i): Pair => [values, channelsOf(plus)[i]])
    )
  )
}

function peakOf(values: Float64Array): { centre: number; width: number } {
  const [low, centre, high] = quantiles(values, null, [0.25, 0.5, 0.75])
  return { centre, width: (high - low) / 1.349 }
}

/** Whether the shots that stray towards the other state in one channel stay where they are in the other. */
function straysAlone(own: Sample, other: Sample, channel: number): boolean {
  const [first, second] = [channel, 1 - channel].map((i) => {
    const values = channelsOf(own)[i]
    const { centre, width } = peakOf(values)
    const step = peakOf(channelsOf(other)[i]).centre - centre
    return { progress: values.map((value) => (value - centre) / step), noise: width / Math.abs(step) }
  })
  const isStray = (_: number, shot: number): boolean => first.progress[shot] > STRAY * first.noise
  const [moved, followed] = [first, second].map(({ progress }) => progress.filter(isStray))
  const count = moved.length
  return (
    count >= FEWEST_STRAYS &&
    first.noise < 1 / STRAY &&
    sum(followed) < 0.3 * sum(moved) &&
    sum(moved) - sum(followed) > 6 * Math.sqrt(count) * Math.hypot(first.noise, second.noise)
  )
}

function widthRatio(sample: Sample): number {
  const widths = channelsOf(sample).map((values) => peakOf(values).width)
  return Math.min(...widths) > 0 ? Math.max(...widths) / Math.min(...widths) : 1
}

/** Two qubits decay each on its own, and need not share an amplifier's noise. */
export function channelsGoTheirOwnWays(parts: Part[]): boolean {
  const states = statesOf(parts)
  const apart = states.filter(
    ([minus, plus]) =>
      Math.min(widthRatio(minus), widthRatio(plus)) > MOST_WIDTH_RATIO ||
      [0, 1].some((channel) => straysAlone(minus, plus, channel) || straysAlone(plus, minus, channel))
  )
  return apart.length > states.length / 4 && !channelsMoveTogether(parts)
}
