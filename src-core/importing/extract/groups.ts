import { InputError } from '../../errors'
import type { Key } from '../../shots/axes'
import type { QubitData } from '../../shots/calibration-data'
import { shotCount, type Group, type QubitGroups, type Sample } from '../../shots/sample'
import type { Warning } from '../../values'
import { findColumn, listNames, textOf } from '../column'
import { keyOfParts } from '../file-keys'
import { FILE_COLUMN, type Expectation, type Mapping } from '../mapping'
import { partsOfFileName } from '../names'
import { OpenQuestion } from '../question'
import type { Table } from '../table'
import { requireBitOrder, splitCalibrationPoints } from './calibration-points'
import { axisOf, cellsOf, keyAt, qubitAxis, refuseAxes } from './cells'
import { jointSamples } from './joint-shots'
import { pointsOfQubits } from './points'
import { classifyRows, omissionsOf, UNLABELLED, type Keyed, type Omissions, type RoleRows } from './rows'
import { BUCKETS_A_KEY, splitSamples } from './samples'
import { describeColumns, keysOfGroups, namesOfGroups, ownCoordinate } from './signal-groups'

// An experiment's shots: for each qubit, a group for each point of the sweep and each entry of the other axes.

/** A qubit's groups at each of its points, of which calibration points are named by their place. */
interface Points {
  qubit: string
  points: Group[][]
}

function qubitsInRows(files: RoleRows[], { qubit, by, joint }: Mapping, calibrations = 1): Keyed {
  const keyed = qubitAxis(files, qubit === by ? null : qubit)
  if (!joint || qubit !== FILE_COLUMN || calibrations === 1 || keyed.keys.length <= calibrations) return keyed
  const words = files.map(({ table }) => partsOfFileName(table.source.name))
  const answers = words[0].flatMap((_, place) =>
    new Set(words.map((own) => own[place])).size === calibrations ? [{ qubit: keyOfParts([place]) }] : []
  )
  if (answers.length === 0) return keyed
  throw new OpenQuestion(
    `There are ${files.length} files for ${calibrations} calibrations. Say which word of their names tells the qubits apart.`,
    answers[0],
    answers
  )
}

/** For each qubit of the rows, each of these groups of columns. */
function qubitNames({ keys }: Keyed, columns: string[]): string[] {
  const groups = columns.every((name) => /^[IO]\d+$/.test(name))
    ? columns.map((name) => name.slice(1))
    : columns
  const inRows = keys.length > 1 ? keys.map(String) : ['']
  return inRows.flatMap((key) =>
    (groups.length > 1 ? groups : ['']).map((group) => [key, group].filter(Boolean).join(' '))
  )
}

/** The axes beside the qubit and the sweep, and a group's keys at given entries of them. */
function otherAxes(
  files: RoleRows[],
  { readout, secondBy, sequence, basis = [] }: Mapping
): { axes: Keyed[]; keysAt(entries: number[]): Omit<Group, 'key' | 'sample'> } {
  const axes = [readout, secondBy, sequence, ...basis].map((column) => axisOf(files, column))
  return {
    axes,
    keysAt(entries) {
      const [readout, second, sequence, ...bases] = axes.map((axis, i) => keyAt(axis, entries[i]))
      const separator = bases.every((key) => /^[XYZ]$/i.test(String(key))) ? '' : ','
      const keys = { readout, second, sequence, basis: bases.length > 0 ? bases.join(separator) : undefined }
      return Object.fromEntries(Object.entries(keys).filter(([, key]) => key !== undefined))
    }
  }
}

function together(files: RoleRows[], inRows: Keyed, mapping: Mapping): Points[] {
  if (mapping.content === 'histogram')
    throw new InputError(
      'A joint estimate needs single shots, since histograms do not say which outcomes came together.'
    )
  const names = qubitNames(inRows, namesOfGroups(mapping.signal, mapping))
  if (names.length < 2) {
    throw new InputError(
      'A joint estimate needs the shots of at least two qubits, but this is read as one. Name the signal once for each qubit, or say what names the qubit.',
      { hint: { signal: null, qubit: null } }
    )
  }
  const points = pointsOfQubits(files, inRows, mapping.by, mapping.signal[0], mapping)
  const others = otherAxes(files, mapping)
  const cells = cellsOf(files, [points, ...others.axes])
  const samples = jointSamples(files, inRows, cells, mapping)
  return names.map((qubit, i) => {
    const own: Group[][] = []
    cells.entries.forEach(([point, ...rest], cell) =>
      (own[point] ??= []).push({
        key: keyAt(points, point) ?? null,
        ...others.keysAt(rest),
        sample: samples[cell][i]
      })
    )
    return { qubit, points: own }
  })
}

/** What several groups of columns are, and the key of each. */
function groupsOf(
  { columns }: Table,
  mapping: Mapping
): { role: Mapping['groupsAre']; keys: Key[]; by: string | null } {
  const { signal, by, groupsAre, calibrationPoints } = mapping
  const names = namesOfGroups(signal, mapping)
  const role = groupsAre ?? (by === null ? 'sweep' : calibrationPoints && 'qubit')
  if (signal.length === 1 || role === 'qubit') return { role: 'qubit', keys: names, by }
  // A sweep may be saved as an array for each point, beside a list of the points.
  const listed = by === null || role === 'readout' ? undefined : findColumn(columns, by)
  if (listed?.values.length === signal.length) {
    const points = Array.from(listed.values, (value) => textOf(listed, value))
    return { role: 'sweep', keys: keysOfGroups(points), by: null }
  }
  if (role) return { role, keys: keysOfGroups(names), by }
  throw new OpenQuestion(
    `Several columns could be the signal: ${listNames(signal.flat())}. Choose one, or say what they are.`,
    { signal: null, groupsAre: null },
    signal.slice(0, 5).map((group) => ({ signal: [group] }))
  )
}

function apart(files: RoleRows[], inRows: Keyed, mapping: Mapping): Points[] {
  const { table } = files[0]
  const { role, keys, by } = groupsOf(table, mapping)
  const field = role === 'readout' ? 'readout' : by === null ? 'key' : 'second'
  if (role !== 'qubit' && field !== 'key')
    refuseAxes(
      files,
      [field === 'readout' ? mapping.readout : mapping.secondBy],
      'groups of columns with the same role'
    )
  const original = files.map(({ table, roles }) => ({ table, roles: roles.slice() }))
  const others = otherAxes(original, mapping)
  const columns = role === 'qubit' ? keys.map(String) : ['']
  const qubits = qubitNames(inRows, columns).map((qubit): Points => ({ qubit, points: [] }))
  mapping.signal.forEach((group, index) => {
    const swept = by && role === 'qubit' ? ownCoordinate(table, by, columns[0], columns[index]) : by
    const points = pointsOfQubits(original, inRows, swept, group, mapping)
    const keyed = cellsOf(original, [inRows, points, ...others.axes])
    const samples: Sample[] = splitSamples(
      { files, group, keyed, herald: mapping.herald?.[index] },
      original.map(({ roles }) => roles),
      mapping
    )
    keyed.entries.forEach(([qubit, point, ...rest], cell) => {
      const own = qubits[role === 'qubit' ? qubit * columns.length + index : qubit].points
      ;(own[role === 'sweep' && by === null ? index : point] ??= []).push({
        key: keyAt(points, point) ?? null,
        ...others.keysAt(rest),
        ...(role !== 'qubit' && { [field]: keys[index] }),
        sample: samples[cell * BUCKETS_A_KEY + UNLABELLED]
      })
    })
  })
  return qubits
}

export function extractGroups(
  tables: Table[],
  mapping: Mapping,
  expectation: Expectation | null
): { qubits: QubitGroups[]; sets?: QubitData[]; omissions: Omissions; warnings: Warning[] } {
  const { joint, calibrationPoints, signal } = mapping
  const files = classifyRows(tables, mapping)
  if (calibrationPoints) refuseAxes(files, [mapping.readout, mapping.secondBy], 'calibration points')
  const inRows = qubitsInRows(files, mapping, expectation?.calibrations)
  const all = (joint ? together : apart)(files, inRows, mapping).map(({ qubit, points }) => ({
    qubit,
    points: points.filter(Boolean)
  }))
  const omissions = omissionsOf(files)
  const splits =
    calibrationPoints &&
    all.map(({ points }, qubit) =>
      splitCalibrationPoints(points, calibrationPoints, joint ? { qubit, qubits: all.length } : null)
    )
  if (calibrationPoints)
    requireBitOrder(
      all.map(({ points }) => points),
      calibrationPoints
    )
  const found = all.map(({ qubit, points }, i) => ({
    qubit,
    groups: (splits?.[i].groups ?? points.flat()).filter(({ sample }) => shotCount(sample) > 0)
  }))
  const qubits = found.filter(({ groups }) => groups.length > 0)
  if (qubits.length === 0)
    throw new InputError(`${tables[0].source.name} holds no readable shot to estimate from.`)
  const warnings: Warning[] = found
    .filter(({ groups }) => groups.length === 0)
    .map(({ qubit }) => ({ code: 'unusable-qubit', message: `Qubit ${qubit}: It has no readable shot.` }))
  if (!splits) return { qubits, omissions, warnings }
  const sets = splits
    .map(({ calibration }, i) => ({
      qubit: all.length > 1 ? all[i].qubit : null,
      signal: describeColumns(tables[0], signal[all.length > 1 ? i % signal.length : 0], mapping),
      ...calibration,
      skipped: omissions.skipped
    }))
    .filter((_, i) => qubits.includes(found[i]))
  return {
    qubits,
    sets,
    omissions,
    warnings: [...warnings, { code: 'guessed-mapping', message: splits[0].description }]
  }
}
