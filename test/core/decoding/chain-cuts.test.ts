import { describe, expect, test } from 'vitest'
import { predictRepeats } from '../../../src-core/analyses/compare/repeats'
import { DEFAULT_COMPARE } from '../../../src-core/analyses/compare/settings'
import { decodeRecords } from '../../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../../src-core/decoding/settings'
import { linearSpace, sum, times } from '../../../src-core/numerics/arrays'
import { Random } from '../../../src-core/numerics/random'
import { fit, simulate } from '../../support/simulate'
import { expectWithin } from '../numerics/closeness'

const [COUNT, WIDTH] = [60_000, 5]

/** The fewest errors of any rule on the bits of this cut, found by looking at the labels. */
function fewestErrors({ x, labels }, cut) {
  const counts = times(2 ** WIDTH, () => [0, 0])
  labels.forEach((label, record) => {
    let pattern = 0
    for (let n = 0; n < WIDTH; n++) pattern = 2 * pattern + Number(x[record * WIDTH + n] > cut)
    counts[pattern][label]++
  })
  return sum(counts.map((both) => Math.min(...both)))
}

describe.each([
  { separation: 5, decay: 0.01, wrong: 0, seed: 1 },
  { separation: 5, decay: 0.01, wrong: 0, seed: 2 },
  { separation: 4, decay: 0.04, wrong: 0.01, seed: 3 }
])('a separation of $separation with a decay of $decay, seed $seed', ({ separation, decay, wrong, seed }) => {
  const record = (isPlus, width, random) => {
    let isExcited = isPlus !== random.uniform() < wrong
    return times(width, () => {
      const lasted = isExcited ? Math.min(1, random.exponential() / decay) : 0
      isExcited = lasted === 1
      return separation * lasted + random.normal()
    })
  }
  const calibration = fit(simulate((state, random) => record(state === 'plus', 1, random)[0], 20_000, seed))
  const random = new Random(seed, 9)
  const labels = new Int8Array(COUNT).map((_, i) => i % 2)
  const x = Float64Array.from(times(COUNT, (i) => record(labels[i] === 1, WIDTH, random)).flat())
  const records = { width: WIDTH, x, y: null, labels }
  const fewest = Math.min(...linearSpace(1.5, 4, 26).map((cut) => fewestErrors(records, cut)))

  test('is decoded with a cut that is nearly as good as any in hindsight', () => {
    const { errors, bestCut } = decodeRecords(records, [calibration], { ...DEFAULT_DECODE, repeated: true })
    expect(bestCut.errors.at(-1)).toBeLessThan(1.1 * fewest)
    expect(bestCut.errors.at(-1)).toBeLessThan(errors.thresholded.at(-1))
  })

  test('has the error of that cut predicted', () => {
    const { errors } = predictRepeats(calibration, { ...DEFAULT_COMPARE, maxQubits: WIDTH })
    const { bestCut, thresholded, soft } = errors.at(-1)
    expect(errors[0].bestCut).toEqual(errors[0].thresholded)
    expect(fewest / COUNT).toBeGreaterThan(bestCut.low)
    expect(fewest / COUNT).toBeLessThan(bestCut.high)
    expect(bestCut.value).toBeLessThan(thresholded.value)
    expect(bestCut.value).toBeGreaterThan(soft.value)
    expectWithin(bestCut.value, soft.value, 0.25)
  })
})
