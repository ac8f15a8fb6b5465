import { Chart, Tooltip, type ChartOptions, type TooltipItem } from 'chart.js'
import zoomPlugin from 'chartjs-plugin-zoom'
import { onBeforeUnmount, onMounted, ref, watch, type Ref, type ShallowRef } from 'vue'
import {
  chartSetup,
  emptySetup,
  fittedRanges,
  type FigureChart,
  type Setup
} from '../../src-core/presentation/chart/config'
import { overlayPlugin, type Drawing } from '../../src-core/presentation/chart/overlays'
import type { Span } from '../../src-core/presentation/chart/ranges'
import { clamp } from '../../src-core/numerics/arrays'
import { DARK, LIGHT } from '../../src-core/presentation/chart/theme'
import type { Figure, Point } from '../../src-core/presentation/figure'
import { formatInterval, formatNumber } from '../../src-core/numbers'
import { useNavigation } from '../stores/navigation'
import { dequeue, enqueue } from './draw-queue'

Chart.register(Tooltip, zoomPlugin)

const darkScheme = matchMedia('(prefers-color-scheme: dark)')
const isDark = ref(darkScheme.matches)
darkScheme.addEventListener('change', ({ matches }) => (isDark.value = matches))

export interface ChartControls {
  isZoomed: Ref<boolean>
  /** The canvas is yet to show the current figure. */
  isWaiting: Ref<boolean>
  reset(): void
  onKey(event: KeyboardEvent): void
  /** The figure as it is shown now: zoomed, and without the series that the legend hides. */
  asShown(): Figure
}

function describePoint(figure: Figure, { datasetIndex, dataIndex, chart }: TooltipItem<'scatter'>): string[] {
  const { label, points } = figure.series[datasetIndex]
  const { x, y, low = y, high = y, link }: Point = points[dataIndex]
  // A small range at a large offset needs more digits.
  const text = (value: number, { min, max }: Span): string =>
    formatNumber(value, clamp(Math.ceil(Math.log10(Math.abs(value) / (max - min))) + 4, 4, 15))
  return [
    label,
    `${figure.x.label}: ${figure.x.categories?.[x] ?? text(x, chart.scales.x)}`,
    `${figure.y.label}: ${high > low ? formatInterval({ value: y, low, high }) : text(y, chart.scales.y)}`,
    ...(link ? ['Click to open its calibration'] : [])
  ]
}

const sizeOf = (chart?: FigureChart): string => `${chart?.width}×${chart?.height}`

const PAN_KEYS: Record<string, { x: number; y: number } | undefined> = {
  ArrowLeft: { x: 40, y: 0 },
  ArrowRight: { x: -40, y: 0 },
  ArrowUp: { x: 0, y: 40 },
  ArrowDown: { x: 0, y: -40 }
}
const ZOOM_KEYS: Record<string, number | undefined> = { '+': 1.2, '=': 1.2, '-': 0.8 }

export function useChart(
  canvas: Readonly<ShallowRef<HTMLCanvasElement | null>>,
  figure: () => Figure
): ChartControls {
  const isZoomed = ref(false)
  const isWaiting = ref(true)
  let chart: FigureChart | undefined
  let drawing: Drawing
  let drawnSize = ''

  function interactive(options: ChartOptions<'scatter'>): ChartOptions<'scatter'> {
    const moved = (): void => void (isZoomed.value = true)
    return {
      ...options,
      interaction: { mode: 'nearest', intersect: false },
      onClick({ x, y }, [nearest]) {
        const link = nearest && drawing.figure.series[nearest.datasetIndex].points[nearest.index].link
        const isOnIt =
          nearest &&
          Math.hypot(nearest.element.x - (x ?? 0), nearest.element.y - (y ?? 0)) < 1.5 * drawing.fontSize
        // The view changes, which ends this chart while it still handles the click.
        if (link && isOnIt) setTimeout(() => useNavigation().show(link))
      },
      onResize: () => queueMicrotask(() => isZoomed.value || sizeOf(chart) === drawnSize || drawSoon()),
      plugins: {
        ...options.plugins,
        tooltip: {
          displayColors: false,
          callbacks: {
            title: () => '',
            label: (item) => describePoint(drawing.figure, item)
          },
          filter: (_, index) => index === 0
        },
        // The wheel alone must go on scrolling the page.
        zoom: {
          pan: { enabled: true, modifierKey: 'shift', onPan: moved },
          zoom: {
            drag: { enabled: true, threshold: 8 },
            wheel: { enabled: true, modifierKey: 'ctrl' },
            onZoom: moved
          }
        }
      }
    }
  }

  function draw(): void {
    dequeue(draw)
    isWaiting.value = false
    if (!canvas.value) return
    drawing = {
      figure: figure(),
      theme: isDark.value ? DARK : LIGHT,
      fontSize: Math.round(0.9 * parseFloat(getComputedStyle(document.documentElement).fontSize))
    }
    isZoomed.value = false
    const hidden = chart?.data.datasets
      .filter((_, index) => !chart?.isDatasetVisible(index))
      .map(({ label }) => label)
    const apply = ({ data, options }: Setup): FigureChart => {
      if (!chart)
        return (chart = new Chart(canvas.value as HTMLCanvasElement, {
          type: 'scatter',
          data,
          options: interactive(options),
          plugins: [overlayPlugin(() => drawing)]
        }))
      for (const dataset of data.datasets) dataset.hidden = hidden?.includes(dataset.label)
      Object.assign(chart, { data, options: interactive(options) })
      chart.update('none')
      return chart
    }
    apply(
      chartSetup(
        drawing,
        drawing.figure.equalScales ? fittedRanges(apply(emptySetup(drawing)), drawing) : undefined
      )
    )
    drawnSize = sizeOf(chart)
  }

  function drawSoon(): void {
    isWaiting.value = true
    enqueue(draw)
  }

  onMounted(drawSoon)
  watch([figure, isDark], drawSoon)
  onBeforeUnmount(() => {
    dequeue(draw)
    chart?.destroy()
  })

  return {
    isZoomed,
    isWaiting,
    reset: draw,
    onKey(event) {
      const [pan, zoom] = [PAN_KEYS[event.key], ZOOM_KEYS[event.key]]
      if (event.ctrlKey || event.metaKey || !(pan || zoom || event.key === '0')) return
      event.preventDefault()
      if (pan) chart?.pan(pan)
      else if (zoom) chart?.zoom(zoom)
      else draw()
    },
    asShown() {
      if (isWaiting.value) draw()
      if (!chart) return figure()
      const shown = {
        ...drawing.figure,
        series: drawing.figure.series.filter((_, index) => chart?.isDatasetVisible(index))
      }
      if (!isZoomed.value) return shown
      const { x, y } = chart.scales
      return {
        ...shown,
        x: { ...shown.x, min: x.min, max: x.max },
        y: { ...shown.y, min: y.min, max: y.max }
      }
    }
  }
}
