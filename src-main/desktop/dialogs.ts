import { basename, dirname, extname, join } from 'node:path'
import { existsSync } from 'node:fs'
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron'
import { fileNameFrom } from '../export/write-file'
import { Cancelled } from './job-runner'
import type { Preferences } from './preferences'

const TYPE_NAMES: Record<string, string> = {
  softshot: 'Softshot project',
  npy: 'NumPy array',
  npz: 'NumPy arrays'
}

const filterFor = (extension: string): FileFilter => ({
  name: TYPE_NAMES[extension] ?? extension.toUpperCase(),
  extensions: [extension]
})

/** Native dialogs that remember their folder. Dismissing one cancels whatever asked for it. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly preferences: Preferences
  ) {}

  private get folder(): string {
    return this.preferences.values.folder ?? app.getPath('home')
  }

  /** Data is known by its content, so that dialog has no filter. */
  async open(what: 'data' | 'project'): Promise<string[]> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: this.folder,
      ...(what === 'data'
        ? { title: 'Import data or a calibration', properties: ['openFile', 'multiSelections'] }
        : { title: 'Open a project', filters: [filterFor('softshot')] })
    })
    if (canceled || filePaths.length === 0) throw new Cancelled()
    this.preferences.update({ folder: dirname(filePaths[0]) })
    return filePaths
  }

  async save(name: string, extensions: string[]): Promise<string> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder, `${fileNameFrom(name)}.${extensions[0]}`),
      filters: extensions.map(filterFor),
      properties: ['createDirectory', 'showOverwriteConfirmation']
    })
    if (canceled || !filePath) throw new Cancelled()
    this.preferences.update({ folder: dirname(filePath) })
    if (extensions.includes(extname(filePath).slice(1).toLowerCase())) return filePath
    // The dialog only asked about the name without its extension.
    const path = `${filePath}.${extensions[0]}`
    if (existsSync(path)) await this.confirm(`${basename(path)} already exists.`, 'Replace')
    return path
  }

  async confirm(message: string, action: string): Promise<void> {
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      message,
      buttons: ['Cancel', action],
      cancelId: 0
    })
    if (response !== 1) throw new Cancelled()
  }
}
