// The predicted error of repeated readouts, against what the real decoder makes of records with no gaps.
import { DEFAULT_COMPARE } from '../../src-core/analyses/compare/settings'
import { predictRepeats } from '../../src-core/analyses/compare/repeats'
import { decodeRecords } from '../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../src-core/decoding/settings'
import { clamp } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { DECODERS, otherState, perState } from '../../src-core/values'
import { sampler } from './experiment'
import { REPEATABLE } from './repeated'

const READOUTS = [2, 5]
const [FEWEST_RECORDS, MOST_RECORDS] = [50_000, 400_000]

/** Half the records are meant to be in each state. The qubit flips only as its readout makes it. */
export function backToBack({ parts, isPlane }, preparation, count, width, random) {
  const draw = perState((state) => sampler(parts[state]))
  const [x, y] = [new Float64Array(count * width), new Float64Array(count * width)]
  const labels = new Int8Array(count).map((_, record) => record % 2)
  labels.forEach((label, record) => {
    const meant = label ? 'plus' : 'minus'
    let state = random.uniform() < preparation[meant] ? otherState(meant) : meant
    for (let at = record * width; at < (record + 1) * width; at++) [x[at], y[at], state] = draw[state](random)
  })
  return { width, x, y: isPlane ? y : null, labels }
}

export function repeatChecks({ seed, platform, isLabelled, readout, preparation }, calibration) {
  if (!isLabelled || !REPEATABLE.includes(platform)) return {}
  const width = READOUTS.at(-1)
  const { errors } = predictRepeats(calibration, { ...DEFAULT_COMPARE, maxQubits: width })
  const rows = (of) =>
    Object.fromEntries(
      READOUTS.flatMap((n) => DECODERS.map((decoder) => [`${n} repeats, ${decoder}`, of(n - 1, decoder)]))
    )
  if (!errors) return rows(() => [null, NaN])
  // A count of errors stands for the truth only where its own noise is a small part of the interval's width.
  const recordsFor = ({ value, low, high }, part) => value / (part * (high - low)) ** 2
  const wanted = Object.values(rows((n, decoder) => recordsFor(errors[n][decoder], 1 / 16)))
  if (Math.min(...wanted) > 4 * MOST_RECORDS) return {}
  const count = 2 * Math.ceil(clamp(Math.max(...wanted), FEWEST_RECORDS, MOST_RECORDS) / 2)
  const records = backToBack(readout, preparation, count, width, new Random(seed, 7020))
  const wrong = decodeRecords(records, [calibration], { ...DEFAULT_DECODE, repeated: true }).errors
  return rows((n, decoder) => {
    const predicted = errors[n][decoder]
    // No error among the records says nothing of a lower end that is too small to give one.
    const isUnresolved = wrong[decoder][n] === 0 && predicted.low > 0 && predicted.low * count < 1
    return [
      predicted,
      count >= recordsFor(predicted, 1 / 8) && !isUnresolved ? wrong[decoder][n] / count : undefined
    ]
  })
}
