import { readFileSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import { InputError } from '../src-core/errors'
import { keepFile } from './export/kept-files'
import { describeFileError } from './file-errors'
import { asciiCompatible, decodeText } from './formats/text/encoding'

const MOST_BYTES = 2 ** 26

export function readSmallFile(path: string, what: string): Buffer {
  keepFile(path, 'input')
  try {
    if (statSync(path).size > MOST_BYTES)
      throw new InputError(`${basename(path)} is too large to be ${what}.`)
    return readFileSync(path)
  } catch (error) {
    const cause = describeFileError(error)
    throw cause ? new InputError(`Cannot read ${basename(path)}: ${cause}`) : error
  }
}

/** A settings file, in whatever encoding an editor or a shell left it. */
export function readSmallText(path: string, what: string): string {
  return decodeText([...asciiCompatible([readSmallFile(path, what)])][0])
}
