// Repeated readouts of one qubit, which flips during them as its readout does, and between them as well.
import { decodeRecords } from '../../src-core/decoding/records'
import { DEFAULT_DECODE } from '../../src-core/decoding/settings'
import { sum } from '../../src-core/numerics/arrays'
import { Random } from '../../src-core/numerics/random'
import { otherState, perState } from '../../src-core/values'
import { sampler } from './experiment'
import { between, logBetween, sometimes } from './readouts'

export const REPEATABLE = ['gaussian', 'transmon', 'counts', 'heavy tails']
const MOST_OUTCOMES = 40_000

/** Records of the experiment's readout, the state that each starts in, and the true numbers. */
export function drawRepeated({ seed, snr, readout }) {
  const random = new Random(seed, 7003)
  // A fainter readout is repeated more often.
  const width = Math.round(logBetween(random, 1.5, Math.min(1000, 12 + 30 / snr)))
  const count = Math.round(logBetween(random, 30, MOST_OUTCOMES / width))
  const plusShare = [0.5, between(random, 0.05, 0.95), between(random, 0.05, 0.95), random.below(2)][
    random.below(4)
  ]
  const idle = perState(() => sometimes(random, 0.7, 0.01 / width, Math.min(0.15, 2 / width)))
  const draw = perState((state) => sampler(readout.parts[state]))
  const [x, y] = [new Float64Array(count * width), new Float64Array(count * width)]
  const labels = new Int8Array(count).map(() => Number(random.uniform() < plusShare))
  labels.forEach((label, record) => {
    let state = label ? 'plus' : 'minus'
    for (let at = record * width; at < (record + 1) * width; at++) {
      ;[x[at], y[at], state] = draw[state](random)
      if (random.uniform() < idle[state]) state = otherState(state)
    }
  })
  const flips = perState((state) =>
    sum(
      readout.parts[state].map(({ weight, ends }) => weight * (ends === state ? idle[state] : 1 - idle[ends]))
    )
  )
  return { records: { width, x, y: readout.isPlane ? y : null, labels }, flips, plusShare }
}

export function repeatedChecks(experiment, calibration) {
  if (!REPEATABLE.includes(experiment.platform)) return {}
  const { records, flips, plusShare } = drawRepeated(experiment)
  const { findings } = decodeRecords(records, [calibration], { ...DEFAULT_DECODE, repeated: true }).repeated
  return {
    'Flips − → +': [findings.flipIntervals.minus, flips.minus],
    'Flips + → −': [findings.flipIntervals.plus, flips.plus],
    'QND fidelity': [findings.qnd.fidelity, 1 - (flips.minus + flips.plus) / 2],
    'Initial share of +': [findings.initialPlusShare, plusShare]
  }
}
