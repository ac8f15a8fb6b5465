import { formatCount, formatNumber } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { hashedCounts } from '../../numerics/hashed-counts'
import { thinned, type Sample } from '../../shots/sample'
import { samplesOf, type Part } from '../parts'
import { aside } from '../proposal'
import { shotsToCheck, type Check, type Finding } from './check'

const FEWEST_ALIKE = 10
const FEWEST_LEVELS = 30
/** How many times as frequent as its neighbours a spike is. */
const PROMINENCE = 8
const SLOT_BITS = 14

type Shot = [x: number, y: number]

function countOf({ x, y }: Sample, shot: Shot): number {
  let count = 0
  for (let i = 0; i < x.length; i++) if (x[i] === shot[0] && (!y || y[i] === shot[1])) count++
  return count
}

/** The different values in rising order, and how often each occurs. */
function levelsOf(values: Float64Array): { levels: Float64Array; counts: Int32Array } {
  const [levels, counts] = [values.slice().sort(), new Int32Array(values.length)]
  let last = -1
  for (let i = 0; i < levels.length; i++) {
    if (last < 0 || levels[i] !== levels[last]) levels[++last] = levels[i]
    counts[last]++
  }
  return { levels: levels.subarray(0, last + 1), counts: counts.subarray(0, last + 1) }
}

/** A value far more frequent than its neighbours. At the very end of the values that is clipping, or darkness. */
function spike(sample: Sample): Shot | undefined {
  const fewest = Math.max(FEWEST_ALIKE, 0.001 * sample.x.length)
  if (hashedCounts(sample.x, SLOT_BITS).fullest < fewest) return undefined
  const { levels, counts } = levelsOf(sample.x)
  if (levels.length < FEWEST_LEVELS) return undefined
  const isSpike = (count: number, i: number): boolean => {
    if (count < fewest || count <= PROMINENCE * (counts[i + 1] ?? 0)) return false
    const beside = Math.max(...counts.slice(Math.max(0, i - 10), i), ...counts.slice(i + 1, i + 11))
    const inward = i === 0 ? 1 : i === counts.length - 1 ? -1 : 0
    const isAtEnd =
      inward !== 0 && Math.abs(levels[i + inward] - levels[i]) < (levels[levels.length - 1] - levels[0]) / 10
    const isZeroOfPlane = sample.y !== null && levels[i] === 0
    return count > PROMINENCE * beside && (!isAtEnd || isZeroOfPlane)
  }
  const at = counts.findIndex(isSpike)
  if (at < 0) return undefined
  const shot: Shot = [levels[at], sample.y?.[sample.x.indexOf(levels[at])] ?? 0]
  // Clipping that fills a corner of the plane fills its edges too.
  const share = at === 0 || at === counts.length - 1 ? 0.9 : 0.5
  return countOf(sample, shot) > share * counts[at] ? shot : undefined
}

/** A run of one value at either end, far longer than its frequency elsewhere explains. */
function stuckEnd({ x, y }: Sample, rest: Sample): { shot: Shot; run: number } | undefined {
  for (const [start, step] of [
    [x.length - 1, -1],
    [0, 1]
  ]) {
    const shot: Shot = [x[start], y?.[start] ?? 0]
    let run = 1
    while (x[start + run * step] === shot[0] && (!y || y[start + run * step] === shot[1])) run++
    if (run < FEWEST_ALIKE || x.length - run < FEWEST_LEVELS) continue
    const share = ((countOf(rest, shot) * x.length) / rest.x.length - run) / (x.length - run)
    if (run * Math.log(Math.max(share, 0) + 0.05) < -40) return { shot, run }
  }
  return undefined
}

function isWhole({ x }: Sample): boolean {
  return x.every(Number.isInteger)
}

function findingOn(part: Part, most: number): Finding[] {
  const samples = samplesOf(part)
  const few = samples.map((sample) => thinned(sample, most))
  const describe = ([x, y]: Shot): string =>
    samples[0].y ? `I = ${formatNumber(x, 6)}, Q = ${formatNumber(y, 6)}` : formatNumber(x, 6)
  const stuck = samples.flatMap((sample, i) => stuckEnd(sample, few[i]) ?? [])
  const spiked = few.map(spike).find(Boolean)
  const shot = spiked ?? stuck[0]?.shot
  if (!shot) return []
  if (!spiked && few.every(isWhole)) {
    // Without labels, a run of dark shots is what sorted data looks like.
    if (part.samples.unlabelled) return []
    const message = `${formatCount(sum(stuck.map(({ run }) => run)))} shots in a row are exactly ${describe(shot)}, as when a buffer was never filled or the qubit was lost. Other shots have that value too, so cut those rows from the file.`
    return [{ part, message }]
  }
  const ignore = samples[0].y ? shot : [shot[0]]
  const count = sum(samples.map((sample) => countOf(sample, shot)))
  const message = `${formatCount(count)} identical shots are exactly ${describe(shot)}, as when a buffer was never filled. They are no measurements, so leave them out.`
  return [{ part, message, hint: { ignore }, remedies: [aside({ ignore })] }]
}

/** A qubit of the records that always reads the same would vote the same way in every record. */
function deadOutcome(part: Part): Finding[] {
  const samples = samplesOf(part)
  const first = samples[0]?.x[0]
  const isDead =
    sum(samples.map(({ x }) => x.length)) >= 100 &&
    samples.every(
      ({ x, y }) =>
        x.every((value) => value === first) && (y?.every((value) => value === y[0]) ?? samples.length > 1)
    )
  if (!isDead) return []
  const message = `Every shot has the same value, so this channel measured nothing. Leave it out of the signal.`
  return [{ part, message, hint: { signal: null } }]
}

export const identicalValues: Check = (trial) =>
  trial.parts.flatMap((part) => [...findingOn(part, shotsToCheck(trial)), ...deadOutcome(part)])
