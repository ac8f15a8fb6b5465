import { InputError } from '../../errors'
import { requireEnoughShots, titleOf, type QubitData } from '../../shots/calibration-data'
import type { Payload } from '../../shots/payload'
import type { SignalDescription } from '../../shots/signal'
import type { Warning } from '../../values'
import { corrected } from '../corrections'
import { asMagnitudes } from '../magnitude'
import { qubitGroups, type ImportRequest, type Mapping } from '../mapping'
import { OpenQuestion } from '../question'
import { isConstant } from '../shape'
import type { Table } from '../table'
import { checkTextsInUse } from '../texts-in-use'
import { inOneUnit } from '../units'
import { extractCalibrationSets } from './calibration-sets'
import { extractGroups } from './groups'
import { requireUsableHeralds } from './heralds'
import { extractRecords } from './records'
import { omissionWarnings, type Omissions } from './rows'
import { describeColumns, emptyPartnerWarnings } from './signal-groups'

export interface Extracted {
  payload: Payload
  signal: SignalDescription
  omissions: Omissions
  warnings: Warning[]
  /** For records: the qubit at each position, where the data names them. */
  outcomes?: string[]
}

function problemWith(set: QubitData): string | undefined {
  try {
    requireEnoughShots(set)
  } catch (error) {
    if (error instanceof InputError) return error.message
    throw error
  }
  const samples = Object.values(set.samples)
  const [{ x, y }] = samples
  const isFlat = samples.every(
    (each) =>
      !each.weight &&
      each.x[0] === x[0] &&
      each.y?.[0] === y?.[0] &&
      isConstant(each.x) &&
      isConstant(each.y ?? x)
  )
  return isFlat
    ? `Every shot has the same value, ${y ? `I = ${x[0]} and Q = ${y[0]}` : x[0]}, so there is no signal to fit. Check that channel and the signal's columns.`
    : undefined
}

/** One bad qubit keeps its place, with the reason. Only if all are bad is the data refused. */
function withProblems(found: QubitData[], omissions: Omissions): { sets: QubitData[]; warnings: Warning[] } {
  const sets = found.map((set) => {
    const problem = problemWith(set)
    return problem ? { ...set, problem } : set
  })
  const named = (set: QubitData): string => [titleOf(set), set.problem].filter(Boolean).join(': ')
  const bad = sets.filter(({ problem }) => problem)
  if (bad.length === sets.length)
    throw new InputError(
      [named(bad[0]), ...omissionWarnings(omissions).map(({ message }) => message)].join(' ')
    )
  return {
    sets,
    warnings: bad.map((set) => ({ code: 'unusable-qubit', message: named(set), qubit: set.qubit ?? '' }))
  }
}

/** Applies a complete mapping. Unusable data is an `InputError`. */
export function extract(
  read: Table[],
  given: Mapping,
  { purpose = 'calibration', expectation }: Omit<ImportRequest, 'choices'>
): Extracted {
  const [group] = qubitGroups(given)
  if (!group) throw new OpenQuestion('Say which column is the signal.', { signal: null })
  requireUsableHeralds(given, purpose)
  const isExperiment = given.joint || given.calibrationPoints
  if (isExperiment && purpose !== 'estimation')
    throw new InputError(
      'Calibration points and joint shots are read only for an estimate. Leave them out of this mapping.'
    )
  const onTexts = checkTextsInUse(read, given)
  const { tables: converted, notes } = inOneUnit(corrected(read, given), given)
  const { tables, mapping } = given.magnitude
    ? asMagnitudes(converted, given)
    : { tables: converted, mapping: given }
  const finish = (payload: Payload, omissions: Omissions, warnings: Warning[] = []): Extracted => ({
    payload,
    signal: describeColumns(tables[0], group, mapping),
    omissions,
    warnings: [
      ...warnings,
      ...onTexts,
      ...(tables[0].source.warnings ?? []),
      ...emptyPartnerWarnings(tables[0], mapping),
      ...omissionWarnings(omissions),
      ...notes.map((message) => ({ code: 'converted-unit', message }))
    ]
  })
  if (purpose === 'records') {
    const { records, omissions, outcomes } = extractRecords(tables, mapping, expectation)
    return { ...finish({ purpose, records }, omissions), outcomes }
  }
  if (purpose === 'estimation') {
    const { qubits, omissions, sets: found, warnings: onPoints } = extractGroups(tables, mapping, expectation)
    const { sets, warnings } = found ? withProblems(found, omissions) : { sets: null, warnings: [] }
    const payload = {
      purpose,
      groups: qubits[0].groups,
      ...(qubits[0].qubit !== '' && { qubits }),
      ...(sets && { sets })
    }
    return finish(payload, omissions, [...warnings, ...onPoints])
  }
  const { sets: found, omissions, warnings: onLabels } = extractCalibrationSets(tables, mapping)
  const { sets, warnings } = withProblems(found, omissions)
  return finish({ purpose, sets }, omissions, [...warnings, ...onLabels])
}
