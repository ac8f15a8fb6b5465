import { UsageError } from '../errors'
import type { Description, Setting } from './settings'

/** A small file that is a setting, such as a circuit. A result stores it whole, so that it can be repeated. */
export interface GivenFile {
  name: string
  /** For a binary file, in base64. */
  text: string
}

/** In bytes. */
export const LARGEST_GIVEN_FILE = 2 ** 25

export function givenFile(name: string, bytes: Uint8Array, isBinary = false): GivenFile {
  if (bytes.length > LARGEST_GIVEN_FILE)
    throw new UsageError(
      `${name} is larger than the limit of ${LARGEST_GIVEN_FILE / 2 ** 20} MB for such a file.`
    )
  if (!isBinary) return { name, text: new TextDecoder().decode(bytes) }
  return { name, text: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) }
}

/** The content of a binary one. */
export function bytesOf({ text }: GivenFile): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0))
}

/** Files are entered as the JSON of their list. */
export function filesIn(entered: unknown): GivenFile[] {
  const files: unknown = typeof entered === 'string' && entered.startsWith('[') ? JSON.parse(entered) : []
  const isFile = (each: Partial<GivenFile> | null): boolean =>
    typeof each?.name === 'string' && typeof each.text === 'string'
  return (files as GivenFile[]).filter(isFile).map(({ name, text }) => ({ name, text }))
}

export function fileSetting(
  setting: Description & { extensions: string[]; isBinary?: boolean; isRepeatable?: boolean }
): Setting<GivenFile[] | undefined> {
  const { extensions, isBinary, isRepeatable } = setting
  return {
    ...setting,
    control: { type: 'file', extensions, isBinary, isRepeatable },
    default: undefined,
    read: (entered) => (filesIn(entered).length > 0 ? filesIn(entered) : undefined),
    write: (files) => (files?.length ? JSON.stringify(files) : null)
  }
}
