import type { Figure } from '../figure'
import { Html, markup } from '../html'
import { unfolded, type Contents, type Table } from '../sheet'
import { isNote } from '../warning-titles'
import type { Part } from './part'

/** Shorter tables stand side by side, and never break across pages. */
const MOST_UNBROKEN_ROWS = 16

export type Drawer = (figure: Figure) => string

export function tableHtml({ title, columns, rows, note }: Table): Html {
  const alignment = columns.map(({ isText }) => (isText ? 'text' : 'number'))
  return markup`<div class="${rows.length > MOST_UNBROKEN_ROWS ? 'long' : 'short'}"><table><caption>${title}</caption>
<thead><tr>${columns.map(({ label, help }, i) => markup`<th scope="col" class="${alignment[i]}" title="${help}">${label}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell, i) => markup`<td class="${alignment[i]}">${cell}</td>`)}</tr>\n`)}</tbody></table>
${note && markup`<p class="note">${note}</p>`}</div>`
}

export function figuresHtml(figures: Figure[], draw: Drawer, perRow: number): Html[] {
  const figureHtml = (figure: Figure): Html =>
    markup`<figure>${new Html(draw(figure))}<figcaption><b>${figure.title}.</b> ${figure.caption}</figcaption></figure>`
  return figures.flatMap((_, i) =>
    i % perRow === 0
      ? markup`<div class="figures of-${perRow}">${figures.slice(i, i + perRow).map(figureHtml)}</div>`
      : []
  )
}

/** Pieces that a page may break between. */
function blocksOf({ facts, figures, tables }: Contents, draw: Drawer | null, perRow: number): Html[] {
  const listed = facts.map(
    ({ label, value, help }) => markup`<div title="${help}"><dt>${label}</dt><dd>${value}</dd></div>`
  )
  return [
    ...(facts.length > 0 ? [markup`<dl>${listed}</dl>`] : []),
    ...tables.filter(({ isFirst }) => isFirst).map(tableHtml),
    ...(draw ? figuresHtml(figures, draw, perRow) : []),
    ...tables.filter(({ isFirst }) => !isFirst).map(tableHtml)
  ]
}

/** A heading stays on one page with what opens under it. A long table may break, so only its caption is held. */
export function sectionHtml(opening: Html, [first, ...rest]: Html[]): Html {
  const isLong = first?.markup.startsWith('<div class="long"')
  return markup`<section><div class="opening">${opening}${!isLong && first}</div>${isLong && first}${rest}</section>\n`
}

function openingOf({ heading, origin, sheet }: Part): Html {
  return markup`<h3>${heading}</h3>
<p class="meta">${origin}</p>
<p class="headline">${sheet.headline}</p>`
}

/** A result without its details. */
export function leadHtml(part: Part, draw: Drawer): Html {
  const { notes, sheet, isSupport, isIllustrated } = part
  return sectionHtml(openingOf(part), [
    ...(notes ? [markup`<div class="notes">${notes}</div>`] : []),
    ...sheet.warnings.map(
      (warning) => markup`<p class="${isNote(warning) ? 'remark' : 'warning'}">${warning.message}</p>`
    ),
    ...blocksOf(isSupport ? unfolded(sheet) : sheet, isIllustrated ? draw : null, isSupport ? 3 : 2)
  ])
}

export function detailsHtml({ heading, sheet: { details = [] } }: Part, draw: Drawer): Html | false {
  const all = unfolded({ headline: '', warnings: [], facts: [], figures: [], tables: [], details })
  return details.length > 0 && sectionHtml(markup`<h3>${heading}</h3>`, blocksOf(all, draw, 3))
}
