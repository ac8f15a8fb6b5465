import { closeSync, existsSync, openSync, renameSync, writeFileSync } from 'node:fs'
import { mkdir, open, rm, writeFile } from 'node:fs/promises'
import { basename, dirname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError } from '../../src-core/errors'
import { describeFileError, errorCode, IN_USE, isDenied } from '../file-errors'
import { realPathOf, statsOf } from '../file-identity'
import { isProject } from '../project/inspection'
import { noteOutput, overwriting, requireNotKept, requireReplaceable } from './kept-files'
import { temporaryBeside } from './temporary'

/** In milliseconds. A virus scanner holds a new file for a moment. */
const WAITS = [20, 100, 400]
const FLUSH_EVERY = 300

async function flush(path: string): Promise<void> {
  const handle = await open(path, 'r+')
  await handle.sync().finally(() => handle.close())
}

/** Sends a long file to the disk as it grows, so that little is left to wait for at the end. */
async function flushingMeanwhile(path: string, writing: Promise<unknown>): Promise<void> {
  const ended = writing.then(() => true)
  while (!(await Promise.race([ended, setTimeout(FLUSH_EVERY, false, { ref: false })]))) {
    // An error on the disk is reported only once, so it must not be lost here.
    await flush(path).catch(async (error: unknown) => {
      if (!['EIO', 'ENOSPC', 'EDQUOT'].includes(errorCode(error))) return
      await ended
      throw error
    })
  }
}

/** Windows denies the replacing of an open file just as that of a protected one. Opening it tells them apart. */
function isHeldOpen(path: string, failure: unknown): boolean {
  if (!isDenied(failure)) return errorCode(failure) === 'EBUSY'
  try {
    closeSync(openSync(path, 'r+'))
    return process.platform === 'win32'
  } catch (error) {
    return errorCode(error) === 'EBUSY'
  }
}

async function moveIntoPlace(temporary: string, path: string, target: string): Promise<void> {
  for (let tries = 0; ; await setTimeout(WAITS[tries++])) {
    // Nothing is awaited from the check to the note, so of two outputs that are written at once the second is refused.
    requireNotKept(path)
    // Another window or command may have it open.
    if (isProject(target) && !isProject(temporary)) throw overwriting(path, 'a project')
    try {
      renameSync(temporary, target)
      return noteOutput(target)
    } catch (error) {
      if (!isHeldOpen(existsSync(target) ? target : temporary, error)) throw error
      if (tries === WAITS.length) throw new InputError(`Cannot write ${basename(path)}: ${IN_USE}`)
    }
  }
}

/**
 * Has `write` fill a file beside `path`, and only then moves it into place. So a failure never harms what was there.
 * Every output comes through here, and is refused if it would replace an input, a project or its command's other output.
 */
export async function replaceFile(
  path: string,
  write: (temporary: string) => Promise<unknown>
): Promise<void> {
  const target = realPathOf(path)
  const temporary = temporaryBeside(target)
  try {
    // A device or a pipe cannot be replaced.
    if (statsOf(path)?.isFile() === false) return void (await write(path))
    await requireReplaceable(path)
    // Windows refuses to make a drive's root, though it is there.
    if (!existsSync(dirname(target))) await mkdir(dirname(target), { recursive: true })
    await flushingMeanwhile(temporary, write(temporary))
    await flush(temporary)
    await moveIntoPlace(temporary, path, target)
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
