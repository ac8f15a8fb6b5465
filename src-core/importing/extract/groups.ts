import { InputError } from '../../errors'
import { findColumn, listNames, textOf } from '../column'
import type { Mapping } from '../mapping'
import { shotCount, type Group } from '../../shots/sample'
import { OpenQuestion } from '../question'
import type { Table } from '../table'
import { namesOfGroups } from './calibration-sets'
import { pointsOfExperiment } from './points'
import { classifyRows, keyedBy, omissionsOf, ONE_KEY, UNLABELLED, type Omissions } from './rows'
import { BUCKETS_A_KEY, splitSamples } from './samples'

export const MOST_GROUPS = 20_000

/** An experiment's shots, one group for each value of the swept column or for each signal column. */
export function extractGroups(tables: Table[], mapping: Mapping): { groups: Group[]; omissions: Omissions } {
  const files = classifyRows(tables, mapping)
  if (mapping.qubit !== null && mapping.qubit !== mapping.by) {
    const qubits = keyedBy(files, mapping.qubit, MOST_GROUPS).keys.map(String)
    if (qubits.length > 1) {
      throw new OpenQuestion(
        `The data holds the qubits ${listNames(qubits)}, and one calibration describes one. Pick it, or pool them.`,
        { where: `${mapping.qubit}=${qubits[0]}`, qubit: 'none' },
        qubits.slice(0, 5).map((qubit) => ({ where: [...mapping.where, `${mapping.qubit}=${qubit}`] }))
      )
    }
  }
  // A sweep may be saved as an array for each point, beside a list of the points.
  const swept = mapping.by === null ? undefined : findColumn(tables[0].columns, mapping.by)
  const points = mapping.signal.length > 1 && swept?.values.length === mapping.signal.length ? swept : null
  const by = points ? null : mapping.by
  if (by !== null && mapping.signal.length > 1) {
    throw new OpenQuestion(
      `Several columns could be the signal: ${listNames(mapping.signal.flat())}. Choose one.`,
      { signal: null },
      mapping.signal.slice(0, 5).map((group) => ({ signal: [group] }))
    )
  }
  const original = files.map(({ roles }) => roles.slice())
  const keyed = by === null ? ONE_KEY : pointsOfExperiment(files, by, mapping.signal[0], MOST_GROUPS)
  const names = (
    points
      ? Array.from(points.values, (value) => textOf(points, value))
      : namesOfGroups(mapping.signal, mapping)
  ).map((name) => (Number.isNaN(Number(name)) ? name : Number(name)))
  const groups = mapping.signal.flatMap((group, index) => {
    const samples = splitSamples({ files, group, keyed, herald: mapping.herald?.[index] }, original, mapping)
    return keyed.keys.map((key, k) => ({
      key: by !== null ? key : mapping.signal.length > 1 ? names[index] : null,
      sample: samples[k * BUCKETS_A_KEY + UNLABELLED]
    }))
  })
  const filled = groups.filter(({ sample }) => shotCount(sample) > 0)
  if (filled.length === 0) throw new InputError(`${tables[0].source.name} holds no readable shot.`)
  return { groups: filled, omissions: omissionsOf(files) }
}
