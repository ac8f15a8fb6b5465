import { plural } from '../../numbers'
import { sum } from '../../numerics/arrays'
import { glanceOf } from '../glance'
import { HELP, INTERVAL_NOTE } from '../glossary'
import { markup, type Html } from '../html'
import { CITATION } from '../methods'
import { notableTitles } from '../warning-titles'
import type { Part } from './parts'
import { figuresHtml, tableHtml, type Drawer } from './sections'

// What fits on one page beside a row of figures.
const MOST_CHARACTERS = 3300
const FOR_A_VERDICT = 260
const MOST_ROWS = 14

function verdictHtml(part: Part, all: Part[]): Html {
  const { item, heading, sheet } = part
  const calibration = item.kind === 'comparison' && all.find((each) => each.item.id === item.inputs[0])
  // The verdict already opens with any doubt.
  const readout = calibration && `${calibration.sheet.headline.split('as it is read: ').at(-1)} `
  const warnings = notableTitles(sheet.warnings)
  return markup`<p class="verdict"><span class="meta">${heading}</span>${readout}${sheet.headline}${warnings.length > 0 && markup`<span class="meta caveat">Warnings: ${warnings.join('; ')}.</span>`}</p>`
}

function findingsTable(findings: Part[]): Html {
  const rest = findings.length - MOST_ROWS
  return tableHtml({
    title: 'Results',
    columns: ['Result', 'Key figure', 'Warnings'].map((label) => ({ label, isText: true })),
    rows: findings
      .slice(0, MOST_ROWS)
      .map((part) => [
        part.heading,
        glanceOf(part.item).figure,
        notableTitles(part.sheet.warnings).join('; ') || 'none'
      ]),
    note: rest > 0 ? `The pages that follow have ${plural(rest, 'further result')}.` : undefined
  })
}

/** The findings, two figures of the one in focus, and what a reader needs who gets no other page. */
export function firstPageHtml(parts: Part[], focus: number[], draw: Drawer): Html {
  const findings = parts.filter(({ isFinding }) => isFinding)
  const main = findings.findLast(({ item }) => focus.includes(item.id)) ?? findings[0]
  const verdicts = findings.map((part) => verdictHtml(part, parts))
  const fits =
    sum(verdicts.map((each) => each.markup.replace(/<[^>]*>/g, '').length + FOR_A_VERDICT)) <= MOST_CHARACTERS
  const figures = main?.sheet.figures.slice(0, 2) ?? []
  return markup`${fits ? verdicts : [verdicts[findings.indexOf(main)], findingsTable(findings)]}
${findings.length > 1 && figures.length > 0 && markup`<p class="meta">The figures are of ${main.heading}.</p>`}
${figuresHtml(figures, draw, 2)}
<p class="note">Thresholding turns each shot into a bit; soft decoding keeps how sure the shot was. ${HELP.states} ${INTERVAL_NOTE} Method: ${CITATION}</p>`
}
