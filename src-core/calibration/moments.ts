import type { Sample } from '../shots/sample'
import type { Threshold } from '../readout/threshold'
import type { SignalMoments } from './calibration'

/** The moments of O along the threshold's axis, in one pass. */
export function signalMoments(
  { x, y, weight }: Sample,
  { angle, value }: Pick<Threshold, 'angle' | 'value'>
): SignalMoments {
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  // Sums about a point among the shots lose no digits to the signal's offset.
  const about = weight ? value : x[x.length >> 1] * cos + (y ? y[x.length >> 1] * sin : 0)
  const sums = new Float64Array(5)
  for (let i = 0; i < x.length; i++) {
    const count = weight ? weight[i] : 1
    const offset = x[i] * cos + (y ? y[i] * sin : 0) - about
    const square = offset * offset
    sums[0] += count
    sums[1] += count * offset
    sums[2] += count * square
    sums[3] += count * square * offset
    sums[4] += count * square * square
  }
  const [, first, second, third, fourth] = sums.map((total) => total / sums[0])
  return {
    mean: about + first,
    variance: Math.max(0, second - first ** 2),
    third: third - 3 * first * second + 2 * first ** 3,
    fourth: Math.max(0, fourth - 4 * first * third + 6 * first ** 2 * second - 3 * first ** 4)
  }
}
