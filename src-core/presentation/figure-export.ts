export const FIGURE_FORMATS = ['png', 'svg', 'pdf', 'csv'] as const
export type FigureFormat = (typeof FIGURE_FORMATS)[number]

/** Sizes are in millimetres, and type in points. */
export const FIGURE_SIZES = {
  column: { name: 'One column, 86 mm', width: 86, height: 66, fontSize: 7.5 },
  page: { name: 'Two columns, 178 mm', width: 178, height: 100, fontSize: 9 },
  slide: { name: 'Slide, 240 mm', width: 240, height: 150, fontSize: 16 }
}
export type FigureSize = keyof typeof FIGURE_SIZES
export const FIGURE_SIZE_NAMES = Object.keys(FIGURE_SIZES) as FigureSize[]

export const RESOLUTIONS = [150, 300, 600, 1200] as const

export interface FigureExport {
  format: FigureFormat
  size: FigureSize
  /** For PNG, in dots an inch. */
  resolution: number
}
