import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineElement,
  LogarithmicScale,
  PointElement,
  ScatterController,
  type ChartConfiguration,
  type ChartDataset,
  type LegendItem,
  type ScaleOptions
} from 'chart.js'
import type { Point, Series } from '../figure'
import { scaleOptions, titlingsOf } from './axes'
import { KEY_WIDTH, type Drawing } from './overlays'
import { rangesOf, withEqualScales, type Ranges } from './ranges'
import { fillOpacity, FONT_FAMILY, styleOf, translucent } from './theme'

Chart.register(ScatterController, LineElement, PointElement, LinearScale, LogarithmicScale, Legend, Filler)

export type FigureChart = Chart<'scatter', Point[]>
export type Setup = Required<Pick<ChartConfiguration<'scatter', Point[]>, 'data' | 'options'>>

function datasetOf(
  series: Series,
  { figure, theme, fontSize }: Drawing,
  ranges: Ranges
): ChartDataset<'scatter', Point[]> {
  const { colour, dash, marker } = styleOf(series, theme)
  const { mark, points } = series
  const unit = fontSize / 12
  const isThin = mark === 'steps' || mark === 'faint-line'
  const isCrowded = points.length > 30
  const radius =
    {
      line: 0,
      'faint-line': 0,
      steps: 0,
      bars: 0,
      cells: 0,
      area: 0,
      contour: 0,
      rings: 6.5,
      dots: 1.4,
      points: isCrowded ? 2.2 : 3.4,
      'line-points': isCrowded ? 2 : 3.2
    }[mark] * (marker === 'circle' ? 1 : marker === 'triangle' ? 1.4 : 1.2)
  const fill = translucent(colour, mark === 'dots' ? 0.5 : mark === 'rings' ? 0 : 1)
  // An empty bin lies below any log axis.
  const floor = figure.y.log && !series.isResidual ? ranges.y.min / 100 : -Infinity
  return {
    label: series.label,
    yAxisID: series.isResidual ? 'residual' : 'y',
    data: points.map((point) => ({ ...point, y: point.y > 0 ? point.y : Math.max(point.y, floor) })),
    showLine: mark === 'steps' || mark.includes('line'),
    stepped: mark === 'steps' ? 'before' : false,
    fill: mark === 'steps' ? 'start' : false,
    borderColor: isThin ? translucent(colour, mark === 'steps' ? 0.7 : 0.4) : colour,
    backgroundColor: translucent(colour, fillOpacity(series)),
    borderWidth: unit * (isThin ? 0.8 : 1.7),
    borderDash: isThin ? [] : dash.map((length) => length * unit),
    pointStyle: marker,
    pointRadius: radius * unit,
    pointHoverRadius: Math.max(radius, 3) * unit,
    pointBorderWidth: mark === 'dots' ? 0 : unit,
    pointBorderColor: colour,
    pointBackgroundColor: fill,
    // Chart.js draws the highest order first; later series go on top.
    order: -figure.series.indexOf(series),
    clip: 0
  }
}

/** The keys are left blank here. The overlays draw them, with line and marker together. */
function legendItems(chart: Chart, { figure, theme }: Drawing): LegendItem[] {
  const blank = { fontColor: theme.text, fillStyle: theme.background, lineWidth: 0 }
  return figure.series.flatMap(({ label, unlisted }, datasetIndex) =>
    unlisted ? [] : [{ ...blank, text: label, datasetIndex, hidden: !chart.isDatasetVisible(datasetIndex) }]
  )
}

/** A strip under the plot, with the same horizontal axis and as much room on either side of zero. */
function residualStrip(drawing: Drawing): ScaleOptions<'linear' | 'logarithmic'> | undefined {
  const points = drawing.figure.series.flatMap(({ isResidual, points }) => (isResidual ? points : []))
  if (points.length === 0) return undefined
  const tick = Math.ceil(points.reduce((most, { y }) => Math.max(most, Math.abs(y)), 2) / 1.4)
  const span = { min: -1.7 * tick, max: 1.7 * tick }
  return {
    ...scaleOptions({ label: '' }, span, { title: 'Δ/σ', exponent: 0 }, drawing),
    afterBuildTicks: (scale) => (scale.ticks = [-tick, 0, tick].map((value) => ({ value }))),
    stack: 'plot',
    stackWeight: 1
  }
}

export function chartSetup(drawing: Drawing, ranges: Ranges = rangesOf(drawing.figure)): Setup {
  const { figure, fontSize } = drawing
  const titlings = titlingsOf(figure, ranges)
  const residual = residualStrip(drawing)
  return {
    data: { datasets: figure.series.map((series) => datasetOf(series, drawing, ranges)) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { right: fontSize, top: fontSize / 3 } },
      scales: {
        x: scaleOptions(figure.x, ranges.x, titlings.x, drawing),
        ...(residual && { residual }),
        y: {
          ...scaleOptions(figure.y, ranges.y, titlings.y, drawing),
          ...(residual && { stack: 'plot', stackWeight: 3.2 })
        }
      },
      plugins: {
        legend: {
          display: figure.series.some(({ unlisted }) => !unlisted),
          labels: {
            font: { family: FONT_FAMILY, size: fontSize },
            boxWidth: KEY_WIDTH * fontSize,
            boxHeight: 0.75 * fontSize,
            padding: 0.8 * fontSize,
            generateLabels: (chart) => legendItems(chart, drawing)
          }
        }
      }
    }
  }
}

/** The same axes and legend without any points: enough to learn the plot's shape. */
export function emptySetup(drawing: Drawing): Setup {
  const { figure } = drawing
  return chartSetup(
    { ...drawing, figure: { ...figure, series: figure.series.map((series) => ({ ...series, points: [] })) } },
    rangesOf(figure)
  )
}

/** The ranges for a chart that has been laid out once, which is when the shape of its plot is known. */
export function fittedRanges({ chartArea }: FigureChart, { figure }: Drawing): Ranges {
  return figure.equalScales
    ? withEqualScales(rangesOf(figure), chartArea.width, chartArea.height)
    : rangesOf(figure)
}
