import type { ChartItem } from 'chart.js'

export type Surface = Pick<CanvasRenderingContext2D, 'scale' | 'moveTo' | 'bezierCurveTo'>

/** Where the control points of a quarter circle lie, in radii. */
const BULGE = 0.5523

/** Four curves. Skia would write an arc into an SVG as thirty-two. */
function circle(surface: Surface, x: number, y: number, radius: number): void {
  surface.moveTo(x + radius, y)
  for (let quarter = 0, [dx, dy] = [radius, 0]; quarter < 4; quarter++, [dx, dy] = [-dy, dx]) {
    surface.bezierCurveTo(
      x + dx - BULGE * dy,
      y + dy + BULGE * dx,
      x - dy + BULGE * dx,
      y + dx + BULGE * dy,
      x - dy,
      y + dx
    )
  }
}

/** A stand-in canvas for Chart.js, which would resize and clear a real one: that loses the scale and spoils vector output. */
export function chartCanvas(surface: Surface, width: number, height: number): ChartItem {
  const ignore = (): void => {}
  const canvas = { width, height, getContext: (): Surface => context }
  const replaced: Record<string | symbol, unknown> = {
    canvas,
    clearRect: ignore,
    setTransform: ignore,
    resetTransform: ignore,
    // Our figures use arcs only for round markers.
    arc: (x: number, y: number, radius: number) => circle(surface, x, y, radius)
  }
  const context = new Proxy(surface, {
    get(real, key) {
      const member = replaced[key] ?? Reflect.get(real, key)
      return typeof member === 'function' ? member.bind(real) : member
    },
    set: (real, key, value) => Reflect.set(real, key, value)
  })
  return canvas as unknown as ChartItem
}
