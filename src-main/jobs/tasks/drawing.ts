import type { Figure } from '../../../src-core/presentation/figure'
import type { FigureExport } from '../../../src-core/presentation/figure-export'
import { reportHtml } from '../../../src-core/presentation/report'
import { reportOf, type ReportRequest } from '../../../src-core/project/report'
import { figureFile, reportIllustrator } from '../../export/draw-figure'

export { sheetOf } from '../../../src-core/project/results'

export function figure(input: { figure: Figure; settings: FigureExport }): string | Uint8Array {
  return figureFile(input.figure, input.settings)
}

export async function report(request: ReportRequest): Promise<string> {
  return reportHtml(await reportOf(request), reportIllustrator())
}
