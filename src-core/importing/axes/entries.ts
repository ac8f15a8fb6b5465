// The entries of `axes`, as the user writes them: shot, 0, qubit*iq or sweep*state:3.
import { InputError } from '../../errors'

/** With `columns`, each entry of the axis becomes a column with a role of its own. */
export const AXIS_WORDS = [
  ...(['shot', 'qubit', 'state', 'iq', 'time', 'sweep'] as const),
  ...(['readout', 'sequence', 'basis', 'bin', 'columns'] as const)
]
export type AxisWord = (typeof AXIS_WORDS)[number]

/** How many axes can have a role. I and Q count as columns. */
export const MOST_AXES: Record<string, number | undefined> = {
  state: 1,
  qubit: 1,
  columns: 1,
  time: 1,
  sweep: 2,
  readout: 1,
  sequence: 1
}

/** One of the things that an axis holds. A number picks that index. */
export interface Part {
  role: AxisWord | number
  size: number
}

/** Unlike other entries with two parts, this one is read without splitting its axis. */
export const INTERLEAVED = 'time*iq'

export function parseEntry(entry: string): (Pick<Part, 'role'> & Partial<Part>)[] {
  return entry.split('*').map((text) => {
    const [, word = '', size] = /^(\w+)(?::([1-9]\d*))?$/.exec(text.trim().toLowerCase()) ?? []
    const role = /^\d+$/.test(word) ? Number(word) : AXIS_WORDS.find((each) => each === word)
    if (role === undefined) {
      throw new InputError(
        `"${entry}" is not the role of an axis. Use ${AXIS_WORDS.join(', ')}, or a number that picks one index. An axis that holds two things is written as qubit*iq or sweep*state:3.`
      )
    }
    return { role, size: size === undefined ? undefined : Number(size) }
  })
}

/** What an axis of this length holds, the faster last; or why it cannot, as the end of a sentence. */
export function partsOfEntry(entry: string, length: number): Part[] | string {
  const written = parseEntry(entry)
  const sizes = written.map(
    ({ role, size }) => size ?? (role === 'iq' || (role === 'state' && written.length > 1) ? 2 : undefined)
  )
  const known = sizes.reduce<number>((product, size) => product * (size ?? 1), 1)
  const open = sizes.filter((size) => size === undefined).length
  if (open > 1) return 'that leaves two lengths open; give one, as in sweep*shot:1000'
  if (open === 0 && known !== length) return `that needs a length of ${known}`
  if (length % known !== 0) return `that needs a multiple of ${known}`
  const parts = written.map(({ role }, i) => ({ role, size: sizes[i] ?? length / known }))
  for (const { role, size } of parts) {
    if (role === 'iq' && size !== 2) return 'I and Q are two'
    if (typeof role === 'number' && role >= size) return `its indices run from 0 to ${size - 1}`
  }
  return parts
}
