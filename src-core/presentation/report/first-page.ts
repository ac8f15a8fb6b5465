import { plural } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { CITATION, HELP, INTERVAL_NOTE } from '../glossary'
import { markup, type Html } from '../html'
import { notableTitles } from '../warning-titles'
import type { Part } from './part'
import { figuresHtml, tableHtml, type Drawer } from './sections'

// What fits on one page beside a row of figures.
const MOST_CHARACTERS = 3300
const FOR_A_VERDICT = 260
const MOST_ROWS = 14

function verdictHtml({ heading, sheet, preface }: Part): Html {
  const warnings = notableTitles(sheet.warnings)
  return markup`<p class="verdict"><span class="meta">${heading}</span>${preface && `${preface} `}${sheet.headline}${warnings.length > 0 && markup`<span class="meta caveat">Warnings: ${warnings.join('; ')}.</span>`}</p>`
}

function findingsTable(findings: Part[]): Html {
  const rest = findings.length - MOST_ROWS
  return tableHtml({
    title: 'Results',
    columns: ['Result', 'Key figure', 'Warnings'].map((label) => ({ label, isText: true })),
    rows: findings
      .slice(0, MOST_ROWS)
      .map((part) => [part.heading, part.keyFigure, notableTitles(part.sheet.warnings).join('; ') || 'none']),
    note: rest > 0 ? `The pages that follow have ${plural(rest, 'further result')}.` : undefined
  })
}

/** The findings, two figures of the one in focus, and what a reader needs who gets no other page. */
export function firstPageHtml(parts: Part[], draw: Drawer): Html {
  const findings = parts.filter(({ isFinding }) => isFinding)
  const main = findings.findLast(({ isInFocus }) => isInFocus) ?? findings[0]
  const verdicts = findings.map(verdictHtml)
  const fits =
    sum(verdicts.map((each) => each.markup.replace(/<[^>]*>/g, '').length + FOR_A_VERDICT)) <= MOST_CHARACTERS
  const figures = main?.sheet.figures.slice(0, 2) ?? []
  return markup`${fits ? verdicts : [verdicts[findings.indexOf(main)], findingsTable(findings)]}
${findings.length > 1 && figures.length > 0 && markup`<p class="meta">The figures are of ${main.heading}.</p>`}
${figuresHtml(figures, draw, 2)}
<p class="note">Thresholding turns each shot into a bit; soft decoding keeps how sure the shot was. ${HELP.states} ${INTERVAL_NOTE} Method: ${CITATION}</p>`
}
