import type { Figure } from '../../../src-core/presentation/figure'
import type { FigureExport } from '../../../src-core/presentation/figure-export'
import { reportHtml, type Report } from '../../../src-core/presentation/report'
import { figureFile, reportIllustrator } from '../../export/draw-figure'

export function figure({
  figure,
  settings
}: {
  figure: Figure
  settings: FigureExport
}): string | Uint8Array {
  return figureFile(figure, settings)
}

export function report(contents: Report): string {
  return reportHtml(contents, reportIllustrator())
}
