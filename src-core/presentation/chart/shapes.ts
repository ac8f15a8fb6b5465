import type { Chart } from 'chart.js'
import type { Series } from '../figure'
import { clamp } from '../../numerics/arrays'
import { formatFixed } from '../../numbers'
import { fillOpacity, FONT_FAMILY, LIGHT, styleOf, translucent, type Look } from './theme'

// The marks that Chart.js does not draw: the areas and contours of a map, bars, and the cells of a matrix.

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
    const [top, bottom] = [point.y, 0].map((each) => y.getPixelForValue(Math.max(each, y.min)))
    ctx.fillRect(left, top, right - left, bottom - top)
  }
}

/** A cell shows its number where that fits. */
function drawCells(
  { ctx, scales: { x, y } }: Chart,
  series: Series,
  colour: string,
  { theme, fontSize }: Look
): void {
  const [width, height] = [x, y].map((scale) =>
    Math.abs(scale.getPixelForValue(1) - scale.getPixelForValue(0))
  )
  ctx.font = `${fontSize}px "${FONT_FAMILY}"`
  ctx.textAlign = 'center'
  ctx.textBaseline = 'middle'
  ctx.strokeStyle = theme.grid
  ctx.lineWidth = fontSize / 14
  const decimals = [3, 2].find((count) => width > (0.6 * count + 1.8) * fontSize)
  const hasRoom =
    series.points.every(({ text = '' }) => ctx.measureText(text).width < 0.9 * width) &&
    height > 1.1 * fontSize
  for (const { value = 0, shade, text, ...point } of series.points) {
    const [across, up] = [x.getPixelForValue(point.x), y.getPixelForValue(point.y)]
    const depth = shade ?? clamp(Math.abs(value) / (series.fullAt ?? 1), 0, 1)
    const box = [across - width / 2, up - height / 2, width, height] as const
    for (const fill of [theme.background, translucent(colour, depth)]) {
      ctx.fillStyle = fill
      ctx.fillRect(...box)
    }
    ctx.strokeRect(...box)
    // The orange of a light theme stays too bright for white type.
    const isReversed = depth > 0.7 && !(series.hue === 'plus' && theme === LIGHT)
    ctx.fillStyle = isReversed ? theme.background : theme.text
    const shown = text ?? (decimals && formatFixed(value, decimals))
    if (shown && hasRoom) ctx.fillText(shown, across, up)
  }
}

export function drawShapes(chart: Chart, series: Series, { theme, fontSize }: Look): void {
  const { ctx } = chart
  const { colour, dash } = styleOf(series, theme)
  if (series.mark === 'bars') drawBars(chart, series, colour)
  if (series.mark === 'cells') drawCells(chart, series, colour, { theme, fontSize })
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
