// Python source text for values. Users' text enters a module only through `text` and `docstring`.

const WIDTH = 110
const INDENT = '    '

/** Functions, and the constants that they read. */
export interface Part {
  code: string[]
  constants: string[]
}

function wrapped(words: string[], first: string, later: string): string {
  const lines: string[] = []
  for (const word of words) {
    const last = lines.length - 1
    if (last >= 0 && lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`
    else lines.push((last < 0 ? first : later) + word)
  }
  return lines.join('\n')
}

function escaped(raw: string): string {
  return raw.replace(/[\\"]|[\p{C}\p{Zl}\p{Zp}]/gu, (character) => {
    if ('\\"'.includes(character)) return `\\${character}`
    const code = (character.codePointAt(0) ?? 0).toString(16)
    return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`
  })
}

export function text(raw: string): string {
  return `"${escaped(raw)}"`
}

/** Each paragraph is a list of entries, and each entry starts a line. */
export function docstring(paragraphs: string[][]): string {
  const entry = (raw: string): string =>
    wrapped(raw.split(/[\s\p{Cc}]+/u).map(escaped), '', raw.startsWith('- ') ? '  ' : '')
  return `"""${paragraphs.map((entries) => entries.map(entry).join('\n')).join('\n\n')}\n"""`
}

export function indented(code: string): string {
  return code.replace(/^(?=.)/gm, INDENT)
}

export function complex(real: number, imaginary?: number): string {
  return imaginary === undefined ? String(real) : `${real}${imaginary < 0 ? '' : '+'}${imaginary}j`
}

export function tuple(items: (number | string)[]): string {
  return `(${items.join(', ')}${items.length === 1 ? ',' : ''})`
}

export function array(items: (number | string)[], indent = ''): string {
  if (items.length === 0) return 'np.array([])'
  const entries = items.map((item) => `${item},`)
  return `np.array([\n${wrapped(entries, indent + INDENT, indent + INDENT)}\n${indent}])`
}

export function list(items: string[]): string {
  return items.length === 0 ? '[]' : `[\n${items.map((item) => `${INDENT}${item},\n`).join('')}]`
}

export function constant(name: string, value: number | string, meaning = ''): string {
  return `${meaning && `${wrapped(meaning.split(' '), '# ', '# ')}\n`}${name} = ${value}`
}
