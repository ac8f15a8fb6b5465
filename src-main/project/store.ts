import type { Database } from 'better-sqlite3'
import { InputError } from '../../src-core/errors'
import type { Stored } from '../../src-core/importing/stored'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { withDependents, type Entry, type Item, type NewItem, DATASET } from '../../src-core/items'
import { type EarlierSummary, withAxes } from '../../src-core/project/dataset/earlier'
import { damagedItem } from '../../src-core/project/results'
import { APP_VERSION } from '../installation'
import { readPayload, writePayload } from './payload'
import { migrate, MIGRATIONS } from './schema'
import { versionFor } from './versions'

type Row = Omit<Entry, 'inputs'> & { inputs: string }

const ENTRY_COLUMNS =
  'id, kind, name, notes, inputs, qubit, created_at AS createdAt, app_version AS appVersion'

function parsed<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof SyntaxError ? damagedItem() : error
  }
}

function entryOf(row: Row): Entry {
  return { ...row, inputs: parsed(() => JSON.parse(row.inputs)) }
}

/** The queries on an open project. Each change is one transaction. */
export class ProjectStore {
  constructor(readonly database: Database) {
    this.purge()
  }

  entries(): Entry[] {
    return this.database
      .prepare<[], Row>(`SELECT ${ENTRY_COLUMNS} FROM items WHERE removal IS NULL ORDER BY id`)
      .all()
      .map(entryOf)
  }

  item(id: number): Item {
    const row = this.database
      .prepare<[number], Row & { value: string }>(
        `SELECT ${ENTRY_COLUMNS}, value FROM items JOIN results ON item = id WHERE id = ? AND removal IS NULL`
      )
      .get(id)
    if (!row) throw new InputError('That item is no longer in the project.')
    const value = parsed(() => JSON.parse(row.value))
    return {
      ...entryOf(row),
      value: row.kind === DATASET && value?.purpose ? this.earlier(id, value) : value
    }
  }

  /** An earlier format's data set stays as it is in the file, and gets its axes whenever it is read. */
  private earlier(id: number, summary: EarlierSummary): DatasetSummary {
    const json = this.payloadJson(id)
    try {
      return withAxes(summary, JSON.parse(json))
    } catch {
      throw damagedItem()
    }
  }

  payload(id: number): Stored {
    return parsed(() => readPayload(this.database, id, this.payloadJson(id)))
  }

  private payloadJson(id: number): string {
    const json = this.database
      .prepare<[number], string | null>('SELECT payload FROM results WHERE item = ?')
      .pluck()
      .get(id)
    if (!json) throw new InputError('That data set is no longer in the project.')
    return json
  }

  add(
    { kind, name, inputs, qubit, value }: NewItem,
    payload: object | null,
    beforeChunk: () => void = () => {}
  ): Entry {
    const { database } = this
    return database.transaction(() => {
      const exists = database.prepare('SELECT 1 FROM items WHERE id = ? AND removal IS NULL')
      if (!inputs.every((input) => exists.get(input)))
        throw new InputError('What this step was computed from has been deleted, so it is not saved.')
      const row = database
        .prepare<unknown[], Row>(
          `INSERT INTO items (kind, name, inputs, qubit, created_at, app_version) VALUES (?, ?, ?, ?, ?, ?) RETURNING ${ENTRY_COLUMNS}`
        )
        .get(kind, name, JSON.stringify(inputs), qubit, new Date().toISOString(), APP_VERSION) as Row
      migrate(database, MIGRATIONS.slice(0, versionFor({ kind, name, inputs, qubit, value })))
      const json = payload && writePayload(database, row.id, payload, beforeChunk)
      database
        .prepare('INSERT INTO results (item, value, payload) VALUES (?, ?, ?)')
        .run(row.id, JSON.stringify(value), json)
      return entryOf(row)
    })()
  }

  describe(id: number, name?: string, notes?: string): void {
    this.database
      .prepare('UPDATE items SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?')
      .run(name ?? null, notes ?? null, id)
  }

  /** Hides an item and all that was computed from it, until the project is closed or the removal undone. */
  remove(id: number): void {
    const removal = this.database.prepare('SELECT coalesce(max(removal), 0) + 1 FROM items').pluck().get()
    this.database
      .prepare('UPDATE items SET removal = ? WHERE id IN (SELECT value FROM json_each(?))')
      .run(removal, JSON.stringify(withDependents(this.entries(), id)))
  }

  undoRemove(): void {
    this.database.exec('UPDATE items SET removal = NULL WHERE removal = (SELECT max(removal) FROM items)')
  }

  /** The name of the item that the last removal was asked for. What was computed from it has higher ids. */
  lastRemoved(): string | null {
    const query = 'SELECT name FROM items WHERE removal IS NOT NULL ORDER BY removal DESC, id LIMIT 1'
    return this.database.prepare<[], string>(query).pluck().get() ?? null
  }

  close(): void {
    this.purge()
    this.database.close()
  }

  private purge(): void {
    try {
      if (this.lastRemoved() !== null) this.database.exec('DELETE FROM items WHERE removal IS NOT NULL')
    } catch {
      // On a full disk the rows stay hidden, and go at a later opening.
    }
  }
}
