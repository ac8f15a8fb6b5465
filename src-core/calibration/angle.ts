import { clamp } from '../numerics/arrays'
import { Z95 } from '../numerics/elementary'
import type { Sample } from '../shots/sample'
import { ANGLE_INTERVAL } from '../tuned-factors'
import type { Interval } from '../values'
import type { BinnedShots } from './cells'
import { SHOTS_FOR_FRAME, type Frame } from './frame'
import { CutJudge } from './straight-cuts'
import { thresholdOf, type PlacedCut } from './threshold'

const WIDEST_TILT = 1.4
const LOPSIDED = 2.7

/** Whether either state's shots differ on the two sides of the axis between the peaks, as with leakage. */
function isLopsided({ space: { u, v, counts }, totals }: BinnedShots, { separation }: Frame): boolean {
  const features = [
    (_: number, across: number) => (Math.abs(across) > 2.5 ? Math.sign(across) : 0),
    (_: number, across: number) => (Math.abs(across) > 3.5 ? Math.sign(across) : 0),
    (along: number, across: number) => clamp(along, -6, 6) * clamp(across, -6, 6)
  ]
  return [0, 1].some((row) =>
    features.some((feature) => {
      let [total, squares] = [0, 0]
      for (let i = 0; i < u.length; i++) {
        const value = feature(u[i] - (row - 0.5) * separation, v[i])
        total += counts[row][i] * value
        squares += counts[row][i] * value * value
      }
      // The axis itself is known only from the shots that set the frame.
      return Math.abs(total) > LOPSIDED * Math.sqrt(squares * (1 + totals[row] / SHOTS_FOR_FRAME))
    })
  )
}

/** The tilts on one side that misread too few more shots to be ruled out. Null if they never end. */
function allowedTilt(judge: CutJudge, { cut }: PlacedCut, side: number): number | null {
  const best = [cut, judge.scan(cut[1]).cut].sort((a, b) => judge.error(a) - judge.error(b))[0]
  for (let turn = 0.01; turn < WIDEST_TILT; turn *= 1.25)
    if (judge.lead(best, judge.scan(cut[1] + side * turn).cut) > ANGLE_INTERVAL.allowedLead)
      return cut[1] + side * turn
  return null
}

/**
 * The angle of the best straight cut in the IQ plane; null where the shots do not determine it. Between symmetric
 * peaks it is that of their axis, which all shots fix far better than the few misread ones do.
 */
export function angleInterval(
  shots: BinnedShots,
  placed: PlacedCut,
  frame: Frame,
  sample: Sample
): Interval | null {
  const { angle: value } = thresholdOf(placed.cut, frame, sample)
  const [minus, plus] = shots.totals.map((total) => 1 / Math.min(total, SHOTS_FOR_FRAME))
  const axisError =
    ANGLE_INTERVAL.axisInflation * Math.sqrt((minus + plus) * (1 / frame.separation ** 2 + 1 / 4))
  const judge = new CutJudge(shots, frame)
  const isAlongAxis = placed.freedom !== 'angle' && !isLopsided(shots, frame)
  const [low, high] = [-1, 1].map((side) =>
    isAlongAxis ? side * Z95 * axisError : allowedTilt(judge, placed, side)
  )
  if (low === null || high === null || high - low > 2 * WIDEST_TILT) return null
  const ends = [low, high].map((tilt) => {
    const turn = thresholdOf([0, tilt], frame, sample).angle - value
    return value + Math.atan2(Math.sin(turn), Math.cos(turn))
  })
  return { value, low: Math.min(...ends), high: Math.max(...ends) }
}
