import { basename } from 'node:path'
import { Menu, nativeTheme, type BrowserWindow, type MenuItemConstructorOptions } from 'electron'
import type { Command } from './api'
import type { Preferences } from './preferences'

interface MenuActions {
  send(command: Command): void
  open(path: string): void
}

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' }

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1)

export function setMenu(window: BrowserWindow, preferences: Preferences, { send, open }: MenuActions): void {
  const isMac = process.platform === 'darwin'
  const item = (label: string, command: Command, accelerator?: string): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator,
    click: () => send(command)
  })
  const { recents, theme } = preferences.values
  const themes = (['system', 'light', 'dark'] as const).map((name): MenuItemConstructorOptions => ({
    id: `theme-${name}`,
    label: capitalised(name),
    type: 'radio',
    checked: name === theme,
    click: () => preferences.update({ theme: (nativeTheme.themeSource = name) })
  }))
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New Project', 'newProject', 'CmdOrCtrl+N'),
        item('Open Project…', 'openProject', 'CmdOrCtrl+O'),
        {
          label: 'Open Recent',
          enabled: recents.length > 0,
          submenu: recents.map((path) => ({
            label: basename(path).replaceAll('&', '&&'),
            click: () => open(path)
          }))
        },
        item('Save', 'save', 'CmdOrCtrl+S'),
        item('Save As…', 'saveAs', 'CmdOrCtrl+Shift+S'),
        SEPARATOR,
        item('Import Data or Calibration…', 'import', 'CmdOrCtrl+I'),
        item('Export HTML Report…', 'reportHtml', 'CmdOrCtrl+E'),
        item('Export PDF Report…', 'reportPdf', 'CmdOrCtrl+P'),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' }
      ]
    },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'undo', 'CmdOrCtrl+Z'),
        ...(['redo', 'cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
        SEPARATOR,
        item('Rename', 'rename', 'F2'),
        item('Delete Item', 'remove'),
        item('Cancel Job', 'cancel', 'CmdOrCtrl+.')
      ]
    },
    {
      label: '&View',
      submenu: [
        item('Start Page', 'start', 'CmdOrCtrl+1'),
        item('Previous Step', 'previousStep', 'CmdOrCtrl+['),
        item('Next Step', 'nextStep', 'CmdOrCtrl+]'),
        SEPARATOR,
        { label: 'Theme', submenu: themes },
        ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role }))
      ]
    },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      label: '&Help',
      role: 'help',
      submenu: [
        item('Help for This View', 'help', 'F1'),
        item('Manual', 'helpManual', 'Shift+F1'),
        item('Tutorial', 'helpTutorial'),
        item('What to Do About a Warning', 'helpWarnings'),
        // On macOS it is in the app's own menu.
        ...(isMac ? [] : [SEPARATOR, { role: 'about' } as const])
      ]
    }
  ]
  if (!window.isDestroyed()) Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
