import type { Calibration } from '../calibration/calibration'
import { InputError } from '../errors'
import { qubitInName } from '../importing/names'
import type { Dataset } from '../importing/summary'
import type { Item } from '../items'
import type { Job } from '../jobs/job'
import { plural } from '../numbers'
import type { Warning } from '../values'
import type { Request } from './analysis'
import { SETTINGS, type CalibrateSettings } from './calibrate/settings'
import { pairEveryQubit, pairWithCalibrations, qubitOf } from './pairing'
import { problemsAmong, type Part } from './parts'
import { readSettings } from './settings'

// The calibrations that an analysis applies to an experiment: those that were given, or else fits to its own calibration points.

export type Applying = Request<{ seed: number; qubitNames?: string[] }>

async function fitOwnPoints(job: Job, { data, settings: { seed } }: Applying): Promise<Part<Calibration>[]> {
  const settings = readSettings<CalibrateSettings>(SETTINGS, { seed })
  return (await (await import('./calibrate/run')).run(job, { data, calibrations: [], settings })).parts
}

/** The first release kept a qubit's name only beside its calibration. */
export function named({ value, qubit }: Item<Calibration>): Calibration {
  return { ...value, qubit: value.qubit ?? qubit ?? undefined }
}

/** Data of one qubit may name it in the filter that picked it, or in its columns. */
function nameOfOnlyQubit({ item: { value } }: Dataset): string {
  const picked = value.mapping.where.find(
    (each) => each.split('=')[0].trim() === (value.mapping.qubit ?? 'qubit')
  )
  return picked?.split('=')[1].trim() ?? qubitInName(value.mapping.signal[0]?.[0] ?? '') ?? ''
}

function namesOf(qubits: string[], { data, settings: { qubitNames } }: Applying): string[] {
  if (qubitNames && qubitNames.length !== qubits.length)
    throw new InputError(
      `The data holds ${plural(qubits.length, 'qubit')}, but ${plural(qubitNames.length, 'name')} were given for them.`,
      { hint: { qubitNames: null } }
    )
  return qubitNames ?? (qubits.length === 1 && !qubits[0] && data ? [nameOfOnlyQubit(data)] : qubits)
}

function placesAmong(given: Item<Calibration>[], names: string[]): { places: number[]; warnings: Warning[] } {
  const fitted = given.map(named)
  // Scripts may give several files for one nameless qubit, of which the last has always counted.
  if (names.join() === '' && given.length > 1 && given.every(({ inputs }) => inputs.length === 0)) {
    const message = `Only the last calibration, ${given.at(-1)?.name}, has an effect: the data does not name its qubit.`
    return { places: [given.length - 1], warnings: [{ code: 'idle-option', message }] }
  }
  return pairWithCalibrations(names, fitted)
}

/** For qubits that are analysed apart: a part for each, with its calibration or the reason why it has none. */
export async function calibrateEach(
  job: Job,
  qubits: string[],
  request: Applying
): Promise<{ parts: Part<Calibration>[]; warnings: Warning[] }> {
  const { calibrations: given, only } = request
  if (given.length === 0) return { parts: await fitOwnPoints(job, request), warnings: [] }
  if (only && given.length === 1) return { parts: [{ qubit: only, items: given }], warnings: [] }
  const { places, warnings } = placesAmong(given, namesOf(qubits, request))
  const problem = `It has no calibration: those given are of ${given.map(named).map(qubitOf).join(', ')}.`
  const parts = qubits.map((qubit, i) => ({
    qubit: qubit || null,
    ...(places[i] < 0 ? { items: [], problem } : { items: [given[places[i]]] })
  }))
  return { parts: parts.filter(({ qubit }) => !only || qubit === only), warnings }
}

/** For qubits that are analysed together: the calibration of each, in the data's order. */
export async function calibrateAll(
  job: Job,
  qubits: string[],
  request: Applying
): Promise<{ calibrations: Item<Calibration>[]; warnings: Warning[] }> {
  const { calibrations: given } = request
  if (given.length > 0) {
    const { places, warnings } = pairEveryQubit(namesOf(qubits, request), given.map(named))
    return { calibrations: places.map((place) => given[place]), warnings }
  }
  const parts = await fitOwnPoints(job, request)
  const [problem] = problemsAmong(parts)
  if (problem) throw new InputError(problem)
  return { calibrations: parts.flatMap(({ items }) => items), warnings: [] }
}

/** The inputs of a result. A calibration that serves every qubit stands once. */
export function inputsOf({ item }: Dataset, calibrations: Item[]): number[] {
  const ids = calibrations.map(({ id }) => id)
  return [item.id, ...(new Set(ids).size === 1 ? ids.slice(0, 1) : ids)]
}
