import type { Database } from 'better-sqlite3'

/** "SfSh", in SQLite's header. */
export const APPLICATION_ID = 0x53665368

/** Entry n takes a project from version n to n + 1. A released entry never changes; docs/projects.md has the steps to add one. */
export const MIGRATIONS: string[] = [
  `CREATE TABLE items (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     notes TEXT NOT NULL DEFAULT '',
     inputs TEXT NOT NULL,
     qubit TEXT,
     created_at TEXT NOT NULL,
     app_version TEXT NOT NULL,
     removal INTEGER
   ) STRICT;
   CREATE TABLE results (
     item INTEGER PRIMARY KEY REFERENCES items ON DELETE CASCADE,
     value TEXT NOT NULL,
     payload TEXT
   ) STRICT;
   CREATE TABLE chunks (
     item INTEGER NOT NULL REFERENCES items ON DELETE CASCADE,
     array INTEGER NOT NULL,
     start INTEGER NOT NULL,
     crc32 INTEGER NOT NULL,
     bytes BLOB NOT NULL,
     PRIMARY KEY (item, array, start)
   ) STRICT;`,
  // Payloads may hold traces, which the first release would take for plain shots. No table changes.
  '',
  // New kinds of item, and payloads with heralds, joint shots or calibration points. No table changes.
  '',
  // New kinds of item, and data sets that keep their files' arrays in place of one view. No table changes.
  ''
]

/** The version that every project is brought to. It takes a later one only once an item needs that. */
export const PLAIN_VERSION = 1

/** All steps or none: a migration that fails leaves the file at its old version. */
export function migrate(database: Database, migrations = MIGRATIONS): void {
  const version = database.pragma('user_version', { simple: true }) as number
  if (version >= migrations.length) return
  database.transaction(() => {
    for (const migration of migrations.slice(version)) database.exec(migration)
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${migrations.length}`)
  })()
}
