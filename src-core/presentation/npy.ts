/** A name as a Python string in plain ASCII. */
function quoted(name: string): string {
  const escaped = (character: string): string =>
    `\\U${(character.codePointAt(0) as number).toString(16).padStart(8, '0')}`
  return `'${name.replace(/[^ -~]|['\\]/gu, escaped)}'`
}

/** Ten bytes of magic, version and length, and a description that pads them to a multiple of 128. A list of named types makes a structured array. */
export function npyHeader(type: string | [name: string, type: string][], shape: number[]): Uint8Array {
  const described =
    typeof type === 'string'
      ? `'${type}'`
      : `[${type.map(([name, own]) => `(${quoted(name)}, '${own}')`).join(', ')}]`
  const text = `{'descr': ${described}, 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`
  const length = 128 * Math.ceil((text.length + 11) / 128) - 10
  const header = `\x93NUMPY\x01\x00${String.fromCharCode(length % 256, length >> 8)}${text.padEnd(length - 1)}\n`
  return Uint8Array.from(header, (character) => character.charCodeAt(0))
}
