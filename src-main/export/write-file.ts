import { closeSync, openSync, writeFileSync } from 'node:fs'
import { mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../src-core/errors'
import { describeFileError } from '../file-errors'

async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r+')
  await handle.sync().finally(() => handle.close())
}

/** Has `write` fill a file beside `path`, and only then moves it into place. So a failure never harms what was there. */
export async function replaceFile(
  path: string,
  write: (temporary: string) => Promise<unknown>
): Promise<void> {
  const target = await realpath(path).catch(() => path)
  const temporary = join(dirname(target), `.${crypto.randomUUID()}.softshot-part`)
  try {
    const existing = await stat(path).catch(() => null)
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) return void (await write(path))
    await mkdir(dirname(target), { recursive: true })
    await write(temporary)
    await flush(temporary)
    await rename(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {})
    const cause = describeFileError(error)
    throw cause ? new InputError(`Cannot write ${basename(path)}: ${cause}`) : error
  }
}

export function saveFile(path: string, content: string | Uint8Array): Promise<void> {
  return replaceFile(path, (temporary) => writeFile(temporary, content))
}

export function writeChunks(path: string, chunks: Iterable<string | Uint8Array>): void {
  const descriptor = openSync(path, 'w')
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk)
  } finally {
    closeSync(descriptor)
  }
}

/** A user's text as part of a file name. */
export function fileNameFrom(text: string): string {
  return (
    text
      .replace(/[^\p{L}\p{N}._+-]+/gu, '-')
      .replace(/^[.-]+|[.-]+$/g, '')
      .slice(0, 80) || 'softshot'
  )
}
