import { readFileSync } from 'node:fs'
import { createCanvas, GlobalFonts, PDFDocument, SvgExportFlag } from '@napi-rs/canvas'
import { BasicPlatform, Chart } from 'chart.js'
import {
  chartSetup,
  emptySetup,
  fittedRanges,
  type FigureChart,
  type Setup
} from '../../src-core/presentation/chart/config'
import { overlayPlugin } from '../../src-core/presentation/chart/overlays'
import { FONT_FAMILY, LIGHT } from '../../src-core/presentation/chart/theme'
import { figureCsv } from '../../src-core/presentation/csv'
import type { Figure } from '../../src-core/presentation/figure'
import { FIGURE_SIZES, type FigureExport } from '../../src-core/presentation/figure-export'
import { markup } from '../../src-core/presentation/html'
import type { Illustrator } from '../../src-core/presentation/report'
import { installedPath } from '../installation'
import { chartCanvas, type Surface } from './chart-canvas'
import { withResolution } from './png'

type Size = Omit<(typeof FIGURE_SIZES)['column'], 'name'>

const FONT = readFileSync(installedPath('resources/fonts/DejaVuSans.ttf'))
GlobalFonts.register(FONT, FONT_FAMILY)
const FONT_RULE = `@font-face { font-family: '${FONT_FAMILY}'; src: url(data:font/ttf;base64,${FONT.toString('base64')}); }`

const POINTS_A_MILLIMETRE = 72 / 25.4
/** Figures are laid out with type of this many units and then scaled, since Chart.js rounds to whole units. */
const LAYOUT_FONT = 28
const REPORT_SIZE: Size = { width: 110, height: 78, fontSize: 8 }

/** The layout's size, and the points that each of its units becomes. */
function layoutOf({ width, height, fontSize }: Size): { width: number; height: number; points: number } {
  const points = fontSize / LAYOUT_FONT
  return {
    width: Math.round((width * POINTS_A_MILLIMETRE) / points),
    height: Math.round((height * POINTS_A_MILLIMETRE) / points),
    points
  }
}

function draw(figure: Figure, surface: Surface, size: Size, scale: number): void {
  const drawing = { figure, theme: LIGHT, fontSize: LAYOUT_FONT }
  const { width, height } = layoutOf(size)
  const chartOn = (target: Surface, { data, options }: Setup): FigureChart => {
    const config = {
      type: 'scatter' as const,
      data,
      options: { ...options, responsive: false, devicePixelRatio: 1 },
      platform: BasicPlatform,
      plugins: [overlayPlugin(() => drawing)]
    }
    return new Chart(chartCanvas(target, width, height), config)
  }
  const trial = figure.equalScales ? chartOn(createCanvas(1, 1).getContext('2d'), emptySetup(drawing)) : null
  surface.scale(scale, scale)
  chartOn(surface, chartSetup(drawing, trial ? fittedRanges(trial, drawing) : undefined)).destroy()
  trial?.destroy()
}

function png(figure: Figure, size: Size, resolution: number): Uint8Array {
  const [width, height] = [size.width, size.height].map((length) => Math.round((length / 25.4) * resolution))
  const canvas = createCanvas(width, height)
  const context = canvas.getContext('2d')
  context.fillStyle = LIGHT.background
  context.fillRect(0, 0, width, height)
  draw(figure, context, size, width / layoutOf(size).width)
  return withResolution(canvas.encodeSync('png'), resolution)
}

function pdf(figure: Figure, size: Size): Uint8Array {
  const document = new PDFDocument({ title: figure.title, creator: 'Softshot' })
  draw(
    figure,
    document.beginPage(size.width * POINTS_A_MILLIMETRE, size.height * POINTS_A_MILLIMETRE),
    size,
    layoutOf(size).points
  )
  document.endPage()
  return document.close()
}

/** `prefix` keeps the ids of several figures on one page apart. */
function svg(figure: Figure, size: Size, prefix: string, style: string): string {
  const { width, height } = layoutOf(size)
  const canvas = createCanvas(width, height, SvgExportFlag.NoPrettyXML)
  draw(figure, canvas.getContext('2d'), size, 1)
  const body = canvas
    .getContent()
    .toString()
    .replace(/^.*?<svg[^>]*>/s, '')
    .replace(/<[^>]+>/g, (tag) =>
      tag
        .replace(/( id="|url\(#)/g, `$1${prefix}`)
        .replace(/font-family="[^"]*"/, `font-family="'${FONT_FAMILY}', 'DejaVu Sans', sans-serif"`)
        .replaceAll(', "', '"')
        .replace(/(\.\d\d)\d+/g, '$1')
    )
  const opening = markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${size.width}mm" height="${size.height}mm" viewBox="0 0 ${width} ${height}"><title>${figure.title}</title>`
  return opening.markup + style + body
}

export function figureFile(
  figure: Figure,
  { format, size: name, resolution }: FigureExport
): string | Uint8Array {
  const size = FIGURE_SIZES[name]
  if (format === 'csv') return figureCsv(figure)
  if (format === 'svg') return svg(figure, size, '', `<style>${FONT_RULE}</style>`)
  return format === 'pdf' ? pdf(figure, size) : png(figure, size, resolution)
}

export function reportIllustrator(): Illustrator {
  let count = 0
  return { fontRule: FONT_RULE, svgOf: (figure) => svg(figure, REPORT_SIZE, `f${++count}-`, '') }
}
