import type { Column } from '../column'
import { ROLES, type Role } from '../mapping'

/** Words for −, + and a third state that go together. */
const STATE_WORDS: string[][] = [
  ['ground', 'excited'],
  ['gnd', 'exc'],
  ['dark', 'bright'],
  ['down', 'up'],
  ['minus', 'plus'],
  ['zero', 'one', 'two'],
  ['off', 'on'],
  ['false', 'true'],
  ['g', 'e', 'f'],
  ['-', '+'],
  ['−', '+']
]
export const STATE_DIGITS = ['0', '1', '2']
const QUADRATURE_WORDS = [
  ['i', 'q'],
  ['re', 'im'],
  ['real', 'imag'],
  ['real', 'imaginary'],
  ['inphase', 'quadrature'],
  ['x', 'y']
]

export const NAMES = {
  state:
    /^(y|x0|class|target|truth|logical.*|labels?|.*states?|states?[\s_-].*|prep.*|init.*|.*[\s_]label)$/i,
  notState: /measured|outcome|result|assigned|predicted|herald|valid|flag|classif|thresh|^bit$/i,
  qubit: /^(qubits?|qubit[\s_-]?(id|index|name|number|no)|qb|q[\s_-]?(id|index)|ion|atom|site)$/i,
  record: /^(record|shot|trial|sequence|run|iteration|id|experiment)s?([\s_-]?(id|index|number|no))?$/i,
  round: /^(round|readout|repeat|repetition|rep|step)([\s_-]?(id|index|number|no))?$/i,
  bookkeeping:
    /^(|#|index|idx|unnamed.*|row|no\.?|nr\.?|id|shots?|points?|iteration|trial|record|rep|repetition|sample|time.*|date.*|herald.*)$/i,
  signal:
    /^(o|signal|value|outcome|readout|voltage|v|current|peak|counts?|photons?|photon[\s_]?counts?|amplitude)$/i,
  numberedSignal: /^(o|q|qubit|qb|signal|counts?|readout|ion)[\s_]?\d+$/i,
  binPosition: /bin|cent(er|re)|edge|left|right|lower|upper/i,
  leftEdge: /left|low|start|min|from|edge/i,
  rightEdge: /right|upper|high|end|max|stop/i,
  binWidth: /width/i,
  density: /densit|pdf/i
}

export function isNamed({ name, aliases }: Column, pattern: RegExp): boolean {
  return [name, ...aliases].some((each) => pattern.test(each))
}

/** The state that a label such as 0, g, |e⟩ or "bright" stands for. */
export function roleOfLabel(label: string): Role | null {
  const word = label.toLowerCase().replace(/^(state|prep(ared)?)[\s_]?|[\s_]state$|[|⟩>\s]/g, '')
  if (['-1', '−1', '+1'].includes(word)) return word === '+1' ? 'plus' : 'minus'
  const words = [...STATE_WORDS, STATE_DIGITS].find((each) => each.includes(word))
  return words ? ROLES[words.indexOf(word)] : null
}

/** Sets of names that differ only in holding, at one place, each of `words` in turn. */
function variants(
  names: string[],
  words: string[],
  accept: (before: string, after: string) => boolean
): string[][] {
  const byLowerCase = new Map(names.map((name) => [name.toLowerCase(), name]))
  return [...byLowerCase.keys()].flatMap((name) => {
    for (let at = name.indexOf(words[0]); at >= 0; at = name.indexOf(words[0], at + 1)) {
      const [before, after] = [name.slice(0, at), name.slice(at + words[0].length)]
      const found = words.map((word) => byLowerCase.get(before + word + after))
      if (found[1] && accept(before, after)) return [found.filter((each) => each !== undefined)]
    }
    return []
  })
}

/** Names such as Ig and Ie, or counts_dark and counts_bright, as [−, +, third?]. */
export function stateVariants(names: string[], allowDigits: boolean): string[][] {
  for (const words of STATE_WORDS) {
    const found = variants(names, words, () => true)
    if (found.length > 0) return found
  }
  if (!allowDigits) return []
  const hasQuadratures = quadraturePairs(names).length > 0
  const found = variants(names, STATE_DIGITS, (before, after) => {
    const countsSomethingElse =
      /(qubit|qb|ch|channel|w|col|column|run|part|\d|\[)[\s_]?$/.test(before) || /^\d/.test(after)
    return (
      !countsSomethingElse &&
      (!/(^|[^a-z])q[\s_]?$/.test(before) || (hasQuadratures && /^q[\s_]?$/.test(before)))
    )
  })
  // With a number 3 as well, the digits count qubits.
  return variants(names, ['0', '3'], () => true).length > 0 ? [] : found
}

export function quadraturePairs(names: string[]): string[][] {
  for (const words of QUADRATURE_WORDS) {
    const found = variants(names, words, (_, after) => words[0] !== 'x' || !/^\d/.test(after))
    if (found.length > 0) return found
  }
  return []
}

function tokensOf(text: string): string[] {
  return (
    text
      .replace(/\.[a-z0-9]{1,5}$/i, '')
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/(?:qubit|qb|q|run|part)[_-]?\d+|[a-z]+|\d+/g) ?? []
  )
}

/** The part of a file's name that names a qubit, such as q3. */
export function qubitInName(name: string): string | undefined {
  return tokensOf(name).find((token) => /^(qubit|qb|q)[_-]?\d+$/.test(token))
}

/** Each file's state, if the words in which the names or their folders differ say so for every file. */
export function rolesFromFileNames(files: { name: string; folder: string }[]): Role[] | null {
  for (const key of ['name', 'folder'] as const) {
    const tokens = files.map((file) => tokensOf(file[key]))
    const own = tokens.map((list) =>
      list.filter((token, at) => !tokens.every((other) => other[at] === token))
    )
    for (const pattern of [/^[a-z]+$/, /^\d$/]) {
      const roles = own.map((list) =>
        [...new Set(list.filter((token) => pattern.test(token)).map(roleOfLabel))].filter(
          (role) => role !== null
        )
      )
      const flat = roles.flat()
      if (roles.every((list) => list.length === 1) && flat.includes('minus') && flat.includes('plus'))
        return flat
    }
  }
  return null
}
