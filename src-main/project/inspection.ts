import { closeSync, openSync, readSync, statSync, unlinkSync } from 'node:fs'
import { basename } from 'node:path'
import { InputError, UsageError } from '../../src-core/errors'
import { temporaryBeside } from '../export/temporary'
import { describeFileError, isDenied } from '../file-errors'
import { realPathOf } from '../file-identity'
import { APPLICATION_ID, MIGRATIONS } from './schema'

// What can be learnt about a project file without letting SQLite touch it.

/** better-sqlite3 crashes the process below Node-API 10. The offline Electron runtime gets a build of its own. */
export function requireSqlite(): void {
  if (Number(process.versions.napi) >= 10 || process.versions.electron) return
  throw new UsageError(
    `Project files need Node 22.14 or later, and this is Node ${process.versions.node}. Leave out --project, or update Node.`
  )
}

function headerOf(path: string): Buffer {
  const header = Buffer.alloc(100)
  const descriptor = openSync(path, 'r')
  try {
    readSync(descriptor, header)
    return header
  } finally {
    closeSync(descriptor)
  }
}

function isSqlite(header: Buffer): boolean {
  return header.toString('latin1', 0, 16) === 'SQLite format 3\0'
}

/** Never call this on a project that this process has open: on POSIX, closing any descriptor drops its lock. */
export function requireOwnFormat(path: string): void {
  const refuse = (why: string): InputError => new InputError(`Cannot open ${basename(path)}: ${why}`)
  let header: Buffer
  try {
    header = headerOf(path)
  } catch (error) {
    throw refuse(describeFileError(error) ?? 'it cannot be read.')
  }
  if (!isSqlite(header))
    throw refuse(
      'it is not a Softshot project, or its start is damaged. If it holds data, import it instead.'
    )
  if (header.readUInt32BE(68) !== APPLICATION_ID)
    throw refuse("it is another program's database, not a Softshot project.")
  const version = header.readUInt32BE(60)
  if (version > MIGRATIONS.length)
    throw refuse(
      `it was saved by a newer Softshot (project format ${version}; this one reads up to ${MIGRATIONS.length}). Update Softshot.`
    )
}

const JOURNAL_SIGNATURE = 'd9d505f920a163d7'

/** The length that undoing a crashed step would give the file, as its journal states it. Without one it is 0. */
export function bytesBeforeUnfinishedStep(path: string): number {
  try {
    const header = headerOf(`${realPathOf(path)}-journal`)
    const [pages, pageSize] = [header.readUInt32BE(16), header.readUInt32BE(24)]
    return header.toString('hex', 0, 8) === JOURNAL_SIGNATURE ? pages * pageSize : 0
  } catch {
    return 0
  }
}

/** Of any version. The warning on `requireOwnFormat` holds here too. */
export function isProject(path: string): boolean {
  try {
    const header = headerOf(path)
    return isSqlite(header) && header.readUInt32BE(68) === APPLICATION_ID
  } catch {
    return false
  }
}

/**
 * The journal is written beside the file, so the folder must be writable too. Only trying tells, since `access`
 * overlooks the permissions of a Windows share. The warning on `requireOwnFormat` holds here too.
 */
export function isReadOnly(path: string): boolean {
  const probe = temporaryBeside(realPathOf(path))
  try {
    if ((statSync(path).mode & 0o222) === 0) return true
    closeSync(openSync(path, 'r+'))
    closeSync(openSync(probe, 'wx'))
    unlinkSync(probe)
    return false
  } catch (error) {
    return isDenied(error)
  }
}
