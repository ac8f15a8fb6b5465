import type { Calibration } from '../calibration/calibration'
import { minBy, sum } from '../numerics/arrays'
import { binaryChannel, bitLlrs } from '../readout/channel'
import type { Pair } from '../values'
import type { Records } from '../shots/records'
import { cutsForCodes, encodedErrors, heldOutPicker, type BitReadout } from './best-cut'
import { measuredLengths } from './record-lengths'
import type { RepeatedModel } from './repeated'
import { softErrors } from './repetition'
import type { DecodeSettings } from './settings'
import { tallyDecisions, type Decisions, type Voter } from './tally'

/** Thresholding with the cuts that are placed for each length of a code or a chain. The records' labels only score them. */
export interface BestCutDecisions extends Decisions {
  /** For each of the `measuredLengths`, each calibration's cut. */
  cuts: BitReadout[][]
}

/** Every distinct cut costs a pass over the records. Beyond this many outcomes in all, lengths share their cuts. */
const MOST_OUTCOMES = { code: 1e8, repeated: 2e7 }
const MOST_QUBITS_CHECKED = 50

function cutPlacer(calibrations: Calibration[], encodingError: number): (qubits: number) => BitReadout[] {
  const placers = calibrations.map((each) => cutsForCodes(heldOutPicker(each), encodingError))
  const usual = placers.map((cutFor) => cutFor(1))
  return (qubits) => {
    const moved = placers.map((cutFor, n) => (n < qubits ? cutFor(qubits) : usual[n]))
    if (calibrations.length === 1 || qubits > MOST_QUBITS_CHECKED) return moved
    // Each cut suits a code of qubits like its own. Among unlike ones they can do worse than the usual cuts.
    return minBy([usual, moved], (cuts) => {
      const bits = cuts
        .slice(0, qubits)
        .map(({ errors }) => binaryChannel(encodedErrors(errors, encodingError)))
      return softErrors(bits, qubits, 'coarse')[qubits - 1]
    })
  }
}

/** The places in `cuts` that hold the same ones, each group in rising order. */
function groupsOf(cuts: BitReadout[][]): number[][] {
  const groups = new Map<string, number[]>()
  cuts.forEach((each, i) => {
    const key = JSON.stringify(each)
    groups.set(key, [...(groups.get(key) ?? []), i])
  })
  return [...groups.values()]
}

function cutsByLength(
  records: Records,
  lengths: number[],
  place: (qubits: number) => BitReadout[],
  isRepeated: boolean
): BitReadout[][] {
  const { width, x } = records
  const own = lengths.map(place)
  const passes = sum(
    groupsOf(own).map((group) => (isRepeated ? 1 : lengths[group[group.length - 1]] / width))
  )
  if (passes * x.length <= MOST_OUTCOMES[isRepeated ? 'repeated' : 'code']) return own
  // The whole record keeps its own cut, and so does a single outcome.
  const nearest = (length: number): number => width / 4 ** Math.round(Math.log2(width / length) / 2)
  return lengths.map((length) => place(length === 1 ? 1 : Math.round(nearest(length))))
}

/** Gives each outcome the value for the state that its cut reads. */
function cutVoter(
  { width, x, y }: Records,
  cuts: BitReadout[],
  values: Pair<number>[],
  ifMissing: number
): Voter {
  const readers = cuts.map(({ threshold: { angle, value, plusAbove } }, n) => {
    const { minus, plus } = values[n]
    const sides = Float64Array.from(plusAbove ? [minus, plus] : [plus, minus])
    return { cos: Math.cos(angle), sin: Math.sin(angle), value, sides }
  })
  return (first, length, votes) => {
    for (let n = 0; n < length; n++) {
      const { cos, sin, value, sides } = readers[readers.length > 1 ? n : 0]
      for (let to = n, at = first * width + n; to < votes.length; to += length, at += width) {
        const signal = x[at] * cos + (y ? y[at] * sin : 0)
        votes[to] = Number.isFinite(signal) ? sides[+(signal >= value)] : ifMissing
      }
    }
  }
}

function bitsOf(records: Records, cuts: BitReadout[]): Int8Array {
  const values = cuts.map(() => ({ minus: 0, plus: 1 }))
  const read = cutVoter(records, cuts, values, -1)
  const [bits, row] = [new Int8Array(records.x.length), new Float64Array(records.width)]
  for (let start = 0; start < bits.length; start += records.width) {
    read(start / records.width, records.width, row)
    bits.set(row, start)
  }
  return bits
}

/** `usual` holds the decisions with the single-shot thresholds, which stand wherever no cut has moved. */
export function decideWithBestCuts(
  records: Records,
  calibrations: Calibration[],
  settings: DecodeSettings,
  repeated: RepeatedModel | null,
  usual: Decisions
): BestCutDecisions {
  const { width } = records
  const lengths = measuredLengths(width)
  const perQubitError = repeated ? 0 : settings.encodingError
  const place = repeated ? repeated.cutPlacer() : cutPlacer(calibrations, perQubitError)
  const cuts = cutsByLength(records, lengths, place, repeated !== null)

  const result = { llr: usual.llr, errors: [...usual.errors], cuts }
  for (const group of groupsOf(cuts)) {
    const own = cuts[group[0]]
    if (own.every(({ threshold }, n) => threshold === calibrations[n].threshold)) continue
    const llrs = own.map(({ errors }) => bitLlrs(encodedErrors(errors, perQubitError)))
    const follow = repeated?.follower(bitsOf(records, own))
    const vote = cutVoter(records, own, llrs, 0)
    const ownLengths = group.map((i) => lengths[i])
    const { llr, errors } = tallyDecisions(records, ownLengths, vote, follow, repeated?.toIntended)
    group.forEach((i, k) => (result.errors[i] = errors[k]))
    if (ownLengths.includes(width)) result.llr = llr
  }
  return result
}
