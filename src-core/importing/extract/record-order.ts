/** Where the rows of a file in long form go. Files that hold the qubits of the same records share `known`. */
export interface Placed {
  /** For each row: its record, or −1, and its place in that. */
  records: Int32Array
  places: Int32Array
  /** For each label, the records by their number in the file. */
  known: Map<number, number>[]
}

function haveOneOrder(files: Placed[]): boolean {
  const last: number[] = []
  return files.every(({ records, places }) =>
    records.every(
      (record, row) => record < 0 || (!(record < last[places[row]]) && (last[places[row]] = record) >= 0)
    )
  )
}

function sortByNumber(files: Placed[], moved: Int32Array): void {
  const { known } = files[0]
  const all = known.flatMap((own) => [...own])
  // The records of each label may be numbered from the start.
  const runs = new Set(all.map(([id]) => id)).size === all.length ? [all] : known.map((own) => [...own])
  for (const run of runs) {
    const slots = Int32Array.from(run, ([, record]) => record).sort()
    run.sort(([a], [b]) => a - b).forEach(([, record], i) => (moved[record] = slots[i]))
  }
  for (const own of known) own.forEach((record, id) => own.set(id, moved[record]))
  for (const { records } of files)
    records.forEach((record, row) => record >= 0 && (records[row] = moved[record]))
}

/**
 * Records follow their first rows. Where the qubits disagree on that order, as when the first lacks a row or the rows are
 * shuffled, they follow their numbers, so that the decisions still line up with the user's own list.
 */
export function settleOrder(placed: Placed[], count: number): void {
  const sets = [...new Set(placed.map(({ known }) => known))]
    .map((known) => placed.filter((file) => file.known === known))
    .filter((files) => !haveOneOrder(files))
  if (sets.length === 0) return
  const moved = new Int32Array(count)
  for (const files of sets) sortByNumber(files, moved)
}
