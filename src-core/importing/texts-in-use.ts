import { InputError } from '../errors'
import type { Warning } from '../values'
import { findColumn } from './column'
import { ENCODING_REMEDY, isGarbled } from './garbled'
import type { Mapping } from './mapping'
import { MOST_LABELS } from './source'
import type { Table } from './table'
import { filteredNames } from './where'

/** Refuses a mapping that rests on texts of which some were lost, and warns of names that came out garbled. */
export function checkTextsInUse(tables: Table[], mapping: Mapping): Warning[] {
  const { stateColumn, qubit, record, by, secondBy, sequence, readout, basis = [], where } = mapping
  const names = [
    stateColumn,
    qubit,
    record,
    by,
    secondBy,
    sequence,
    readout,
    ...basis,
    ...filteredNames(where)
  ]
  const words = mapping.signal.flat()
  for (const { columns, source } of tables) {
    for (const name of names) {
      const { labels = [] } = (name && findColumn(columns, name)) || {}
      if (labels.length > MOST_LABELS)
        throw new InputError(
          `"${name}" in ${source.name} holds more than ${MOST_LABELS} different texts, which is the limit. Use numbers instead, or split the file.`
        )
      if (name !== record) words.push(...labels.filter(isGarbled).slice(0, 1))
    }
  }
  const garbled = words.find(isGarbled)
  return garbled
    ? [
        {
          code: 'garbled-names',
          message: `The name "${garbled}" may be in another code page. ${ENCODING_REMEDY}`
        }
      ]
    : []
}
