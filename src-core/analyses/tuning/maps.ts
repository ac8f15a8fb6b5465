import { digitsToTellApart, formatNumber } from '../../numbers'
import { withUnit, type Axis, type Figure, type Series } from '../../presentation/figure'
import { keyText } from '../../presentation/sweep-axis'
import { prefixedFor } from '../../shots/units'
import { DECODERS, type Decoder } from '../../values'
import { rankedQuality, sweptAxes, valuesOf, type Key, type SweptAxis } from './points'
import type { QubitTuning, TuningPoint } from './result'

/** The deepest shade leaves the numbers and the frames legible. */
const DEEPEST = 0.6

function axisOf({ name, unit, keys }: SweptAxis): Axis {
  const numbers = keys.filter((key) => typeof key === 'number')
  const prefixed = numbers.length === keys.length && prefixedFor(Math.max(...numbers.map(Math.abs)), unit)
  const { exponent, unit: shown } = prefixed || { exponent: 0, unit }
  const digits = Math.max(5, digitsToTellApart(keys))
  return {
    label: withUnit(name, shown),
    categories: keys.map((key) => keyText(typeof key === 'number' ? key / 10 ** exponent : key, digits)),
    whole: true,
    min: -0.5,
    max: keys.length - 0.5
  }
}

/** The border of a set of cells: each side that no other of them shares, `reach` from its cell's middle. */
function borderOf(cells: number[][], reach: number): number[][] {
  const taken = new Set(cells.map(String))
  const sides = [-1, 1].flatMap((step) => [
    [step, 0],
    [0, step]
  ])
  return cells.flatMap(([x, y]) =>
    sides
      .filter(([dx, dy]) => !taken.has(String([x + dx, y + dy])))
      .map(([dx, dy]) => [-1, 1].flatMap((end) => [x + reach * (dx + end * dy), y + reach * (dy + end * dx)]))
  )
}

/** For two swept settings: a map for each decoder, of the figure by which it ranks them. */
export function tuningMaps(tuning: QubitTuning, inputs: number[]): Figure[] {
  const { points, best, asGood, levels } = tuning
  const axes = sweptAxes(tuning)
  const placeOf = (point: TuningPoint): number[] => valuesOf(point).map((key, i) => axes[i].keys.indexOf(key))
  const frame = (label: string, hue: Series['hue'], keys: Key[], reach: number): Series => ({
    label,
    hue,
    mark: 'contour',
    points: [],
    outlines: [borderOf(points.filter(({ key }) => keys.includes(key)).map(placeOf), reach)]
  })
  const seriesOf = (decoder: Decoder): Series[] => {
    const cells = points.map((point) => {
      const { error, chernoffInformation } = rankedQuality(tuning, point)
      const { value } = chernoffInformation.soft
      return decoder === 'soft'
        ? { point, value, merit: value }
        : { point, value: 100 * error.value, merit: -Math.log(error.value) }
    })
    const merits = cells.map(({ merit }) => merit)
    const [worst, top] = [Math.min(...merits), Math.max(...merits)]
    const shaded = cells.map(({ point, value, merit }) => {
      const [x, y] = placeOf(point)
      const shade = (DEEPEST * (merit - worst)) / (top - worst || 1)
      return {
        x,
        y,
        value,
        shade,
        text: formatNumber(value, decoder === 'soft' ? 3 : 2),
        link: inputs[point.input]
      }
    })
    const [from, to] = [worst, top].map((merit) => shaded[merits.indexOf(merit)].text)
    const label = decoder === 'soft' ? `C, from ${from} to ${to}` : `Error, from ${from}% to ${to}%`
    const map: Series = { label, hue: 'minus', mark: 'cells', points: shaded }
    if (!best) return [map]
    return [
      map,
      frame('As good', 'other', asGood[decoder], 0.5),
      frame('Best', 'soft', [best[decoder]], 0.42)
    ]
  }
  const texts = {
    thresholded: {
      id: 'error-by-setting',
      title: 'Single-shot error',
      caption: `The error of one thresholded shot${levels === 3 ? ' among three levels' : ''} in percent, on held-out shots. A deeper colour is a lower error, on a logarithmic scale.`
    },
    soft: {
      id: 'information-by-setting',
      title: 'Information in a shot',
      caption: `The soft Chernoff information C${levels === 3 ? ' of the two levels that are hardest to tell apart' : ''}. The error of N qubits falls as e^(−N·C), so a deeper colour is better.`
    }
  }
  const [x, y] = axes.map(axisOf)
  return DECODERS.map((decoder) => ({ ...texts[decoder], x, y, series: seriesOf(decoder) }))
}
