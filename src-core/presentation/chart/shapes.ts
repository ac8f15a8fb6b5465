import type { Chart } from 'chart.js'
import type { Series } from '../figure'
import { fillOpacity, styleOf, translucent, type Look } from './theme'

// The marks that Chart.js does not draw: the areas and contours of a map, and bars.

const HALF_BAR = 0.3

/** The levels of an area add up to about this opacity. */
function tintOf(series: Series): number {
  return (series.hue === 'minus' ? 0.5 : 0.42) / Math.max(2.5, series.outlines?.length ?? 1)
}

function tracePath({ ctx, scales: { x, y } }: Chart, curves: number[][]): void {
  ctx.beginPath()
  for (const curve of curves) {
    ctx.moveTo(x.getPixelForValue(curve[0]), y.getPixelForValue(curve[1]))
    for (let i = 2; i < curve.length; i += 2)
      ctx.lineTo(x.getPixelForValue(curve[i]), y.getPixelForValue(curve[i + 1]))
  }
}

function drawBars({ ctx, scales: { x, y } }: Chart, series: Series, colour: string): void {
  ctx.fillStyle = translucent(colour, 2 * fillOpacity(series) + 0.1)
  for (const point of series.points) {
    const [left, right] = [point.x - HALF_BAR, point.x + HALF_BAR].map((each) => x.getPixelForValue(each))
    const [top, bottom] = [point.y, y.min].map((each) => y.getPixelForValue(Math.max(each, y.min)))
    ctx.fillRect(left, top, right - left, bottom - top)
  }
}

export function drawShapes(chart: Chart, series: Series, { theme, fontSize }: Look): void {
  const { ctx } = chart
  const { colour, dash } = styleOf(series, theme)
  if (series.mark === 'bars') drawBars(chart, series, colour)
  for (const curves of series.outlines ?? []) {
    tracePath(chart, curves)
    if (series.mark === 'area') {
      ctx.fillStyle = translucent(colour, tintOf(series))
      ctx.fill('evenodd')
      continue
    }
    ctx.strokeStyle = colour
    ctx.lineWidth = fontSize / (series.hue === 'soft' ? 6 : 12)
    ctx.lineJoin = 'round'
    ctx.setLineDash(dash.map((length) => (length * fontSize) / 14))
    ctx.stroke()
    ctx.setLineDash([])
  }
}
