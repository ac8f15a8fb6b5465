// qibocal saves an array for each qubit, or for each qubit and state, under its key as JSON: "A1", or ["A1", 0].
import { widened } from '../../src-core/importing/compact'
import { sum } from '../../src-core/numerics/arrays'
import { joinedValues, repeatedLabels } from './arrays'
import { asFormer, type Listed } from './listing'

export interface Entry {
  key: string
  /** One array, or one for each field. */
  arrays: Listed[]
}

function partsOf(key: string): string[] {
  try {
    return [JSON.parse(key)].flat(Infinity).map(String)
  } catch {
    return []
  }
}

/** Null unless the keys are qibocal's. The entries then become one table, with columns for the parts of the keys. */
export function listQibocal(entries: Entry[]): Listed[] | null {
  if (!entries.some(({ key }) => /^["[]/.test(key))) return null
  const keys = entries.map(({ key }) => partsOf(key))
  const forms = entries.map(({ key, arrays }, i) =>
    JSON.stringify([
      keys[i].length,
      arrays.map(({ name, kind, shape }) => [name.slice(key.length), kind, shape.slice(1)])
    ])
  )
  const [{ key, arrays: fields }] = entries
  if (new Set(forms).size > 1 || keys[0].length === 0 || fields.length === 0) return null
  if (entries.some(({ arrays }) => arrays.some(({ kind, shape }) => kind === 'text' || shape.length === 0)))
    return null

  const lengths = entries.map(({ arrays }) => arrays[0].shape[0])
  const columns = fields.map(({ name, kind, shape }, field): Listed => {
    const own = entries.map(({ arrays }) => arrays[field])
    return {
      name: name.slice(key.length + 1) || 'data',
      kind,
      shape: [sum(lengths), ...shape.slice(1)],
      obstacle: own.find(({ obstacle }) => obstacle)?.obstacle,
      load: () => joinedValues(own.map((array) => widened({ ...array, ...array.load() })))
    }
  })
  const hasKey = (...parts: string[]): boolean => keys.some((each) => String(each) === String(parts))
  const isByState =
    !columns.some(({ name }) => name === 'state') &&
    keys.every(([qubit, state]) => /^[012]$/.test(state) && hasKey(qubit, '0') && hasKey(qubit, '1'))
  const labels = keys[0].map((_, part): Listed => ({
    name: part === 0 ? 'qubit' : isByState ? 'state' : `key ${part + 1}`,
    kind: 'text',
    shape: [sum(lengths)],
    load: () =>
      repeatedLabels(
        keys.map((each) => each[part]),
        lengths
      )
  }))
  return [
    ...[...columns, ...labels].map((array) => ({
      ...array,
      name: `qubits/${array.name}`,
      dimensions: array.shape.map((_, axis) => (axis === 0 ? 'shot' : undefined))
    })),
    ...asFormer(entries.flatMap(({ arrays }) => arrays))
  ]
}
