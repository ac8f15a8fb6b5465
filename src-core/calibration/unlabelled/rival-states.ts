import { shotsSample } from '../../shots/sample'
import { perState, type Pair } from '../../values'
import type { Calibration, SignalMoments } from '../calibration'
import { rivalScores, type Scores } from '../held-out'
import { signalMoments } from '../moments'

function centralMoments(values: number[], counts: number[]): SignalMoments {
  return signalMoments(
    { ...shotsSample(values), weight: new Float64Array(counts) },
    { angle: 0, value: values[values.length >> 1] }
  )
}

/** The calibration as each rival solution has it: the same decoders, with other scores and moments. */
export function rivalCalibrations(calibration: Calibration): Calibration[] {
  const { scores, moments } = calibration
  const rivals = rivalScores(scores)
  if (rivals.length === 0) return []
  // The scores hold u, which is proportional to O but for an offset.
  const own = perState((state) => centralMoments(scores[state].signal, scores[state].weight).mean)
  const scale = (moments.plus.mean - moments.minus.mean) / (own.plus - own.minus)
  const momentsOf = (rival: Scores): Pair<SignalMoments> =>
    perState((state) =>
      centralMoments(
        rival[state].signal.map((u) => moments.minus.mean + scale * (u - own.minus)),
        rival[state].weight
      )
    )
  return rivals.map((rival) => ({ ...calibration, scores: rival, moments: momentsOf(rival) }))
}
