import { channelSampler, REPLICATES, tailShare } from '../../calibration/bootstrap'
import { hasWarning, type Calibration } from '../../calibration/calibration'
import { heldOutChannel } from '../../calibration/held-out'
import { chernoffInformation } from '../../decoding/repetition'
import { doubtsAmong } from '../../doubts'
import { digitsToTellApart } from '../../numbers'
import { minBy, times } from '../../numerics/arrays'
import { Z95 } from '../../numerics/elementary'
import { percentileInterval } from '../../numerics/intervals'
import { Random } from '../../numerics/random'
import { normalQuantile } from '../../numerics/special'
import { binaryChannel, thresholdErrors, type Channel } from '../../readout/channel'
import type { SweepPoint } from '../../shots/calibration-data'
import { formatWithPrefix } from '../../shots/units'
import { mapInterval, perDecoder, type Decoders, type Interval, type Warning } from '../../values'

import type { QubitTuning, Tuning, TuningPoint } from './result'

type Key = SweepPoint['key']

interface Merits extends Omit<TuningPoint, 'key' | 'input'> {
  doubts: Warning[]
  drawbacks: Warning[]
}

export function settingText({ setting, points }: QubitTuning, key: string | number): string {
  if (typeof key === 'string') return key
  return formatWithPrefix(key, setting.unit, digitsToTellApart(points.map((point) => point.key)))
}

/** What would make one think twice about a setting. The other warnings are on the model, or the same at every point. */
const AGAINST_A_SETTING = ['leakage', 'clipped', 'drift', 'tail-misfit', 'no-overlap']

function informationOf(channel: Channel, isBinary: boolean): Decoders<number> {
  const thresholded = chernoffInformation(binaryChannel(thresholdErrors(channel)))
  return { thresholded, soft: isBinary ? thresholded : chernoffInformation(channel) }
}

/** By the same draws as a comparison's, so that both give the same intervals. */
function bootstrappedInformation(calibration: Calibration): Decoders<Interval> {
  const { scores, settings, frame } = calibration
  const [random, draw] = [new Random(settings.seed, 300), channelSampler(scores)]
  const draws = times(REPLICATES, () => informationOf(draw(random), frame.binary))
  const best = informationOf(heldOutChannel(calibration), frame.binary)
  return perDecoder((decoder) =>
    percentileInterval(
      best[decoder],
      draws.map((each) => each[decoder]),
      tailShare(scores)
    )
  )
}

export function meritsOf(calibration: Calibration): Merits {
  return {
    error: calibration.error.mean,
    chernoffInformation: bootstrappedInformation(calibration),
    leakage: calibration.merit.leakage?.plus ?? null,
    isNoise: hasWarning(calibration, 'indistinguishable'),
    doubts: doubtsAmong(calibration.warnings),
    drawbacks: calibration.warnings.filter(({ code }) => AGAINST_A_SETTING.includes(code))
  }
}

/** Higher scores are better. The true best must outlast every rival's luck, so the margin grows with their number. */
function ranked(
  points: TuningPoint[],
  scoreOf: (point: TuningPoint) => Interval
): { best: Key; asGood: Key[] } {
  const best = minBy(points, (point) => -scoreOf(point).value)
  const top = scoreOf(best)
  const widening = Math.max(1, -normalQuantile(0.05 / Math.max(1, points.length - 1)) / Z95)
  const isAsGood = ({ value, high }: Interval): boolean =>
    top.value - value <= widening * Math.hypot(top.value - top.low, high - value)
  return { best: best.key, asGood: points.filter((point) => isAsGood(scoreOf(point))).map(({ key }) => key) }
}

function qubitTuning({ qubit, name, unit }: SweepPoint, points: TuningPoint[]): QubitTuning {
  const usable = points.filter(({ isNoise }) => !isNoise)
  const own = { qubit, setting: { name, unit }, points }
  if (usable.length === 0) return { ...own, best: null, asGood: perDecoder(() => []) }
  const rankings = {
    thresholded: ranked(usable, ({ error }) => mapInterval(error, (each) => -each)),
    soft: ranked(usable, (point) => point.chernoffInformation.soft)
  }
  return {
    ...own,
    best: perDecoder((decoder) => rankings[decoder].best),
    asGood: perDecoder((decoder) => rankings[decoder].asGood)
  }
}

function edgeWarnings({ qubit, setting, points, asGood }: QubitTuning): Warning[] {
  const ends = [points[0].key, points[points.length - 1].key]
  const isAlone = (key: Key): boolean => Object.values(asGood).some((keys) => keys.join() === String(key))
  if (points.length < 3 || !ends.some((key) => typeof key === 'number' && isAlone(key))) return []
  return [
    {
      code: 'best-at-edge',
      message: `${qubit === null ? 'The' : `For ${qubit}, the`} best ${setting.name} is at the end of the sweep, so a better one may lie beyond. Extend the sweep.`
    }
  ]
}

function drawbacksOfBest(tuning: QubitTuning, measured: Merits[]): Warning[] {
  const { qubit, setting, points, best } = tuning
  return points
    .filter(({ key }) => key === best?.thresholded || key === best?.soft)
    .flatMap(({ key, input }) =>
      measured[input - 1].drawbacks.map((warning) => ({
        ...warning,
        message: `At the best ${setting.name}${qubit === null ? '' : ` of ${qubit}`}, ${settingText(tuning, key)}: ${warning.message}`
      }))
    )
}

/** The points come in the order of their calibrations, which follow the data set among the inputs. */
export function tuningOf(measured: (Merits & { point: SweepPoint })[]): Tuning {
  const qubits = [...new Set(measured.map(({ point }) => point.qubit))].map((qubit) => {
    const own = measured.filter(({ point }) => point.qubit === qubit)
    const points = own.map((each): TuningPoint => {
      const { point, error, chernoffInformation, leakage, isNoise } = each
      return {
        key: point.key,
        input: measured.indexOf(each) + 1,
        error,
        chernoffInformation,
        leakage,
        isNoise
      }
    })
    return qubitTuning(own[0].point, points)
  })
  const doubts = new Map(measured.flatMap((each) => each.doubts).map((doubt) => [doubt.message, doubt]))
  return {
    qubits,
    warnings: [
      ...doubts.values(),
      ...qubits.flatMap((each) => [...drawbacksOfBest(each, measured), ...edgeWarnings(each)])
    ]
  }
}
