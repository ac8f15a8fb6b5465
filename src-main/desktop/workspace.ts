import { randomUUID } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { chmod, copyFile, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { app } from 'electron'
import { InputError } from '../../src-core/errors'
import type { DatasetSummary } from '../../src-core/importing/summary'
import { DATASET, type Entry, type NewItem, type Item } from '../../src-core/items'
import { keepContents, keepFile, requireReplaceable } from '../export/kept-files'
import { replaceFile } from '../export/write-file'
import { isSameFile, realPathOf } from '../file-identity'
import type { Contents } from '../jobs/tasks/project'
import { isReadOnly, requireOwnFormat } from '../project/inspection'
import { Project } from '../project/project'
import type { Preferences } from './preferences'
import type { ProjectState } from './project-state'

const EXTENSION = '.softshot'
const MOST_RECENTS = 8
const EMPTY: Contents = { entries: [], undoes: null }

function keepSources(items: NewItem[]): void {
  for (const { kind, value } of items) if (kind === DATASET) keepContents((value as DatasetSummary).sources)
}

/** With its journal, without which a step that a crash left unfinished could not be undone. */
async function copyProject(path: string, copy: string): Promise<void> {
  const original = realPathOf(path)
  for (const suffix of ['-journal', ''].filter((each) => existsSync(original + each)))
    await replaceFile(copy + suffix, (temporary) =>
      copyFile(original + suffix, temporary).then(() => chmod(temporary, 0o644))
    )
}

/** Which project is open. Untitled work is an ordinary project in the app's own folder, so it survives a crash. */
export class Workspace {
  generation = 0
  contents = EMPTY
  state: ProjectState
  private current: Project | null = null
  private readonly untitledFolder = join(app.getPath('userData'), 'untitled')

  constructor(
    private readonly preferences: Preferences,
    private readonly onChange: (state: ProjectState) => void
  ) {
    this.state = this.snapshot(1)
  }

  get project(): Project {
    return (this.current ??= new Project(this.newUntitledPath()))
  }

  /** Null while the project is untitled. */
  get name(): string | null {
    return this.current && dirname(this.current.path) !== this.untitledFolder
      ? basename(this.current.path, EXTENSION)
      : null
  }

  isOpen(path: string): boolean {
    return this.current !== null && existsSync(path) && isSameFile(path, this.current.path)
  }

  /** Newest first. */
  recoverable(): string[] {
    const names = existsSync(this.untitledFolder) ? readdirSync(this.untitledFolder) : []
    const paths = names
      .filter((name) => name.endsWith(EXTENSION))
      .map((name) => join(this.untitledFolder, name))
    return paths
      .filter((path) => path !== this.current?.path)
      .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
  }

  private changed(): void {
    this.onChange((this.state = this.snapshot(this.state.revision + 1)))
  }

  private snapshot(revision: number): ProjectState {
    return {
      revision,
      generation: this.generation,
      name: this.name,
      ...this.contents,
      recents: this.preferences.values.recents.map((path) => ({
        name: basename(path, EXTENSION),
        folder: dirname(path)
      })),
      recoverable: this.recoverable().map((path) => statSync(path).mtime.toISOString())
    }
  }

  async add(item: NewItem, payload: object | null, signal: AbortSignal): Promise<Entry> {
    const entry = await this.project.add(item, payload, signal)
    keepSources([item])
    this.contents = { ...this.contents, entries: [...this.contents.entries, entry] }
    this.changed()
    return entry
  }

  async datasets(): Promise<Item[]> {
    return this.contents.entries.length > 0 ? this.project.call('datasets', {}) : []
  }

  async refresh(): Promise<void> {
    this.contents = await this.project.call('contents', {})
    this.changed()
  }

  /** Returns whether it had to open a copy. If it fails, the open project stays open. */
  async open(path: string): Promise<boolean> {
    if (this.isOpen(path)) return false
    if (!existsSync(path)) {
      this.preferences.update({
        recents: this.preferences.values.recents.filter((recent) => recent !== path)
      })
      this.changed()
    }
    requireOwnFormat(path)
    const copy = isReadOnly(path) ? this.newUntitledPath() : null
    if (copy) await copyProject(path, copy)
    await this.switchTo(new Project(copy ?? path), true).catch(async (error: Error) => {
      if (!copy) throw error
      await this.discard(copy)
      throw new InputError(error.message.replace(basename(copy), basename(path)))
    })
    if (copy) keepFile(path, 'input')
    return copy !== null
  }

  async saveAs(path: string): Promise<void> {
    if (this.isOpen(path)) return
    // The project's own thread writes the copy, and does not know what this one keeps.
    await requireReplaceable(path)
    const untitled = this.name === null ? this.project.path : null
    await this.project.call('copyTo', { target: path })
    await this.switchTo(new Project(path), false)
    if (untitled) await this.discard(untitled)
  }

  async discard(path: string): Promise<void> {
    for (const each of [path, `${path}-journal`]) await rm(each, { force: true })
    this.changed()
  }

  async startAfresh(): Promise<void> {
    await this.close()
    this.generation++
    this.changed()
  }

  async close(): Promise<void> {
    const { current, name, contents } = this
    this.current = null
    this.contents = EMPTY
    await current?.close()
    if (current && name === null && contents.entries.length === 0) await rm(current.path, { force: true })
  }

  private async switchTo(project: Project, isOther: boolean): Promise<void> {
    const contents = await project.call('contents', {}).catch(async (error: unknown) => {
      await project.close()
      throw error
    })
    keepSources(await project.call('datasets', {}))
    await this.close()
    this.current = project
    this.contents = contents
    if (isOther) this.generation++
    if (this.name !== null)
      this.preferences.update({
        recents: [...new Set([project.path, ...this.preferences.values.recents])].slice(0, MOST_RECENTS)
      })
    this.changed()
  }

  private newUntitledPath(): string {
    mkdirSync(this.untitledFolder, { recursive: true })
    return join(this.untitledFolder, `untitled-${randomUUID().slice(0, 8)}${EXTENSION}`)
  }
}
