import { requireDepth } from './limits'

/** Lists and tuples both become arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>

const TOKEN = /[ub]?'(?:[^'\\]|\\.)*'|[ub]?"(?:[^"\\]|\\.)*"|\w+|\S/gs
const CLOSING: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' }
const WORDS = new Map<string, Literal>([
  ['True', true],
  ['False', false],
  ['None', null]
])
const ESCAPES: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t' }

export function withoutEscapes(text: string): string {
  return text.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U[\da-f]{8}|.)/gs, (_, escape: string) =>
    escape.length > 1 ? String.fromCodePoint(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape)
  )
}

/** Parses what Python's repr writes of plain data, as in the header of an .npy file. */
export function parseLiteral(text: string): Literal {
  const tokens = text.match(TOKEN) ?? []
  let at = 0
  const next = (depth: number): Literal => {
    requireDepth(depth)
    const token = tokens[at++] ?? ''
    if (/^[ub]?['"]./s.test(token)) return withoutEscapes(token.replace(/^[ub]/, '').slice(1, -1))
    if (/^\d+L?$/.test(token)) return parseInt(token)
    if (WORDS.has(token)) return WORDS.get(token) as Literal
    if (token.length !== 1 || !CLOSING[token]) throw new SyntaxError('Not a Python literal')
    const items: Literal[] = []
    while (tokens[at] !== CLOSING[token]) {
      items.push(next(depth + 1))
      if (tokens[at] === ',' || tokens[at] === ':') at++
    }
    at++
    return token === '{' ? new Map(items.flatMap((key, i) => (i % 2 ? [] : [[key, items[i + 1]]]))) : items
  }
  return next(0)
}
