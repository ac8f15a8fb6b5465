import type { Chart, Plugin } from 'chart.js'
import { drawPoint } from 'chart.js/helpers'
import { clamp } from '../../numerics/arrays'
import type { Figure, Guide, Point, Series } from '../figure'
import { drawShapes } from './shapes'
import { fillOpacity, FONT_FAMILY, styleOf, translucent, type Look } from './theme'

export interface Drawing extends Look {
  figure: Figure
}

/** The width of a legend's key, in font sizes. */
export const KEY_WIDTH = 1.7

type Pixel = [x: number, y: number]

function pixelOf({ scales, chartArea }: Chart, x: number, y: number, nudge = 0): Pixel {
  const isOffLogAxis = scales.y.type === 'logarithmic' && y <= 0
  return [
    scales.x.getPixelForValue(x) + nudge,
    isOffLogAxis ? chartArea.bottom + 10 : clamp(scales.y.getPixelForValue(y), -1e5, 1e5)
  ]
}

/** On a numeric axis a point stands at its value. */
function nudgeOf({ nudge = 0 }: Series, { x }: Figure, fontSize: number): number {
  return x.categories ? 0.45 * fontSize * nudge : 0
}

function trace({ ctx }: Chart, pixels: Pixel[]): void {
  ctx.beginPath()
  pixels.forEach((pixel, i) => (i === 0 ? ctx.moveTo(...pixel) : ctx.lineTo(...pixel)))
}

function drawIntervals(chart: Chart, { figure, theme, fontSize }: Drawing): void {
  const { ctx } = chart
  figure.series.forEach((series, index) => {
    const points = series.points.filter(({ low }) => low !== undefined)
    if (points.length === 0 || !chart.isDatasetVisible(index)) return
    const { colour } = styleOf(series, theme)
    const ends = ({ x, low = 0, high = 0 }: Point): Pixel[] =>
      [low, high].map((y) => pixelOf(chart, x, y, nudgeOf(series, figure, fontSize)))
    if (series.mark === 'points' || series.mark === 'bars' || points.length === 1) {
      ctx.strokeStyle = translucent(colour, 0.75)
      ctx.lineWidth = fontSize / 12
      for (const point of points) {
        trace(chart, ends(point))
        ctx.stroke()
      }
      return
    }
    trace(chart, [
      ...points.map((point) => ends(point)[0]),
      ...points.toReversed().map((point) => ends(point)[1])
    ])
    ctx.fillStyle = translucent(colour, 0.16)
    ctx.fill()
  })
}

/** Where the guide meets the edges of the plot, the upper or right end last. */
function endsOf(chart: Chart, { a, b, c }: Guide): Pixel[] {
  const { x, y } = chart.scales
  const within = (value: number, scale: { min: number; max: number }): boolean =>
    value >= scale.min && value <= scale.max
  const crossings = [
    ...(b === 0 ? [] : [x.min, x.max].map((at) => [at, (c - a * at) / b]).filter(([, at]) => within(at, y))),
    ...(a === 0 ? [] : [y.min, y.max].map((at) => [(c - b * at) / a, at]).filter(([at]) => within(at, x)))
  ]
  return crossings.map(([atX, atY]) => pixelOf(chart, atX, atY)).sort((p, q) => q[1] - p[1] || p[0] - q[0])
}

function drawGuides(chart: Chart, { figure, theme, fontSize }: Drawing): void {
  const { ctx, chartArea } = chart
  ctx.strokeStyle = theme.hues.neutral
  ctx.lineWidth = fontSize / 12
  ctx.font = `${0.92 * fontSize}px "${FONT_FAMILY}"`
  ctx.textAlign = 'left'
  ctx.textBaseline = 'alphabetic'
  for (const guide of figure.guides ?? []) {
    const ends = endsOf(chart, guide)
    if (ends.length < 2) continue
    trace(chart, ends)
    ctx.setLineDash([fontSize / 4, fontSize / 4])
    ctx.stroke()
    ctx.setLineDash([])
    // Error curves fall to the right, so a level line is labelled on the left.
    const [x, y] = guide.a === 0 ? ends[0] : ends[ends.length - 1]
    const { width } = ctx.measureText(guide.label)
    const left = Math.min(x + fontSize / 2, chartArea.right - width - 2)
    const baseline = y > chartArea.top + 1.3 * fontSize ? y - fontSize / 3 : y + 1.1 * fontSize
    if (!guide.label) continue
    ctx.fillStyle = translucent(theme.background, 0.8)
    ctx.fillRect(left - fontSize / 6, baseline - 0.85 * fontSize, width + fontSize / 3, fontSize)
    ctx.fillStyle = theme.hues.neutral
    ctx.fillText(guide.label, left, baseline)
  }
}

function drawKeys(chart: Chart, { figure, theme, fontSize }: Drawing): void {
  const { ctx, legend } = chart
  const boxes = (legend as unknown as { legendHitBoxes: { left: number; top: number; height: number }[] })
    .legendHitBoxes
  if (!legend?.options.display) return
  legend.legendItems?.forEach(({ datasetIndex = 0 }, i) => {
    const series = figure.series[datasetIndex]
    const { colour, dash, marker } = styleOf(series, theme)
    const [left, middle, width] = [boxes[i].left, boxes[i].top + boxes[i].height / 2, KEY_WIDTH * fontSize]
    ctx.save()
    ctx.strokeStyle = colour
    const isFilled = ['steps', 'area', 'bars', 'cells'].includes(series.mark)
    const isRing = series.mark === 'rings'
    ctx.fillStyle = isFilled
      ? translucent(colour, series.mark === 'cells' ? 1 : 1.5 * fillOpacity(series) + 0.1)
      : isRing
        ? theme.background
        : colour
    ctx.lineWidth = fontSize / (series.mark === 'faint-line' ? 20 : isRing ? 12 : 7)
    if (isFilled) ctx.fillRect(left + width / 4, middle - fontSize / 3, 0.75 * width, fontSize / 1.5)
    if (series.mark.includes('line') || series.mark === 'contour') {
      if (series.mark !== 'faint-line') ctx.setLineDash(dash.map((length) => (length * fontSize) / 15))
      trace(chart, [
        [left, middle],
        [left + width, middle]
      ])
      ctx.stroke()
    }
    if (isRing || series.mark === 'dots' || series.mark.endsWith('points')) {
      drawPoint(
        ctx,
        {
          pointStyle: marker,
          radius: fontSize / (isRing ? 2.4 : marker === 'circle' ? 3.5 : 2.9),
          borderWidth: Number(isRing)
        },
        left + (series.mark === 'line-points' ? 0.5 : 0.75) * width,
        middle
      )
    }
    ctx.restore()
  })
}

function drawMarks(chart: Chart, drawing: Drawing, marks: Series['mark'][]): void {
  drawing.figure.series.forEach((series, index) => {
    if (marks.includes(series.mark) && chart.isDatasetVisible(index)) drawShapes(chart, series, drawing)
  })
}

/** The line between a plot and its residuals. */
function drawDivider({ ctx, chartArea, scales }: Chart, { theme, fontSize }: Drawing): void {
  ctx.fillStyle = theme.text
  ctx.fillRect(chartArea.left, scales.y.bottom, chartArea.width, fontSize / 14)
}

function clipped(chart: Chart, draw: () => void): void {
  const { ctx, chartArea, scales } = chart
  ctx.save()
  ctx.beginPath()
  ctx.rect(chartArea.left, chartArea.top, chartArea.width, scales.y.bottom - chartArea.top)
  ctx.clip()
  draw()
  ctx.restore()
}

/** Draws what Chart.js lacks: the background, maps, interval bands, error bars, guide lines and the legend's keys. */
export function overlayPlugin(current: () => Drawing): Plugin<'scatter'> {
  return {
    id: 'overlays',
    afterDatasetUpdate(_, { index, meta }) {
      const { figure, fontSize } = current()
      const nudge = nudgeOf(figure.series[index], figure, fontSize)
      if (nudge !== 0) for (const point of meta.data) point.x += nudge
    },
    // A colour for each point would make Chart.js work out every point's options afresh, which is slow.
    beforeDatasetDraw(_, { index, meta }) {
      const { figure, theme } = current()
      meta.data.forEach((element, i) => {
        if (figure.series[index].points[i].hollow)
          element.options = { ...element.options, backgroundColor: theme.background }
      })
    },
    beforeDraw({ ctx, width, height }) {
      ctx.save()
      ctx.fillStyle = current().theme.background
      ctx.fillRect(0, 0, width, height)
      ctx.restore()
    },
    afterDraw(chart) {
      drawKeys(chart as Chart, current())
      if (chart.scales.residual) drawDivider(chart as Chart, current())
    },
    beforeDatasetsDraw: (chart) =>
      clipped(chart as Chart, () => {
        drawMarks(chart as Chart, current(), ['area', 'bars'])
        drawIntervals(chart as Chart, current())
      }),
    afterDatasetsDraw: (chart) =>
      clipped(chart as Chart, () => {
        drawMarks(chart as Chart, current(), ['contour', 'cells'])
        drawGuides(chart as Chart, current())
      })
  }
}
