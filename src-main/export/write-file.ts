import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  renameSync,
  writeFileSync,
  type BigIntStats
} from 'node:fs'
import { chmod, chown, link, mkdir, open, readFile, writeFile } from 'node:fs/promises'
import { basename, dirname } from 'node:path'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { InputError } from '../../src-core/errors'
import { describeFileError, errorCode, IN_USE, isDenied } from '../file-errors'
import { realPathOf, statsOf } from '../file-identity'
import { isProject } from '../project/inspection'
import { noteOutput, overwriting, requireNotKept, requireReplaceable } from './kept-files'
import { withTemporary } from './temporary'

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

type Write = (temporary: string) => Promise<unknown>

function explainedFor(error: unknown, path: string): unknown {
  const cause = describeFileError(error)
  return cause ? new InputError(`Cannot write ${basename(path)}: ${cause}`) : error
}

/** Has `write` fill a file beside `path`, and `place` give it its name once all of it is on the disk. */
async function writeBeside(
  path: string,
  write: Write,
  place: (temporary: string, target: string) => Promise<void>
): Promise<void> {
  const target = realPathOf(path)
  // Windows refuses to make a drive's root, though it is there.
  if (!existsSync(dirname(target))) await mkdir(dirname(target), { recursive: true })
  await withTemporary(target, async (temporary) => {
    await flushingMeanwhile(temporary, write(temporary))
    await flush(temporary)
    await place(temporary, target)
  })
}

/** Moving a file into place needs only the folder's permission, so that of the old file has to be asked for. */
export function requireUnprotected(path: string): void {
  const old = statsOf(path)
  if (!old?.isFile()) return
  try {
    accessSync(path, constants.W_OK)
    if (Number(old.mode) & 0o222) return
  } catch (error) {
    if (!isDenied(error)) return
  }
  throw new InputError(
    `Cannot write ${basename(path)}: it is write-protected. Choose another name, or change its permissions.`
  )
}

/** As far as the user and the disk allow: only an administrator can give a file away, and some disks have no modes. */
async function copyPermissions({ uid, gid, mode }: BigIntStats, path: string): Promise<void> {
  await chown(path, Number(uid), Number(gid))
    .catch(() => chown(path, -1, Number(gid)))
    .catch(() => {})
  await chmod(path, Number(mode) & 0o777).catch(() => {})
}

/**
 * Replaces a file only once its new content is complete, so a failure never harms what was there.
 * Every output comes through here, and is refused if it would replace an input, a project or its command's other output.
 */
export async function replaceFile(path: string, write: Write): Promise<void> {
  const old = statsOf(path)
  try {
    // A device or a pipe cannot be replaced.
    if (old?.isFile() === false) return void (await write(path))
    await requireReplaceable(path)
    requireUnprotected(path)
    const writePrivately: Write = (temporary) =>
      writeFile(temporary, '', { mode: 0o600 }).then(() => write(temporary))
    await writeBeside(path, old ? writePrivately : write, async (temporary, target) => {
      if (old) await copyPermissions(old, temporary)
      await moveIntoPlace(temporary, path, target)
    })
  } catch (error) {
    // A pipe's reader may stop once it has seen enough.
    if (errorCode(error) !== 'EPIPE') throw explainedFor(error, path)
  }
}

/** Makes a small file, unless one of that name is there by then. A link, unlike a move, never replaces one. */
export async function createFile(path: string, write: Write): Promise<void> {
  await writeBeside(path, write, (temporary, target) =>
    link(temporary, target)
      // Memory sticks and some shares have no links.
      .catch(async () => writeFile(target, await readFile(temporary), { flag: 'wx', flush: true }))
      .catch((error: unknown) => {
        if (errorCode(error) !== 'EEXIST') throw error
      })
  ).catch((error: unknown) => {
    throw explainedFor(error, path)
  })
}

export function saveFile(path: string, content: string | Uint8Array): Promise<void> {
  return replaceFile(path, (temporary) => writeFile(temporary, content))
}

export async function writeChunks(path: string, chunks: Iterable<string | Uint8Array>): Promise<void> {
  const descriptor = openSync(path, 'w')
  try {
    for (const chunk of chunks) {
      writeFileSync(descriptor, chunk)
      // Ctrl-C is heard only between chunks.
      await setImmediate()
    }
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
