import type { SweepPoint } from '../../shots/calibration-data'
import { DECODERS, perDecoder, type Warning } from '../../values'
import type { Merits } from './merits'
import { rankedQuality, settingName, settingText, sweptAxes, valuesOf, type Key } from './points'
import { ranked } from './ranking'
import type { QubitTuning, Tuning, TuningPoint } from './result'

export { meritsOf } from './merits'

interface Measured extends Merits {
  point: SweepPoint
  /** Shots were prepared in a third level, whether or not its calibration describes them. */
  hasThird?: boolean
}

function qubitTuning(own: Measured[], all: Measured[]): QubitTuning {
  const { qubit, name, unit, values } = own[0].point
  const points = own.map((each): TuningPoint => {
    const { point, error, chernoffInformation, threeLevels, leakage, isNoise } = each
    return {
      key: point.key,
      ...(point.values && { values: point.values.map(({ key }) => key) }),
      input: all.indexOf(each) + 1,
      error,
      chernoffInformation,
      ...(threeLevels && { threeLevels }),
      leakage,
      isNoise
    }
  })
  const usable = points.filter(({ isNoise }) => !isNoise)
  const levels = usable.length > 0 && usable.every(({ threeLevels }) => threeLevels) ? 3 : 2
  const sweep = {
    qubit,
    setting: { name, unit },
    ...(values && { settings: values.map((each) => ({ name: each.name, unit: each.unit })) }),
    ...(own.some(({ hasThird, threeLevels }) => hasThird || threeLevels) && ({ levels } as const)),
    points
  }
  if (usable.length === 0) return { ...sweep, best: null, asGood: perDecoder(() => []) }
  const candidates = usable.map((point) => ({
    ...rankedQuality(sweep, point),
    key: point.key,
    causes: all[point.input - 1][levels === 3 ? 'causesOfThreeLevels' : 'causes']
  }))
  const rankings = perDecoder((decoder) => ranked(candidates, decoder))
  const chosenByFit = DECODERS.filter((decoder) => rankings[decoder].isByFit)
  return {
    ...sweep,
    best: perDecoder((decoder) => rankings[decoder].best),
    asGood: perDecoder((decoder) => rankings[decoder].asGood),
    ...(chosenByFit.length > 0 && { chosenByFit })
  }
}

/** For each setting at one of whose ends lie all the points that are as good as a decoder's best. */
function edgeWarnings(tuning: QubitTuning): Warning[] {
  const { qubit, points, asGood } = tuning
  return sweptAxes(tuning).flatMap(({ name, keys }, axis) => {
    const holdsAll = (end: Key): boolean =>
      DECODERS.some((decoder) => {
        const good = points.filter(({ key }) => asGood[decoder].includes(key))
        return good.length > 0 && good.every((point) => valuesOf(point)[axis] === end)
      })
    const ends = [keys[0], keys[keys.length - 1]]
    if (keys.length < 3 || !ends.some((end) => typeof end === 'number' && holdsAll(end))) return []
    return {
      code: 'best-at-edge',
      message: `${qubit === null ? 'The' : `For ${qubit}, the`} best ${name} is at the end of the sweep, so a better one may lie beyond. Extend the sweep.`
    }
  })
}

function drawbacksOfBest(tuning: QubitTuning, measured: Merits[]): Warning[] {
  const { qubit, points, best } = tuning
  return points
    .filter(({ key }) => key === best?.thresholded || key === best?.soft)
    .flatMap(({ key, input }) =>
      measured[input - 1].drawbacks.map((warning) => ({
        ...warning,
        message: `At the best ${settingName(tuning)}${qubit === null ? '' : ` of ${qubit}`}, ${settingText(tuning, key)}: ${warning.message}`
      }))
    )
}

/** The points come in the order of their calibrations, which follow the data set among the inputs. */
export function tuningOf(measured: Measured[]): Tuning {
  const qubits = [...new Set(measured.map(({ point }) => point.qubit))].map((qubit) =>
    qubitTuning(
      measured.filter(({ point }) => point.qubit === qubit),
      measured
    )
  )
  const doubts = new Map(measured.flatMap((each) => each.doubts).map((doubt) => [doubt.message, doubt]))
  return {
    qubits,
    warnings: [
      ...doubts.values(),
      ...qubits.flatMap((each) => [...drawbacksOfBest(each, measured), ...edgeWarnings(each)])
    ]
  }
}
