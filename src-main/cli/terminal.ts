import { unfolded, type Fact, type Sheet, type Table } from '../../src-core/presentation/sheet'
import { isNote } from '../../src-core/presentation/warning-titles'
import { withRemedies } from '../../src-core/project/warning-remedies'
import type { ReportProgress, Warning } from '../../src-core/values'

/** Names come from users' files, and must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ')
}

export function tableText({ title, columns, rows, note }: Table): string {
  const lines = [columns.map(({ label }) => label), ...rows]
  const widths = columns.map((_, i) => lines.reduce((most, line) => Math.max(most, line[i].length), 0))
  const aligned = lines.map((line) =>
    `  ${line.map((cell, i) => (columns[i].isText ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join('   ')}`.trimEnd()
  )
  return [title, ...aligned, ...(note ? [`  ${note}`] : [])].join('\n')
}

export function factsText(facts: Fact[]): string {
  const width = Math.max(...facts.map(({ label }) => label.length))
  return facts.map(({ label, value }) => `  ${label.padEnd(width)}   ${value}`).join('\n')
}

export function sheetText(sheet: Sheet): string {
  const { headline, facts, tables } = unfolded(sheet)
  return [headline, factsText(facts), ...tables.map(tableText)].filter(Boolean).join('\n\n')
}

const CLEAR_LINE = '\r\x1b[K'

/** A line of standard error, in place of any progress. */
export function tell(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${message && `${printable(message)}\n`}`)
}

export function warn(warnings: Warning[]): void {
  for (const warning of withRemedies(warnings))
    tell(`${isNote(warning) ? 'Note' : 'Warning'}: ${warning.message}`)
}

/** A live line on a terminal. In a log, a line every few seconds of a long job. */
export function progressLine(): ReportProgress {
  const interval = process.stderr.isTTY ? 100 : 5000
  let shown = Date.now()
  return (fraction, label) => {
    if (Date.now() - shown < interval) return
    shown = Date.now()
    const text = `${label}: ${Math.round(100 * fraction)}%`
    process.stderr.write(process.stderr.isTTY ? CLEAR_LINE + text : `${text}\n`)
  }
}
