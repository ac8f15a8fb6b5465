import { Chart } from 'chart.js'
import { chartSetup } from '../../src-core/presentation/chart/config'
import { overlayPlugin, type Drawing } from '../../src-core/presentation/chart/overlays'
import { LIGHT } from '../../src-core/presentation/chart/theme'
import { curve, type Series } from '../../src-core/presentation/figure'

function drawUnseen(mark: Series['mark']): void {
  const steps = Array.from({ length: 100 }, (_, i) => i + 1)
  const drawing: Drawing = {
    figure: {
      id: mark,
      title: '',
      caption: '',
      x: { label: 'x' },
      y: { label: 'y', log: mark !== 'dots' },
      series: [{ label: mark, hue: 'soft', mark, points: curve(steps, steps) }]
    },
    theme: LIGHT,
    fontSize: 12
  }
  const { data, options } = chartSetup(drawing)
  new Chart(document.createElement('canvas'), {
    type: 'scatter',
    data,
    options: { ...options, responsive: false },
    plugins: [overlayPlugin(() => drawing)]
  }).destroy()
}

/** The first plot takes several times as long as later ones, so that cost is paid while the window is idle. */
export function warmUpCharts(): void {
  for (const mark of ['dots', 'steps', 'line-points'] as const) requestIdleCallback(() => drawUnseen(mark))
}
