import { FILE_COLUMN } from './mapping'
import { partsOfFileName, qubitOfFile } from './names'
import type { Source } from './source'

const PARTS = /^file\[(\d+(?:,\d+)*)\]$/

/** Whether a name stands for the file, or as `file[2,5]` for those words of the file's name. */
export function isFileKey(name: string): boolean {
  return name === FILE_COLUMN || PARTS.test(name)
}

export function keyOfParts(places: number[]): string {
  return `${FILE_COLUMN}[${places.join()}]`
}

/** The qubit that each file is named after; else its name, with its folder if another file has that name too. */
function wholeFileKeys(sources: Source[]): string[] {
  const qubits = sources.map(qubitOfFile)
  const namesDiffer = new Set(sources.map(({ name }) => name)).size === sources.length
  return sources.map(
    ({ name, folder }, file) =>
      (new Set(qubits).size > 1 && qubits[file]) || (namesDiffer ? name : `${folder}/${name}`)
  )
}

export function fileKeys(sources: Source[], key: string): string[] {
  const places = PARTS.exec(key)?.[1].split(',').map(Number)
  if (!places) return wholeFileKeys(sources)
  return sources.map(({ name }) => places.map((place) => partsOfFileName(name)[place] ?? '').join('_'))
}
