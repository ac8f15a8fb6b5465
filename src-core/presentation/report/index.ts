import type { Figure } from '../figure'
import { Html, markup } from '../html'
import { CITATION } from '../glossary'
import { firstPageHtml } from './first-page'
import type { Part } from './part'
import { detailsHtml, leadHtml, sectionHtml } from './sections'
import { REPORT_STYLE } from './style'

export interface Report {
  title: string
  parts: Part[]
  /** A paragraph for a paper, which cites the method as [1]. */
  methods: string
  hasAppendix?: boolean
  appVersion: string
  createdAt: string
}

export interface Illustrator {
  svgOf(figure: Figure): string
  /** The @font-face rule for the figures' type. */
  fontRule: string
}

/** One self-contained document: no script, and nothing to fetch. */
export function reportHtml(
  { title, parts, methods, hasAppendix = true, appVersion, createdAt }: Report,
  { svgOf, fontRule }: Illustrator
): string {
  const leading = parts.filter(({ isSupport }) => !isSupport)
  const appendix = hasAppendix
    ? parts.flatMap((part) => (part.isSupport ? leadHtml(part, svgOf) : detailsHtml(part, svgOf) || []))
    : []
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
<title>${title}: Softshot report</title>
<style>${new Html(fontRule + REPORT_STYLE)}</style></head>
<body><main><header><h1>${title}</h1>
<p class="meta">Soft decoding report · Softshot ${appVersion} · ${createdAt.slice(0, 10)}</p>
${firstPageHtml(parts, svgOf)}</header>
${leading.length > 0 && markup`<h2 class="page">Results</h2>`}
${leading.map((part) => leadHtml(part, svgOf))}
${sectionHtml(markup`<h2>Methods</h2>`, [markup`<p>${methods}</p><p>[1] ${CITATION}</p>`])}
${appendix.length > 0 && markup`<h2 class="page">Appendix</h2>`}
${appendix}
</main></body></html>
`.markup
}
