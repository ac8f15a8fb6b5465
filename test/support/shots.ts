import Papa from 'papaparse'
import { Random } from '../../src-core/numerics/random'

export const csv = (header, rows) => `${header}\n${rows.map((row) => row.join()).join('\n')}\n`

export const parseCsv = (text) =>
  Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data

/** Simulated [O, state] rows with means ±2 and σ = 1, so the true error is 2.275% and the true LLR is 4·O. */
export function gaussianShots(perState, seed = 1) {
  const random = new Random(seed)
  return Array.from({ length: 2 * perState }, (_, i) => [
    Number((4 * (i % 2) - 2 + random.normal()).toFixed(4)),
    i % 2
  ])
}

/** The histogram of [O, state] rows, as rows of centre, − count and + count. */
export function histogramOf(shots, bins) {
  const values = shots.map(([value]) => value).sort((a, b) => a - b)
  const width = (1.0001 * (values.at(-1) - values[0])) / bins
  const rows = Array.from({ length: bins }, (_, bin) => [values[0] + (bin + 0.5) * width, 0, 0])
  for (const [value, state] of shots) rows[Math.floor((value - values[0]) / width)][1 + state]++
  return rows
}
