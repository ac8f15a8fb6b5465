import { ANALYSES } from '../analyses'
import { InputError } from '../errors'
import type { DatasetSummary } from '../importing/summary'
import { axesWith, type Axis, type AxisRole } from '../shots/axes'

const NOUNS: Record<AxisRole, string> = {
  shot: 'shots',
  qubit: 'qubits',
  state: 'prepared states',
  sweep: 'swept values',
  readout: 'readouts',
  sequence: 'sequences',
  basis: 'bases'
}

function refusalOf(title: string, { name, role, size, keys }: Axis, { mapping }: DatasetSummary): InputError {
  const columns = [mapping.qubit, mapping.stateColumn, mapping.by, mapping.secondBy, mapping.sequence]
  const isColumn = [...columns, mapping.readout, ...(mapping.basis ?? [])].includes(name)
  return new InputError(
    `The data has ${size} ${NOUNS[role]} along "${name}", which "${title}" cannot keep apart. Pick one of them, or give that axis another role.`,
    { hint: isColumn ? { where: `${name}=${keys[0]}` } : { signal: null } }
  )
}

/** Why an analysis cannot take data with these axes: it would pool one, or lacks one. */
export function objectionTo(kind: string, summary: DatasetSummary): InputError | null {
  const { data, title } = ANALYSES[kind]
  if (!data) return null
  const { axes, mapping, isPacked } = summary
  if (isPacked)
    return data.takesBits
      ? null
      : new InputError(`The data is bits already, and "${title}" needs the analog signal.`)
  const taken = ['shot', ...data.needs, ...data.allows]
  const spare = axes.find(
    (axis) => axesWith(axis.role, axes).indexOf(axis) >= taken.filter((role) => role === axis.role).length
  )
  if (spare) return refusalOf(title, spare, summary)
  // A mix whose peaks are named holds both states, though no axis tells them apart.
  const lacking = data.needs.find(
    (role) => axesWith(role, axes).length === 0 && !(role === 'state' && mapping.plusPeak)
  )
  return lacking
    ? new InputError(`"${title}" needs ${NOUNS[lacking]}, but the data has none. Say what tells them apart.`)
    : null
}

/** The kinds of analysis that a data set's axes suit. Those of the view that it is shown in come first. */
export function analysesSuiting(summary: DatasetSummary): string[] {
  const suiting = Object.keys(ANALYSES).filter((kind) => {
    const { data } = ANALYSES[kind]
    return data && (data.suits?.(summary.mapping) ?? true) && !objectionTo(kind, summary)
  })
  const isShown = (kind: string): boolean => ANALYSES[kind].data?.view === summary.view
  return [...suiting.filter(isShown), ...suiting.filter((kind) => !isShown(kind) && !summary.isFixed)]
}
