import { KIND_NAMES, ofKind, type Item } from '../project/items'
import type { Figure } from './figure'
import { Html, markup } from './html'
import { CITATION, methodsParagraph } from './methods'
import { REPORT_STYLE } from './report-style'
import { unfolded, type Sheet, type Table } from './sheet'
import { sheetOf } from './sheets'
import { overviewTable } from './sheets/overview'

export interface Report {
  title: string
  items: Item[]
  /** The items that keep their figures when there are too many to draw them all. */
  focus: number[]
  appVersion: string
  createdAt: string
}

export interface Illustrator {
  svgOf(figure: Figure): string
  /** The @font-face rule for the figures' type. */
  fontRule: string
}

const MOST_ILLUSTRATED_ITEMS = 30
const MOST_VERDICTS = 8

function tableHtml({ title, columns, rows, note }: Table): Html {
  const alignment = columns.map(({ isText }) => (isText ? 'text' : 'number'))
  return markup`<table><caption>${title}</caption>
<thead><tr>${columns.map(({ label, help }, i) => markup`<th scope="col" class="${alignment[i]}" title="${help}">${label}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell, i) => markup`<td class="${alignment[i]}">${cell}</td>`)}</tr>\n`)}</tbody></table>
${note && markup`<p class="note">${note}</p>`}`
}

function seedOf(item: Item): number | undefined {
  if (item.kind === 'model') return item.value.comparison.settings.seed
  return 'settings' in item.value && 'seed' in item.value.settings ? item.value.settings.seed : undefined
}

function sectionHtml(item: Item, sheet: Sheet, all: Item[], illustrator: Illustrator | null): Html {
  const inputs = [...new Set(item.inputs)].flatMap((id) => all.find((each) => each.id === id)?.name ?? [])
  const seed = seedOf(item)
  const origin = [
    inputs.length > 0 && `From ${inputs.join(' and ')}`,
    item.createdAt.slice(0, 10),
    `Softshot ${item.appVersion}`,
    seed !== undefined && `seed ${seed}`
  ]
  const figures =
    illustrator &&
    sheet.figures.map(
      (figure) =>
        markup`<figure>${new Html(illustrator.svgOf(figure))}<figcaption><b>${figure.title}.</b> ${figure.caption}</figcaption></figure>`
    )
  return markup`<section><h2>${KIND_NAMES[item.kind]}: ${item.name}</h2>
<p class="meta">${origin.filter(Boolean).join(' · ')}</p>
<p class="headline">${sheet.headline}</p>
${item.notes && markup`<div class="notes">${item.notes}</div>`}
${sheet.warnings.map(({ message }) => markup`<p class="warning">${message}</p>`)}
<dl>${sheet.facts.map(({ label, value, help }) => markup`<div title="${help}"><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>
<div>${figures}</div>
${sheet.tables.map(tableHtml)}</section>\n`
}

/** One self-contained page: no script, and nothing to fetch. */
export function reportHtml(
  { title, items, focus, appVersion, createdAt }: Report,
  illustrator: Illustrator
): string {
  const sheets = items.map((item) => unfolded(sheetOf(item)))
  const runs = items.filter(({ kind }) => kind !== 'dataset' && kind !== 'calibration')
  const verdicts =
    runs.length <= MOST_VERDICTS ? runs : runs.filter(({ id }) => focus.includes(id)).slice(-MOST_VERDICTS)
  const verdictHtml = (item: Item): Html => {
    const { headline, warnings } = sheets[items.indexOf(item)]
    const caveat =
      warnings.length > 0 &&
      ` · see ${warnings.length === 1 ? 'its warning' : `its ${warnings.length} warnings`} below`
    return markup`<p class="verdict"><span class="meta">${KIND_NAMES[item.kind]}: ${item.name}${caveat}</span>${headline}</p>`
  }
  const isIllustrated = ({ id }: Item): boolean =>
    items.length <= MOST_ILLUSTRATED_ITEMS || focus.includes(id)
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
<title>${title}: Softshot report</title>
<style>${new Html(illustrator.fontRule + REPORT_STYLE)}</style></head>
<body><main><h1>${title}</h1>
<p class="meta">Soft decoding report · Softshot ${appVersion} · ${createdAt.slice(0, 10)}</p>
${verdicts.map(verdictHtml)}
${ofKind(items, 'calibration').length > 1 && tableHtml(overviewTable(items))}
${items.map((item, i) => sectionHtml(item, sheets[i], items, isIllustrated(item) ? illustrator : null))}
<section><h2>Methods</h2><p>${methodsParagraph(items, appVersion)}</p><p>[1] ${CITATION}</p></section>
</main></body></html>
`.markup
}
