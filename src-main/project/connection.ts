import { existsSync, statSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import Sqlite, { type Database } from 'better-sqlite3'
import { InputError } from '../../src-core/errors'
import { createFile } from '../export/write-file'
import { describeFileError, errorCode } from '../file-errors'
import { bytesBeforeUnfinishedStep, isReadOnly, requireOwnFormat } from './inspection'
import { migrate, MIGRATIONS, PLAIN_VERSION } from './schema'
import { describeSqliteLoading } from './sqlite-loading'

export const DAMAGED = 'it is damaged. Open a backup, or copy the file again.'
const READ_ONLY = 'it or its folder is read-only. Copy it to a place where you can write.'
const CAUSES: [RegExp, string][] = [
  [/BUSY|LOCKED/, 'it is already open in another window or program. Close it there first.'],
  [/CORRUPT|NOTADB/, DAMAGED],
  [/READONLY_DBMOVED/, 'it was moved or deleted while it was open. Use Save As to keep your work.'],
  [/READONLY|CANTOPEN|PERM/, READ_ONLY],
  [
    /FULL|IOERR/,
    'the disk is full or cannot be written. Everything saved before is intact. Free some space, or use Save As, and try again.'
  ]
]

/** SQLite's errors in the user's terms. */
export function explained(error: unknown, action: string, path: string): unknown {
  const code = errorCode(error)
  const cause = code.startsWith('SQLITE')
    ? CAUSES.find(([pattern]) => pattern.test(code))?.[1]
    : (describeSqliteLoading(error) ?? describeFileError(error))
  return cause ? new InputError(`Cannot ${action} ${basename(path)}: ${cause}`) : error
}

/** A new project appears whole or not at all, and never in place of one that another command has just made. */
function create(path: string): Promise<void> {
  const empty = new Sqlite(':memory:')
  empty.pragma('page_size = 16384')
  empty.pragma('auto_vacuum = FULL')
  migrate(empty, MIGRATIONS.slice(0, PLAIN_VERSION))
  const bytes = empty.serialize()
  empty.close()
  return createFile(path, async (temporary) => writeFileSync(temporary, bytes))
}

/** SQLite reads what is missing from a file's end as zeros, and its next write would make them last. */
function requireLength(path: string, bytes: number): void {
  if (statSync(path).size < bytes)
    throw new InputError(`Cannot open ${basename(path)}: its end is cut off, so ${DAMAGED}`)
}

/** Opens a project, or creates it, and holds its lock until it is closed. */
export async function connect(path: string): Promise<Database> {
  if (!existsSync(path)) await create(path)
  requireOwnFormat(path)
  if (isReadOnly(path)) throw new InputError(`Cannot open ${basename(path)}: ${READ_ONLY}`)
  requireLength(path, bytesBeforeUnfinishedStep(path))
  const database = new Sqlite(path, { fileMustExist: true, timeout: 300 })
  const numberOf = (pragma: string): number => database.pragma(pragma, { simple: true }) as number
  try {
    // A rollback journal, unlike a write-ahead log, works on a network share and leaves no side file.
    database.pragma('synchronous = FULL')
    database.pragma('trusted_schema = OFF')
    // The lock is kept only once it is won, or two that open the file at once would each block the other.
    database.exec('BEGIN EXCLUSIVE; PRAGMA locking_mode = EXCLUSIVE; COMMIT')
    requireLength(path, numberOf('page_count') * numberOf('page_size'))
    if (database.pragma('quick_check(1)', { simple: true }) !== 'ok')
      throw new InputError(`Cannot open ${basename(path)}: ${DAMAGED}`)
    migrate(database, MIGRATIONS.slice(0, PLAIN_VERSION))
    return database
  } catch (error) {
    database.close()
    throw error
  }
}
