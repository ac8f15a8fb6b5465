import { InputError } from '../../errors'
import type { QubitData } from '../../shots/calibration-data'
import { shotCount, type QubitGroups } from '../../shots/sample'
import type { Warning } from '../../values'
import { FILE_COLUMN, type Expectation, type Mapping } from '../mapping'
import { keyOfParts } from '../file-keys'
import { partsOfFileName } from '../names'
import { OpenQuestion } from '../question'
import type { Table } from '../table'
import { splitCalibrationPoints } from './calibration-points'
import { describeColumns, namesOfGroups, ownCoordinate } from './calibration-sets'
import { extractGroups, MOST_GROUPS } from './groups'
import { jointSamples } from './joint-shots'
import { jointPointsInOrder, pointsInOrder, rowsOfQubit } from './point-order'
import { pointsOf, pointsOfExperiment } from './points'
import {
  classifyRows,
  keyedBy,
  omissionsOf,
  ONE_KEY,
  UNLABELLED,
  type Keyed,
  type Omissions,
  type RoleRows
} from './rows'
import { BUCKETS_A_KEY, splitSamples } from './samples'

// Experiments that hold more than one qubit's plain sweep: joint shots, or their own calibration points.

const MOST_QUBITS = 1000

interface Extracted {
  qubits: QubitGroups[]
  omissions: Omissions
}

function qubitsInRows(files: RoleRows[], { qubit, by }: Mapping, calibrations = 1): Keyed {
  if (qubit === null || qubit === by) return ONE_KEY
  const keyed = keyedBy(files, qubit, MOST_QUBITS)
  if (qubit !== FILE_COLUMN || calibrations === 1 || keyed.keys.length <= calibrations) return keyed
  const words = files.map(({ table }) => partsOfFileName(table.source.name))
  const answers = words[0].flatMap((_, place) =>
    new Set(words.map((own) => own[place])).size === calibrations ? [{ qubit: keyOfParts([place]) }] : []
  )
  throw new OpenQuestion(
    `There are ${files.length} files for ${calibrations} calibrations. Say which word of their names tells the qubits apart.`,
    { qubit: answers[0]?.qubit ?? null },
    answers
  )
}

/** For each qubit of the rows, each group of columns. */
function qubitNames({ keys }: Keyed, mapping: Mapping): string[] {
  const columns = mapping.signal.length > 1 ? namesOfGroups(mapping.signal, mapping) : ['']
  const groups = columns.every((name) => /^[IO]\d+$/.test(name))
    ? columns.map((name) => name.slice(1))
    : columns
  const inRows = keys.length > 1 ? keys.map(String) : ['']
  return inRows.flatMap((key) => groups.map((group) => [key, group].filter(Boolean).join(' ')))
}

function together(tables: Table[], mapping: Mapping, expectation: Expectation | null): Extracted {
  if (mapping.content === 'histogram')
    throw new InputError(
      'A joint estimate needs single shots, since histograms do not say which outcomes came together.'
    )
  const files = classifyRows(tables, mapping)
  const inRows = qubitsInRows(files, mapping, expectation?.calibrations)
  const names = qubitNames(inRows, mapping)
  if (names.length < 2) {
    throw new InputError(
      'A joint estimate needs the shots of at least two qubits, but this is read as one. Name the signal once for each qubit, or say what names the qubit.',
      { hint: { signal: null, qubit: null } }
    )
  }
  const { by, signal, calibrationPoints } = mapping
  const points =
    by === null
      ? ONE_KEY
      : calibrationPoints
        ? jointPointsInOrder(files, inRows, by, signal[0], MOST_GROUPS)
        : (inRows === ONE_KEY ? pointsOfExperiment : pointsOf)(files, by, signal[0], MOST_GROUPS)
  const samples = jointSamples(files, inRows, points, mapping)
  return {
    qubits: names.map((qubit, i) => ({
      qubit,
      groups: points.keys.map((key, point) => ({ key: by === null ? null : key, sample: samples[point][i] }))
    })),
    omissions: omissionsOf(files)
  }
}

function apart(tables: Table[], mapping: Mapping): Extracted {
  const { by, signal, herald } = mapping
  if (by === null) {
    const { groups, omissions } = extractGroups(tables, mapping)
    return { qubits: [{ qubit: '', groups }], omissions }
  }
  const files = classifyRows(tables, mapping)
  const original = files.map(({ table, roles }) => ({ table, roles: roles.slice() }))
  const inRows = qubitsInRows(files, mapping)
  const groupNames = namesOfGroups(signal, mapping)
  const qubits = qubitNames(inRows, mapping).map((qubit, n) => {
    const index = n % signal.length
    const own = rowsOfQubit(original, inRows, Math.floor(n / signal.length))
    const keyed = pointsInOrder(
      own,
      ownCoordinate(tables[0], by, groupNames[0], groupNames[index]),
      signal[index],
      MOST_GROUPS
    )
    const selection = { files, group: signal[index], keyed, herald: herald?.[index] }
    const samples = splitSamples(
      selection,
      own.map(({ roles }) => roles),
      mapping
    )
    return {
      qubit,
      groups: keyed.keys.map((key, k) => ({ key, sample: samples[k * BUCKETS_A_KEY + UNLABELLED] }))
    }
  })
  return { qubits, omissions: omissionsOf(files) }
}

export function extractExperiment(
  tables: Table[],
  mapping: Mapping,
  expectation: Expectation | null
): Extracted & { sets?: QubitData[]; warnings: Warning[] } {
  const { joint, calibrationPoints, signal } = mapping
  const { qubits: all, omissions } = joint ? together(tables, mapping, expectation) : apart(tables, mapping)
  const splits =
    calibrationPoints &&
    all.map(({ groups }, qubit) =>
      splitCalibrationPoints(groups, calibrationPoints, joint ? { qubit, qubits: all.length } : null)
    )
  const qubits = all.map(({ qubit, groups }, i) => ({
    qubit,
    groups: (splits?.[i].groups ?? groups).filter(({ sample }) => shotCount(sample) > 0)
  }))
  if (qubits[0].groups.length === 0)
    throw new InputError(`${tables[0].source.name} holds no readable shot to estimate from.`)
  const sets = splits?.map(({ calibration }, i) => ({
    qubit: all.length > 1 ? all[i].qubit : null,
    signal: describeColumns(tables[0], signal[all.length > 1 ? i % signal.length : 0], mapping),
    ...calibration,
    skipped: omissions.skipped
  }))
  const warnings = splits ? [{ code: 'guessed-mapping', message: splits[0].description }] : []
  return { qubits, omissions, warnings, ...(sets && { sets }) }
}
