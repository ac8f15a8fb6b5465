import { InputError } from '../../errors'
import { formatCount, plural } from '../../numbers'
import { areFinite, inSharedMemory, sum, times } from '../../numerics/arrays'
import type { Records } from '../../shots/records'
import { STATES } from '../../values'
import { requireColumn } from '../column'
import { FILE_COLUMN, isAxisName, type ColumnGroup, type Expectation, type Mapping } from '../mapping'
import { qubitInName, qubitOfFile } from '../names'
import { comesInRuns } from '../shape'
import { locateRow } from '../source'
import { arrayOfColumns, type Table } from '../table'
import { axisOf, cellsOf, refuseAxes } from './cells'
import { requireSameGaps, requireSameShotsKept } from './pairing'
import { settleOrder } from './record-order'
import { RecordSheet, WIDEST_RECORD } from './record-sheet'
import {
  classifyRows,
  FILTERED,
  omissionsOf,
  signalColumns,
  UNLABELLED,
  UNREADABLE,
  type Omissions,
  type RoleRows
} from './rows'
import { namesOfGroups } from './signal-groups'

function valuesIn(table: Table, group: ColumnGroup): Float64Array[] {
  return signalColumns(table, group).map(({ values }) => values)
}

/** One qubit's whole, clean columns already are the records, as is an array with a row for each. That matters for millions of shots. */
function asTheyAre(qubits: [RoleRows, ColumnGroup][]): RecordSheet | null {
  const [[first]] = qubits
  const { table, roles } = first
  if (qubits.some(([file, { length }]) => file !== first || length !== qubits[0][1].length)) return null
  const signals = qubits.map(([, group]) => signalColumns(table, group))
  const [signal] = signals
  const parts = signal.flatMap(
    ({ values }, part) =>
      (signals.length === 1 ? values : arrayOfColumns(signals.map((own) => own[part].values))) ?? []
  )
  const isClean =
    parts.length === signal.length &&
    parts.every((values) => values.length === roles.length * qubits.length && areFinite(values))
  if (!isClean || roles.includes(FILTERED) || signal.some(({ origins }) => origins)) return null
  const sheet = new RecordSheet(roles.length, qubits.length, signal, parts.map(inSharedMemory))
  const { labels } = sheet
  for (let row = 0; row < roles.length; row++) if (roles[row] >> 1 === 0) labels[row] = roles[row]
  return sheet
}

function keptRows({ roles }: RoleRows, end: number): Int32Array {
  const rows = new Int32Array(roles.length)
  let count = 0
  for (let row = 0; row < Math.min(end, roles.length); row++) if (roles[row] !== FILTERED) rows[count++] = row
  return rows.subarray(0, count)
}

function withQubitNames(sheet: RecordSheet, qubits: [RoleRows, ColumnGroup][]): RecordSheet {
  const names = qubits.flatMap(
    ([{ table }, [column]]) => qubitInName(column) ?? qubitOfFile(table.source) ?? []
  )
  if (new Set(names).size === qubits.length) sheet.qubits = names
  return sheet
}

/** A record a row. Each entry of `blocks` lists the file and columns of each qubit, and perhaps their state. */
function fromRows(blocks: { qubits: [RoleRows, ColumnGroup][]; role?: number }[]): RecordSheet {
  const [{ qubits, role }] = blocks
  const ready = blocks.length === 1 && role === undefined && asTheyAre(qubits)
  if (ready) return qubits.length > 1 ? withQubitNames(ready, qubits) : ready
  const rows = blocks.map(({ qubits, role }) => {
    // One state's columns may end before the other's.
    const ends = qubits.map(
      ([{ table }, group]) => valuesIn(table, group)[0].findLastIndex(Number.isFinite) + 1
    )
    const end = role === undefined ? Infinity : Math.max(...ends)
    const kept = new Map(
      [...new Set(qubits.map(([file]) => file))].map((file) => [file, keptRows(file, end)])
    )
    return qubits.map(([file]) => kept.get(file) as Int32Array)
  })
  const count = sum(rows.map(([first]) => first.length))
  const sheet = new RecordSheet(count, qubits.length, signalColumns(qubits[0][0].table, qubits[0][1]))
  withQubitNames(sheet, qubits)
  let start = 0
  blocks.forEach((block, b) => {
    block.qubits.forEach(([{ table, roles }, group], position) => {
      if (rows[b][position].length !== rows[b][0].length || group.length !== qubits[0][1].length) {
        throw new InputError(
          `Expected ${plural(rows[b][0].length, 'row')} and the same signal columns for every qubit, but ${table.source.name} has ${formatCount(rows[b][position].length)} rows of ${group.join(', ')}.`
        )
      }
      const signal = signalColumns(table, group)
      const own = rows[b][position]
      for (let i = 0; i < own.length; i++)
        sheet.put(start + i, position, signal, own[i], block.role ?? roles[own[i]])
    })
    requireSameGaps(rows[b])
    start += rows[b][0].length
  })
  return sheet
}

/** Files come in runs of one for each qubit; further runs hold further records. */
function fromFiles(files: RoleRows[], group: ColumnGroup, expectation: Expectation | null): RecordSheet {
  const names = files.map(({ table }) => qubitOfFile(table.source))
  const distinct = [...new Set(names)]
  const isNamed = distinct.length > 1 && !distinct.includes(undefined)
  const width = isNamed
    ? distinct.length
    : expectation && expectation.calibrations > 1
      ? expectation.calibrations
      : files.length
  const ofQubit = times(width, (qubit) =>
    files.filter((_, i) => (isNamed ? names[i] === distinct[qubit] : i % width === qubit))
  )
  if (ofQubit.some(({ length }) => length !== files.length / width)) {
    throw new InputError(
      `Expected one file for each of ${plural(width, 'qubit')}, or several such sets, but ${plural(files.length, 'file')} were given.`
    )
  }
  return fromRows(ofQubit[0].map((_, run) => ({ qubits: ofQubit.map((own) => [own[run], group]) })))
}

/** For each label: the records by their number in the file, and how many rows of each qubit were seen. */
function newNumbering(): { known: Map<number, number>[]; seen: Int32Array[] } {
  return {
    known: times(UNLABELLED + 1, () => new Map<number, number>()),
    seen: times(UNLABELLED + 1, () => new Int32Array(WIDEST_RECORD))
  }
}

/** The records of each label may be numbered from the start. If two of one number never share a qubit, they are parts of one. */
function areSplitByLabel(
  { x, width }: RecordSheet,
  own: Map<number, number>,
  other: Map<number, number>
): boolean {
  let isSplit = false
  for (const [id, first] of own) {
    const second = other.get(id)
    if (second === undefined) continue
    for (let at = 0; at < width; at++)
      if (!Number.isNaN(x[first * width + at] + x[second * width + at])) return false
    isSplit = true
  }
  return isSplit
}

/** Where only a run of rows makes a record, its number may come again later for another one. */
function recordNumbers({ columns, source }: Table, { record, qubit }: Mapping): Float64Array | null {
  if (record === null) return null
  const { values, derived } = requireColumn(columns, record, source.name)
  if (derived || qubit !== null || !comesInRuns(values)) return values
  let [run, last] = [0, NaN]
  return values.map((value) => (Number.isNaN(value) ? NaN : value === last ? run : ((last = value), ++run)))
}

/** An outcome a row. Without a record column, a qubit's nth row belongs to the nth record. */
function fromLongForm(files: RoleRows[], mapping: Mapping): RecordSheet {
  const { signal: groups, readout } = mapping
  // Several signals are whichever of the readouts and the qubits the rows do not give.
  const areReadouts = groups.length > 1 && mapping.groupsAre === 'readout'
  const areQubits = groups.length > 1 && !areReadouts
  if (areReadouts ? readout || mapping.qubit === null : areQubits && (!readout || mapping.qubit !== null))
    throw new InputError(
      'Records in long form need a single signal. Choose it, or say that each row is a record.',
      { hint: { signal: null, record: null, qubit: null } }
    )
  const [readouts, qubits] = [readout, mapping.qubit].map((column) => axisOf(files, column, WIDEST_RECORD))
  const positions = readout || mapping.qubit !== null ? cellsOf(files, [readouts, qubits]) : null
  const filled: number[] = []
  const qubitsIn = files.map(({ roles }, index) => {
    const positionAt = positions?.indexIn(index)
    const own = new Set<number>()
    roles.forEach((role, row) => role >= 0 && positionAt && own.add(positionAt(row)))
    return own.size
  })
  // Record numbers restart in each file, unless each file is one qubit of the same records.
  const isFileAQubit =
    (Boolean(readout) && mapping.qubit === FILE_COLUMN) ||
    ((positions?.keys.length ?? 0) > 1 && qubitsIn.every((count) => count <= 1))
  let numbering = newNumbering()
  const placed = files.map((file, index) => {
    if (!isFileAQubit) numbering = newNumbering()
    const { known, seen } = numbering
    const ids = recordNumbers(file.table, mapping)
    const positionAt = positions?.indexIn(index)
    const records = new Int32Array(file.roles.length).fill(-1)
    const places = new Int32Array(file.roles.length)
    file.roles.forEach((role, row) => {
      if (role < 0) return
      const position = positionAt?.(row) ?? 0
      const id = ids ? ids[row] : seen[role][position]++
      if (position < 0 || Number.isNaN(id))
        return void (file.roles[row] = mapping.period ? FILTERED : UNREADABLE)
      if (!known[role].has(id)) known[role].set(id, filled.push(0) - 1)
      records[row] = known[role].get(id) as number
      places[row] = positionAt ? position : filled[records[row]]++
    })
    const isUneven = (counts: Int32Array): boolean =>
      new Set(counts.subarray(0, positions?.keys.length)).size > 1
    if (!ids && positions && (!isFileAQubit || index === files.length - 1) && seen.some(isUneven)) {
      throw new InputError(
        `The qubits of ${file.table.source.name} have different numbers of rows, so their order does not say which rows make a record. Name the column that does.`,
        { hint: { record: null } }
      )
    }
    return { records, places, known }
  })
  if (positions && mapping.record !== null) settleOrder(placed, filled.length)
  else if (positions) requireSameShotsKept(files, positions)
  const sheet = new RecordSheet(
    filled.length,
    groups.length * (positions?.keys.length ?? filled.reduce((a, b) => Math.max(a, b), 0)),
    signalColumns(files[0].table, mapping.signal[0])
  )
  // Numbers along an axis are places, and name no qubit.
  const placeOf = (position: number, group: number): number =>
    areReadouts ? (group * sheet.width) / groups.length + position : position * groups.length + group
  const names = namesOfGroups(groups, mapping)
  if (areQubits || (mapping.qubit !== null && !isAxisName(mapping.qubit))) sheet.qubits = []
  if (areReadouts || readout) sheet.readouts = []
  positions?.entries.forEach(([inReadouts, inQubits], position) =>
    names.forEach((name, group) => {
      const place = placeOf(position, group)
      if (sheet.qubits) sheet.qubits[place] = areQubits ? name : String(qubits.keys[inQubits])
      if (sheet.readouts) sheet.readouts[place] = areReadouts ? name : readouts.keys[inReadouts]
    })
  )
  files.forEach(({ table, roles }, index) => {
    const signals = groups.map((group) => signalColumns(table, group))
    const { records, places } = placed[index]
    records.forEach((record, row) => {
      if (record < 0) return
      if (!Number.isNaN(sheet.x[record * sheet.width + placeOf(places[row], 0)])) {
        throw new InputError(
          `${table.source.name} ${locateRow(table.source, row)} repeats a qubit of its record. Expected one row for each record and qubit. If the records' numbers start again, go by the order of the rows.`,
          { hint: { record: null } }
        )
      }
      for (let i = 0; i < signals.length; i++)
        sheet.put(record, placeOf(places[row], i), signals[i], row, roles[row])
    })
  })
  if (
    positions &&
    mapping.record !== null &&
    sheet.width > 1 &&
    placed.some(({ known }) =>
      known.some((own, i) => known.slice(i + 1).some((other) => areSplitByLabel(sheet, own, other)))
    )
  ) {
    throw new InputError(
      `Qubits with the same "${mapping.record}" have different or missing state labels, so they make no record of a repetition code. Check that column, or ignore the labels.`,
      { hint: { labels: null } }
    )
  }
  return sheet
}

/** Where each state has its own columns: the rows once for each state, with its columns under the names of those of −. */
function stateByState({ table, roles, ...rest }: RoleRows, { stateColumns }: Mapping): RoleRows[] {
  const names = stateColumns.minus.flat()
  return STATES.map((state, role) => {
    const own = signalColumns(table, stateColumns[state].flat()).map((column, i) => ({
      ...column,
      name: names[i]
    }))
    // One state's columns may end before the other's.
    const last = Math.max(...own.map(({ values }) => values.findLastIndex(Number.isFinite)))
    return {
      ...rest,
      table: { ...table, columns: [...own, ...table.columns] },
      roles: roles.map((each, row) => (each < 0 || row > last ? FILTERED : role))
    }
  })
}

export function extractRecords(
  tables: Table[],
  mapping: Mapping,
  expectation: Expectation | null
): { records: Records; omissions: Omissions; outcomes?: string[] } {
  const files = classifyRows(tables, mapping)
  refuseAxes(files, [mapping.secondBy, mapping.sequence, ...(mapping.basis ?? [])], 'records')
  // An unknown label does not void a record.
  for (const { roles } of files)
    for (let row = -1; (row = roles.indexOf(UNREADABLE, row + 1)) >= 0;) roles[row] = UNLABELLED
  const wide = (file: RoleRows, groups: ColumnGroup[]): [RoleRows, ColumnGroup][] =>
    groups.map((group) => [file, group])
  const { width, x, y, labels, origins, qubits, readouts } =
    mapping.labels === 'columns' && (mapping.readout || (mapping.qubit && mapping.groupsAre === 'readout'))
      ? fromLongForm(
          files.flatMap((file) => stateByState(file, mapping)),
          { ...mapping, signal: mapping.stateColumns.minus }
        )
      : mapping.labels === 'columns'
        ? fromRows(
            files.flatMap((file) =>
              STATES.map((state, role) => ({ qubits: wide(file, mapping.stateColumns[state]), role }))
            )
          )
        : mapping.qubit === FILE_COLUMN && !mapping.readout && mapping.signal.length === 1
          ? fromFiles(files, mapping.signal[0], expectation)
          : mapping.qubit !== null || mapping.record !== null || mapping.readout
            ? fromLongForm(files, mapping)
            : fromRows(files.map((file) => ({ qubits: wide(file, mapping.signal) })))
  const traces = origins?.traces()
  return {
    records: {
      width,
      x,
      y,
      labels: labels.some((label) => label >= 0) ? labels : null,
      ...(readouts && { readouts }),
      ...(traces && { traces })
    },
    omissions: omissionsOf(files),
    outcomes: qubits
  }
}
