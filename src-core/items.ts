/** What a list shows of a result. */
export interface Glance {
  figure: string
  warnings: string[]
  /** A calibration's single-shot error. */
  error?: number
  /** What a data set was read as. */
  view?: string
}

/** One step of a project, without its result. */
export interface Entry {
  id: number
  /** `dataset`, or a key of the list of analyses. */
  kind: string
  name: string
  notes: string
  /** What it was computed from: any data set first, then any calibrations. */
  inputs: number[]
  /** Which of a data set's qubits it describes, if there are several. */
  qubit: string | null
  createdAt: string
  appVersion: string
  /** Only in the window's list. It is not stored. */
  glance?: Glance
}

export interface Item<Value = unknown> extends Entry {
  value: Value
}

export type NewItem<Value = unknown> = Pick<Item<Value>, 'kind' | 'name' | 'inputs' | 'qubit' | 'value'>

/** The two kinds of item that analyses take as inputs. */
export const DATASET = 'dataset'
export const CALIBRATION = 'calibration'

/** An imported chip file, which stands above its qubits' calibrations as a data set would. */
export const CHIP = 'chip'

/** The points of a swept setting are told apart as qubits are, by labels such as "amplitude = 40 mV". */
export function isPointOfSweep({ qubit }: Entry): boolean {
  return qubit?.includes(' = ') ?? false
}

/** The calibrations of the chip that this one belongs to: the latest of each other qubit. None if it stands alone. */
export function chipOf(entries: Entry[], id: number): Entry[] {
  const own = entries.find((entry) => entry.id === id)
  const alike = entries.filter(
    ({ kind, inputs, qubit }) => kind === CALIBRATION && qubit !== null && inputs[0] === own?.inputs[0]
  )
  const chip = [
    ...new Map(alike.map((each) => [each.qubit, each.qubit === own?.qubit ? own : each])).values()
  ]
  return chip.length > 1 && !chip.some(isPointOfSweep) ? chip : []
}

/** Each data set or file that gave calibrations, with the latest of each of its qubits. Sweeps are left out. */
export function runsAmong(entries: Entry[]): { name: string; ids: number[] }[] {
  const runs = new Map<number, Map<string | null, number>>()
  for (const entry of entries) {
    if (entry.kind !== CALIBRATION || isPointOfSweep(entry)) continue
    const origin = entry.inputs[0] ?? entry.id
    runs.set(origin, (runs.get(origin) ?? new Map()).set(entry.qubit, entry.id))
  }
  return entries.flatMap(({ id, name }) => {
    const latest = runs.get(id)
    return latest ? { name, ids: [...latest.values()] } : []
  })
}

export function ofKind<Value>(items: Item[], kind: string): Item<Value>[] {
  return items.filter((item) => item.kind === kind) as Item<Value>[]
}

/** The entry, and all that was computed from it. Inputs always come before what uses them. */
export function withDependents(entries: Entry[], id: number): number[] {
  const found = new Set([id])
  for (const entry of entries) if (entry.inputs.some((input) => found.has(input))) found.add(entry.id)
  return [...found]
}

/** The entry, and all that it was computed from. */
export function withInputs(entries: Entry[], id: number): number[] {
  const found = new Set([id])
  for (const entry of entries.toReversed())
    if (found.has(entry.id)) for (const input of entry.inputs) found.add(input)
  return [...found]
}
