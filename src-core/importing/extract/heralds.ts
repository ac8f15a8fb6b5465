import { InputError } from '../../errors'
import { plural } from '../../numbers'
import type { ColumnGroup, Mapping, Purpose } from '../mapping'
import type { Table } from '../table'
import { columnFor } from '../where'

export function heraldValues(table: Table, group: ColumnGroup): Float64Array[] {
  return group.map((name) => {
    const { values, labels } = columnFor(table, name)
    if (!labels && values.subarray(0, 200).some((value) => value !== 0 && value !== 1)) return values
    throw new InputError(
      `The herald "${name}" of ${table.source.name} is no analog signal. To keep rows by a verdict or a flag, filter them.`,
      { hint: { where: `${name}=0` } }
    )
  })
}

function objectionTo(
  { herald = [], signal, labels, content, timeAxis }: Mapping,
  purpose: Purpose
): string | null {
  if (purpose === 'records') return 'Records to decode cannot be heralded. Filter their rows instead.'
  if (content === 'histogram' || timeAxis !== undefined)
    return `Heralding needs single integrated shots, not ${content === 'histogram' ? 'histograms' : 'traces'}.`
  if (labels === 'columns') return 'Heralding needs a row for each shot, not a column for each state.'
  if (purpose === 'calibration' && labels === 'none') return 'Heralding needs shots with state labels.'
  if (herald.length !== signal.length)
    return `There must be a herald for each signal, but there are ${plural(herald.length, 'herald')} and ${plural(signal.length, 'signal')}.`
  if (herald.some((group, i) => group.length !== signal[i].length))
    return 'A herald needs as many columns as its signal: one, or I and Q.'
  const reused = herald.flat().find((name) => signal.flat().includes(name))
  return reused ? `"${reused}" cannot be both the signal and its herald.` : null
}

export function requireUsableHeralds(mapping: Mapping, purpose: Purpose): void {
  const objection = mapping.herald && objectionTo(mapping, purpose)
  if (objection) throw new InputError(objection, { hint: { herald: null } })
}
