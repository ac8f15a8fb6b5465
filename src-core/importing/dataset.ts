import type { SignalDescription } from '../shots/signal'
import type { Payload } from '../shots/payload'
import { InputError } from '../errors'
import type { Warning } from '../values'
import { describeColumns, extractCalibrationSets } from './extract/calibration-sets'
import { requireEnoughShots, type QubitData } from '../shots/calibration-data'
import { extractGroups } from './extract/groups'
import { extractRecords } from './extract/records'
import { omissionWarnings, type Omissions } from './extract/rows'
import type { Guess } from './guess'
import { OpenQuestion } from './guess/draft'
import type { Expectation, Mapping, Purpose } from './mapping'
import { inOneUnit } from './units'

export interface Extracted {
  payload: Payload
  mapping: Mapping
  signal: SignalDescription
  omissions: Omissions
  warnings: Warning[]
}

function requireUsable(sets: QubitData[], omissions: Omissions): void {
  for (const set of sets) {
    try {
      requireEnoughShots(set)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const cause = [error.message, ...omissionWarnings(omissions).map(({ message }) => message)].join(' ')
      throw new InputError(
        set.qubit === null
          ? cause
          : `Qubit ${set.qubit}: ${cause} To leave it out, filter the rows (--where).`
      )
    }
  }
}

/** Applies a complete mapping. An open question or unusable data is an `InputError`. */
export function extract(
  { mapping, problem, ...guess }: Guess,
  purpose: Purpose,
  expectation: Expectation | null
): Extracted {
  if (problem) throw new (problem.isQuestion ? OpenQuestion : InputError)(problem.message)
  if ((mapping.labels === 'columns' ? mapping.stateColumns.minus : mapping.signal).length === 0)
    throw new OpenQuestion('Say which column is the signal (--signal).')
  const { tables, notes } = inOneUnit(guess.tables, mapping)
  const finish = (payload: Payload, omissions: Omissions): Extracted => ({
    payload,
    mapping,
    signal: describeColumns(tables[0], mapping.signal[0] ?? mapping.stateColumns.minus[0], mapping),
    omissions,
    warnings: [
      ...omissionWarnings(omissions),
      ...guess.doubts.map((message) => ({ code: 'doubtful-mapping', message })),
      ...guess.notes.map((message) => ({ code: 'guessed-mapping', message })),
      ...notes.map((message) => ({ code: 'converted-unit', message }))
    ]
  })
  if (purpose === 'records') {
    const { records, omissions } = extractRecords(tables, mapping, expectation)
    return finish({ purpose, records }, omissions)
  }
  if (purpose === 'estimation') {
    const { groups, omissions } = extractGroups(tables, mapping)
    return finish({ purpose, groups }, omissions)
  }
  const { sets, omissions } = extractCalibrationSets(tables, mapping)
  requireUsable(sets, omissions)
  return finish({ purpose, sets }, omissions)
}
