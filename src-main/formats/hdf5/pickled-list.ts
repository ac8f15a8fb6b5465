import { withoutEscapes } from '../python-literal'
import { decodeText } from '../text/encoding'

// pandas pickles its lists of column names, and columns of text. Nothing is unpickled here: the bytes are
// scanned for the plain strings and numbers of one list, and no object is built or name looked up.

/** How long an opcode's argument is: a number of bytes, up to the line's end, or as a count before it says. */
type Argument = number | 'line' | 'two lines' | { countBytes: number }
type Meaning = 'list' | 'item' | 'remember' | 'recall' | 'filler' | 'end' | 'other'
type Opcode = [Argument, Meaning, ((argument: Buffer) => string)?]

const asLine = (argument: Buffer): string => argument.toString('latin1')
const asCount = (argument: Buffer): string => String(argument.readUIntLE(0, argument.length))
const asFloat = (argument: Buffer): string => String(argument.readDoubleBE()).replace('NaN', '')

const OPCODES: Record<string, Opcode | undefined> = {
  l: [0, 'list'],
  ']': [0, 'list'],
  V: ['line', 'item', (line) => withoutEscapes(asLine(line))],
  S: ['line', 'item', (line) => withoutEscapes(asLine(line).slice(1, -1))],
  I: ['line', 'item', asLine],
  L: ['line', 'item', (line) => asLine(line).replace('L', '')],
  F: ['line', 'item', asLine],
  N: [0, 'item', () => ''],
  K: [1, 'item', asCount],
  M: [2, 'item', asCount],
  J: [4, 'item', (bytes) => String(bytes.readInt32LE())],
  G: [8, 'item', asFloat],
  '\x88': [0, 'item', () => '1'],
  '\x89': [0, 'item', () => '0'],
  '\x8c': [{ countBytes: 1 }, 'item', decodeText],
  U: [{ countBytes: 1 }, 'item', decodeText],
  C: [{ countBytes: 1 }, 'item', decodeText],
  X: [{ countBytes: 4 }, 'item', decodeText],
  p: ['line', 'remember', asLine],
  q: [1, 'remember', asCount],
  r: [4, 'remember', asCount],
  '\x94': [0, 'remember'],
  g: ['line', 'recall', asLine],
  h: [1, 'recall', asCount],
  j: [4, 'recall', asCount],
  '(': [0, 'filler'],
  a: [0, 'filler'],
  e: [0, 'filler'],
  '\x80': [1, 'filler'],
  '\x95': [8, 'filler'],
  '.': [0, 'end'],
  t: [0, 'end'],
  c: ['two lines', 'other'],
  R: [0, 'other'],
  b: [0, 'other'],
  '\x85': [0, 'other'],
  '\x86': [0, 'other'],
  '\x87': [0, 'other'],
  '\x93': [0, 'other']
}

/** Where an argument that follows `at` starts and ends, and where the next opcode is. */
function spanOf(bytes: Buffer, at: number, argument: Argument): [start: number, end: number, next: number] {
  if (typeof argument === 'number') return [at, at + argument, at + argument]
  if (typeof argument === 'string') {
    const end = bytes.indexOf('\n', argument === 'line' ? at : bytes.indexOf('\n', at) + 1)
    return [at, end, end < at ? Infinity : end + 1]
  }
  const start = at + argument.countBytes
  const end = start > bytes.length ? Infinity : start + bytes.readUIntLE(at, argument.countBytes)
  return [start, end, end]
}

/** The items of the first list in a pickle, as text; null if it holds anything but strings and numbers. */
export function plainListIn(pickle: Uint8Array): string[] | null {
  const bytes = Buffer.from(pickle.buffer, pickle.byteOffset, pickle.length)
  const remembered = new Map<string, string | undefined>()
  let items: string[] | undefined
  let latest: string | undefined
  for (let at = 0; at < bytes.length;) {
    const opcode = OPCODES[String.fromCharCode(bytes[at])]
    if (!opcode) return null
    const [argument, meaning, decode] = opcode
    const [start, end, next] = spanOf(bytes, at + 1, argument)
    if ((at = next) > bytes.length) return null
    const text = decode?.(bytes.subarray(start, end))
    if (meaning === 'remember') remembered.set(text ?? String(remembered.size), latest)
    if (meaning === 'remember' || meaning === 'filler') continue
    latest = meaning === 'recall' ? remembered.get(text as string) : text
    if (!items) items = meaning === 'list' ? [] : undefined
    else if (meaning === 'end') return items
    else if (latest === undefined) return null
    else items.push(latest)
  }
  return null
}
