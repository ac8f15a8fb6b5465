import { resolve } from 'node:path'
import { app } from 'electron'
import { CITATION } from '../../src-core/presentation/glossary'
import { APP_VERSION } from '../installation'
import { CHANNELS, type AppEvent } from './api'
import { Dialogs } from './dialogs'
import { createHandlers } from './handlers'
import { replyOf, serve } from './ipc'
import { JobRunner } from './job-runner'
import { Library } from './library'
import { setMenu } from './menu'
import { Preferences } from './preferences'
import type { ProjectState } from './project-state'
import { hardenBeforeReady, hardenSession } from './security'
import { createWindow } from './window'
import { Workspace } from './workspace'

function filesAmong(argv: string[], folder: string): string[] {
  const paths = argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .map((argument) => resolve(folder, argument))
  return paths.filter((path) => path !== resolve(app.getAppPath()))
}

/** Files that the system hands over wait here until the page can show them. */
const waiting = filesAmong(process.argv, process.cwd())
let openFromSystem = (paths: string[]): void => void waiting.push(...paths)

function start(): void {
  hardenSession()
  app.setAboutPanelOptions({
    applicationName: 'Softshot',
    applicationVersion: APP_VERSION,
    copyright: `MIT licence. After ${CITATION}`
  })
  const preferences = new Preferences()
  const window = createWindow(preferences)
  const send = (event: AppEvent): void =>
    void (window.isDestroyed() || window.webContents.send(CHANNELS.event, event))

  let listedRecents: string[] | undefined
  const showState = (state: ProjectState): void => {
    if (window.isDestroyed()) return
    send({ type: 'project', state })
    window.setTitle(`${state.name ?? 'Untitled'} – Softshot`)
    if (listedRecents === preferences.values.recents) return
    listedRecents = preferences.values.recents
    setMenu(window, preferences, {
      send: (command) => send({ type: 'command', command }),
      open: (path) => openFromSystem([path])
    })
  }
  const workspace = new Workspace(preferences, showState)
  const jobs = new JobRunner(workspace, (fraction, label) => send({ type: 'progress', fraction, label }))
  const notify = (message: string): void => send({ type: 'notice', message })
  const context = {
    workspace,
    jobs,
    preferences,
    notify,
    library: new Library(workspace),
    dialogs: new Dialogs(window, preferences)
  }
  const { handlers, open } = createHandlers(context, () => {
    openFromSystem = (paths) => {
      if (window.isMinimized()) window.restore()
      window.focus()
      if (paths.length > 0) void replyOf(() => open(paths)).then((reply) => send({ type: 'opened', reply }))
    }
    // The AppImage's launcher adds this switch by itself where the system denies user namespaces.
    if (process.env.APPIMAGE && app.commandLine.hasSwitch('no-sandbox'))
      notify("Chromium's sandbox is off. To have it on, run Softshot from its source with npm start.")
    openFromSystem(waiting.splice(0))
  })
  serve(window.webContents, handlers, open, () => workspace.state)
  showState(workspace.state)

  window.on('closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void jobs
      .close()
      .then(() => Promise.all([workspace.close(), preferences.saved]))
      .finally(() => app.exit())
  })
}

if (app.requestSingleInstanceLock()) {
  hardenBeforeReady()
  app.on('second-instance', (_, argv, folder) => openFromSystem(filesAmong(argv, folder)))
  app.on('open-file', (event, path) => {
    event.preventDefault()
    openFromSystem([path])
  })
  void app.whenReady().then(start)
} else {
  app.exit()
}
