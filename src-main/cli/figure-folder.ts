import { join } from 'node:path'
import { CALIBRATION, CHIP, DATASET, withDependents, type Item } from '../../src-core/items'
import { forEachInParallel, type Job } from '../../src-core/jobs/job'
import type { FigureFormat } from '../../src-core/presentation/figure-export'
import { unfolded } from '../../src-core/presentation/sheet'
import { typeOf } from '../../src-core/project/kinds'
import { partsOf } from '../../src-core/project/report'
import { fileNameFrom, saveFile } from '../export/write-file'
import { exportFigure } from '../jobs/export-steps'

const INDEX_FILE = 'figures.json'

/** Gives each name once, also where a file system ignores case. */
function uniqueNames(): (wanted: string) => string {
  const taken = new Set<string>()
  return (wanted) => {
    let name = wanted.toLowerCase()
    for (let copy = 2; taken.has(name); copy++) name = `${wanted.toLowerCase()}-${copy}`
    taken.add(name)
    return name
  }
}

/** Calibration files that were given are no result of the run. They stay only where an overview of their qubits needs them. */
function ofThisRun(items: Item[]): Item[] {
  const ofData = items.flatMap(({ id, kind }) => (kind === DATASET ? withDependents(items, id) : []))
  const made = items.filter(({ id, kind }) => ofData.includes(id) || (kind !== CHIP && kind !== CALIBRATION))
  return ofData.length === 0 && made.some(({ kind }) => typeOf(kind).isInOverview) ? items : made
}

/** Writes the figures that a report of these items has, and an index that says what each one shows. */
export async function writeFigures(
  job: Job,
  items: Item[],
  folder: string,
  format: FigureFormat = 'png'
): Promise<void> {
  const unique = uniqueNames()
  const parts = (await partsOf(ofThisRun(items), [])).map((part) => ({
    ...part,
    drawn: (part.isIllustrated ? unfolded(part.sheet).figures : []).map((figure) => ({
      figure,
      file: `${unique(`${fileNameFrom(part.heading)}-${fileNameFrom(figure.id)}`)}.${format}`
    }))
  }))
  await forEachInParallel(
    job,
    parts.flatMap(({ drawn }) => drawn),
    (own, { figure, file }) =>
      exportFigure(own, join(folder, file), figure, { format, size: 'column', resolution: 300 }),
    'Drawing the figures'
  )
  const results = parts.map(({ heading, isFinding, sheet, drawn }) => ({
    heading,
    isFinding,
    headline: sheet.headline,
    facts: sheet.facts.map(({ label, value }) => ({ label, value })),
    tables: sheet.tables.map(({ title, columns, rows, note = null }) => ({
      title,
      columns: columns.map(({ label }) => label),
      rows,
      note
    })),
    figures: drawn.map(({ file, figure }) => ({
      file,
      id: figure.id,
      title: figure.title,
      caption: figure.caption,
      isDetail: !sheet.figures.includes(figure)
    }))
  }))
  await saveFile(join(folder, INDEX_FILE), `${JSON.stringify({ results }, null, 2)}\n`)
}
