import { InputError, messageOf } from '../../../src-core/errors'
import { LIMITS } from '../limits'

const [COMMA, OPEN_LIST, OPEN_OBJECT] = [44, 91, 123]

/** Python writes NaN and Infinity, which JSON lacks. */
function parse(text: string): unknown {
  const hasExtras = /\b(NaN|Infinity)\b/.test(text)
  return JSON.parse(
    hasExtras
      ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\b(?:NaN|Infinity)\b/g, (token) =>
          token[0] === '"' ? token : 'null'
        )
      : text
  )
}

function requireFewValues(text: string): void {
  if (text.length < 2 * LIMITS.jsonValues) return
  let count = 0
  for (let at = 0; at < text.length && count <= LIMITS.jsonValues; at++) {
    const code = text.charCodeAt(at)
    if (code === COMMA || code === OPEN_LIST || code === OPEN_OBJECT) count++
  }
  if (count > LIMITS.jsonValues)
    throw new InputError(
      `it holds more than ${LIMITS.jsonValues / 1e6} million values, which is the limit for JSON. Save it as .npz or CSV.`
    )
}

/** JSON lines become a list with one entry a line. */
export function parseJson(text: string): { format: string; value: unknown } {
  requireFewValues(text)
  let format = 'JSON'
  let value: unknown
  try {
    value = parse(text)
  } catch (error) {
    format = 'JSON lines'
    value = text.split(/\r\n|\r|\n/).flatMap((line, index) => {
      try {
        return line.trim() ? [parse(line)] : []
      } catch {
        throw new InputError(
          index === 0
            ? `it is not valid JSON (${messageOf(error)}). It may be cut short.`
            : `line ${index + 1} is not valid JSON. It may be cut short.`
        )
      }
    })
  }
  return { format, value }
}
